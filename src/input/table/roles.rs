//! A table of existing roles: a role and a permission on each row.

use anyhow::{Context, Result, bail, ensure};
use foldhash::HashMap;

use super::aside::{self, Aside};
use super::columns::{Columns, name_in};
use super::list;
use super::vocabulary::{Meaning, role_rank};
use crate::input::report::Report;
use crate::input::source::Source;

/// Reads each role's name and permissions, in the table's order. The permissions are in the columns that
/// `key` names, as in the access data, or else in the only one that can hold them. `separator` splits lists.
pub(in crate::input) fn read_roles(
    source: Source<'_>,
    report: &mut Report,
    key: &[String],
    separator: Option<&str>,
) -> Result<Vec<(String, Vec<String>)>> {
    let Aside { bound: (role, permission), rows, .. } =
        aside::read(source, report, |columns| bind(columns, key))?;
    let (mut roles, mut places, mut key) = (Vec::new(), HashMap::default(), String::new());
    for row in &rows {
        let (name, cell) = (row.cell(role), name_in(row, &permission, &mut key));
        if name.is_empty() {
            ensure!(cell.is_empty(), "line {} has a permission without a role; fill the name in", row.line);
            continue;
        }
        let place = *places.entry(name).or_insert_with(|| {
            roles.push((name.to_owned(), Vec::new()));
            roles.len() - 1
        });
        match separator.filter(|_| permission.len() == 1) {
            Some(separator) => roles[place].1.extend(list::items(cell, separator).map(String::from)),
            None => roles[place].1.extend((!cell.is_empty()).then(|| cell.to_owned())),
        }
    }
    Ok(roles)
}

/// The column of roles, and the columns of permissions.
fn bind(columns: &Columns, key: &[String]) -> Result<(usize, Vec<usize>)> {
    let complaint =
        || format!("it needs a header with the columns role and permission, but has {}", columns.list());
    let ranked =
        columns.used.iter().filter_map(|&column| Some((role_rank(columns.header.cell(column))?, column)));
    let (_, role) = ranked.min().with_context(complaint)?;
    let is_named = |name: &String| name.parse::<usize>().is_err();
    let as_input = columns
        .find_all(key, "--permission")
        .ok()
        .filter(|found| !found.is_empty() && !found.contains(&role));
    if let Some(found) = as_input.filter(|_| key.iter().all(is_named)) {
        return Ok((role, found));
    }
    let others: Vec<_> = columns.used.iter().copied().filter(|&column| column != role).collect();
    let familiar: Vec<_> =
        others.iter().filter(|&&column| columns.meaning(column) == Some(Meaning::Permission)).collect();
    match (&familiar[..], &others[..]) {
        (&[&column], _) => Ok((role, vec![column])),
        (_, &[column]) if columns.meaning(column) != Some(Meaning::User) => Ok((role, vec![column])),
        _ => bail!(complaint()),
    }
}
