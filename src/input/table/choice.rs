//! Chooses the columns of the user and of the permission, or explains why the options must.

use anyhow::{Result, bail, ensure};

use super::columns::Columns;
use super::filter::Filter;
use super::vocabulary::Meaning;
use crate::input::options::Options;
use crate::input::record::Record;
use crate::input::report::{Report, quoted};

/// The most columns that a refusal describes.
const SHOWN_COLUMNS: usize = 40;

/// The columns of the user and of the permission: as given, or as the headers say, or the only ones left.
pub(super) fn choose(
    columns: &Columns,
    body: &[Record],
    filter: &Filter,
    options: &Options,
    report: &Report,
) -> Result<(Vec<usize>, Vec<usize>)> {
    let mut user = columns.find_all(&options.user, "--user")?;
    let mut permission = columns.find_all(&options.permission, "--permission")?;
    ensure!(user.is_empty() || user != permission, "--user and --permission name the same column");
    let free = |user: &[usize], permission: &[usize]| -> Vec<usize> {
        columns
            .used
            .iter()
            .copied()
            .filter(|column| !user.contains(column) && !permission.contains(column))
            .collect()
    };
    let candidates = free(&user, &permission);
    let meaning = |wanted| {
        candidates.iter().copied().filter(|&column| columns.meaning(column) == Some(wanted)).collect()
    };
    let (users, permissions): (Vec<_>, Vec<_>) = (meaning(Meaning::User), meaning(Meaning::Permission));
    for (chosen, familiar) in [(&mut user, &users), (&mut permission, &permissions)] {
        if chosen.is_empty() && familiar.len() == 1 {
            chosen.clone_from(familiar);
        }
    }
    let mut left = free(&user, &permission);
    if left.len() > usize::from(user.is_empty()) + usize::from(permission.is_empty()) {
        left.retain(|&column| !filter.uses(column));
    }
    let in_order =
        (columns.header.len() == 0 || options.header) && users.is_empty() && permissions.is_empty();
    match (user.is_empty(), permission.is_empty(), &left[..]) {
        (false, false, _) => {}
        (true, false, &[column]) => user.push(column),
        (false, true, &[column]) => permission.push(column),
        (true, true, &[first, second]) if in_order => (user, permission) = (vec![first], vec![second]),
        _ => bail!(
            "{}{}",
            unclear(columns, body, user.first().or(users.first()), permission.first().or(permissions.last())),
            other_readings(columns, report)
        ),
    }
    Ok((user, permission))
}

/// The refusal that lists the columns, with the likeliest ones as an example.
fn unclear(columns: &Columns, body: &[Record], user: Option<&usize>, permission: Option<&usize>) -> String {
    let argument =
        |column: Option<&usize>| column.map_or("COLUMN".to_owned(), |&column| columns.argument(column));
    let mut message = String::from("it is not clear which columns hold the users and the permissions.");
    for &column in columns.used.iter().take(SHOWN_COLUMNS) {
        let name = Some(columns.header.cell(column)).filter(|name| !name.is_empty()).map(quoted);
        let example = body.iter().map(|row| row.cell(column)).find(|cell| !cell.is_empty());
        let example = example.map_or("empty".to_owned(), |cell| format!("such as {}", quoted(cell)));
        message += &format!("\n  {:>2}  {}, {example}", column + 1, name.as_deref().unwrap_or("no header"));
    }
    if columns.used.len() > SHOWN_COLUMNS {
        message += &format!("\n      and {} more", columns.used.len() - SHOWN_COLUMNS);
    }
    message += &format!(
        "\nPass --user {} --permission {}, by name or position.",
        argument(user),
        argument(permission)
    );
    message
}

/// Advice for when the input is no table of pairs, or its header is none.
fn other_readings(columns: &Columns, report: &Report) -> String {
    let is_familiar = columns.used.iter().any(|&column| columns.meaning(column).is_some());
    match (report.header_line, columns.used.len()) {
        (Some(line), ..=2) if !is_familiar => format!("\nIf line {line} is no header, pass --no-header."),
        (Some(_), 3..) => "\nIf each permission has a column of marks, pass --format matrix.".to_owned(),
        (None, 3..) if report.sheet.is_none() => format!(
            "\nIf each line lists a user and that user's permissions, pass {}; \
             if it lists only permissions, --format transactions.",
            report.as_rmp()
        ),
        _ => String::new(),
    }
}
