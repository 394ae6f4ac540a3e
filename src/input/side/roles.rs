//! Existing roles, from a table with a role and a permission on each row, or from a PA file.

use anyhow::{Context, Result, bail, ensure};
use foldhash::HashMap;

use super::table::SideTable;
use crate::input::bytes::Origin;
use crate::input::detect::{Detected, detect};
use crate::input::names::Lookup;
use crate::input::options::{Format, Options, Separator};
use crate::input::records::{Delimited, Record, Records, Workbook};
use crate::input::report::Report;
use crate::input::table::vocabulary::{Meaning, role_rank};
use crate::input::table::{Columns, ListSyntax, name_in};
use crate::input::text::{Decoded, Lines};

/// The table of an export that says which roles inherit, and why the roles cannot be read without it.
pub(crate) const JUNIORS_TABLE: &str = "role_juniors";
pub(crate) const INHERITING: &str =
    "its roles also inherit permissions; give the policy instead, or export it with --flatten";

/// A role's name, and its permissions.
pub(crate) type RoleGrants = (String, Vec<String>);

/// What the access data says of how permissions are written.
pub(crate) struct PermissionStyle<'a> {
    /// The columns that name one.
    pub(crate) columns: &'a [String],
    pub(crate) separator: Option<&'a Separator>,
    pub(crate) known: Lookup<'a>,
}

/// Reads the roles in the file's order. Any text can pass for lines of words, so it is taken for a PA file only
/// if it is no table of roles, and has permissions that the access data has too.
pub(crate) fn read_roles(
    origin: &Origin,
    report: &mut Report,
    style: &PermissionStyle<'_>,
) -> Result<Vec<RoleGrants>> {
    let source = origin.open()?;
    if source.is_zip() {
        let has_juniors = Workbook::open(source)?.visible_sheets().iter().any(|sheet| sheet == JUNIORS_TABLE);
        ensure!(!has_juniors, INHERITING);
    }
    let mut table_report = report.clone();
    let refusal = match SideTable::read(origin, &mut table_report, |columns| bind(columns, style.columns)) {
        Ok(table) => {
            *report = table_report;
            return from_table(&table, style.separator);
        }
        Err(refusal) => refusal,
    };
    let has_known = |roles: &Vec<RoleGrants>| {
        roles.iter().flat_map(|(_, held)| held).any(|name| style.known.find(name).is_some())
    };
    from_lines(origin, report).ok().filter(has_known).ok_or(refusal)
}

/// The roles of RMPlib's PA files: a line has a role, and then its permissions.
fn from_lines(origin: &Origin, report: &mut Report) -> Result<Vec<RoleGrants>> {
    let mut lines = Lines::new(Decoded::new(origin.open()?, None)?)?;
    let delimiter = match detect(&mut lines, &Options { format: Format::Rmp, ..Options::default() })? {
        Detected::Words(delimiter) if delimiter.as_char().is_whitespace() => delimiter,
        _ => bail!("it is no PA file"),
    };
    let (mut records, mut row, mut roles) =
        (Delimited::new(&mut lines, delimiter, true), Record::default(), RoleList::default());
    while records.read(&mut row)? {
        let is_comment = row.len() == 1 && row.cell(0).starts_with('#');
        if !is_comment {
            ensure!(!row.cell(0).is_empty(), "line {} has no role", row.line);
            roles.grant(row.cell(0), row.filled().skip(1).map(String::from));
        }
    }
    report.warn_of_legacy(lines.legacy_example(), "save it as UTF-8");
    Ok(roles.roles)
}

/// Roles in the order of their first rows.
#[derive(Default)]
struct RoleList {
    roles: Vec<RoleGrants>,
    places: HashMap<String, usize>,
}

impl RoleList {
    fn grant(&mut self, role: &str, permissions: impl IntoIterator<Item = String>) {
        let place = *self.places.entry(role.to_owned()).or_insert_with(|| {
            self.roles.push((role.to_owned(), Vec::new()));
            self.roles.len() - 1
        });
        self.roles[place].1.extend(permissions);
    }
}

fn from_table(
    table: &SideTable<(usize, Vec<usize>)>,
    separator: Option<&Separator>,
) -> Result<Vec<RoleGrants>> {
    let SideTable { bound: (role, permission), rows, .. } = table;
    let cells = rows.iter().map(|row| row.cell(permission[0]));
    let lists =
        separator.filter(|_| permission.len() == 1).map(|separator| ListSyntax::new(&separator.0, cells));
    let (mut roles, mut key) = (RoleList::default(), String::new());
    for row in rows {
        row.check_saved(|column| column == *role || permission.contains(&column))?;
        let (name, cell) = (row.cell(*role), name_in(row, permission, &mut key));
        match &lists {
            _ if name.is_empty() => {
                ensure!(
                    cell.is_empty(),
                    "line {} has a permission without a role; fill the name in",
                    row.line
                );
            }
            Some(lists) => roles.grant(name, lists.items(cell).map(String::from)),
            None => roles.grant(name, (!cell.is_empty()).then(|| cell.to_owned())),
        }
    }
    Ok(roles.roles)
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
