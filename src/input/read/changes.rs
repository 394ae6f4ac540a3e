//! The last stage of reading: applies the approved changes, and records those that made a difference.
//!
//! A row changes exactly the assignment that it names, or nothing. Where it could mean another, it is refused.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use foldhash::HashSet;
use rolemin_solver::{Permission, User};

use crate::access::{ApprovedChanges, Change};
use crate::input::assignments::Assignments;
use crate::input::names::{Lookup, NumericNames};
use crate::input::options::Options;
use crate::input::side::{ChangeRow, ChangeTable};
use crate::wording::{count, quoted};

/// The stale rows that get a warning each: enough to see what has happened, against a flood.
const LISTED_STALE_ROWS: usize = 10;
/// The digits that a spreadsheet keeps of a number. Longer ones can be equal by rounding alone.
const EXACT_DIGITS: usize = 15;

/// Changes the assignments. Names that are left without any are dropped.
pub(super) fn apply(
    table: &ChangeTable,
    assignments: &mut Assignments,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<ApprovedChanges> {
    let mut report = table.report.clone();
    let Resolved { wanted, mut stale } = resolve(&table.rows, assignments, options, &mut report.warnings)?;
    let named: HashSet<_> = wanted.keys().copied().collect();
    let held: HashSet<_> = assignments.pairs.iter().filter(|pair| named.contains(pair)).collect();
    let mut changes = ApprovedChanges::default();
    let mut revoked = HashSet::default();
    for ((user, permission), row) in wanted {
        let names =
            (assignments.users[user.index()].clone(), assignments.permissions[permission.index()].clone());
        match (row.change, held.contains(&(user, permission))) {
            (Change::Revoke, true) => {
                revoked.insert((user, permission));
                changes.revoked.push(names);
            }
            (Change::Grant, false) => {
                assignments.pairs.push(user, permission);
                changes.granted.push(names);
            }
            _ => stale.push(row),
        }
    }
    assignments.retain(|user, permission| !revoked.contains(&(user, permission)));
    ensure!(
        !assignments.pairs.is_empty(),
        "they revoke every assignment; delete the rows that are not approved"
    );

    report.warnings.extend(stale_warnings(stale));
    if table.rows.is_empty() {
        report.warnings.push("it has no rows, so nothing is changed".into());
    }
    warnings.extend(report.all_warnings());
    Ok(changes)
}

/// The rows, by the input's indices.
struct Resolved<'a> {
    /// The first row for each assignment, in the order of the names.
    wanted: BTreeMap<(User, Permission), &'a ChangeRow>,
    /// The revocations with a name that the input lacks.
    stale: Vec<&'a ChangeRow>,
}

fn resolve<'a>(
    rows: &'a [ChangeRow],
    assignments: &Assignments,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Resolved<'a>> {
    let mut users = NameFinder::new("user", &assignments.users, options);
    let mut permissions = NameFinder::new("permission", &assignments.permissions, options);
    let mut resolved = Resolved { wanted: BTreeMap::new(), stale: Vec::new() };
    for row in rows {
        let (Some(user), Some(permission)) =
            (users.find(&row.user, row)?, permissions.find(&row.permission, row)?)
        else {
            resolved.stale.push(row);
            continue;
        };
        let first = *resolved.wanted.entry((User(user), Permission(permission))).or_insert(row);
        ensure!(
            first.change == row.change,
            "lines {} and {} both grant and revoke {} for {}; delete one of them",
            first.line,
            row.line,
            quoted(&row.permission),
            quoted(&row.user)
        );
    }
    warnings.extend(
        [users.respelling, users.doubt, permissions.respelling, permissions.doubt].into_iter().flatten(),
    );
    Ok(resolved)
}

/// Finds the users or the permissions of the rows, also where a spreadsheet has saved them as numbers.
struct NameFinder<'a> {
    kind: &'static str,
    names: &'a [String],
    lookup: Lookup<'a>,
    numeric: NumericNames,
    /// The warning for the first name that was found only as a number.
    respelling: Option<String>,
    /// The warning for the first name that is also what a spreadsheet makes of another.
    doubt: Option<String>,
}

impl<'a> NameFinder<'a> {
    fn new(kind: &'static str, names: &'a [String], options: &Options) -> Self {
        Self {
            kind,
            names,
            lookup: options.lookup(names),
            numeric: NumericNames::new(names),
            respelling: None,
            doubt: None,
        }
    }

    /// `None` is an unknown name in a revocation, which may have been carried out already.
    fn find(&mut self, name: &str, row: &ChangeRow) -> Result<Option<u32>> {
        let (kind, line, shown) = (self.kind, row.line, quoted(name));
        let known = |index: u32| quoted(&self.names[index as usize]);
        let same_number = if is_as_a_spreadsheet_saves(name) { self.numeric.like(name) } else { &[] };
        if let Some(index) = self.lookup.find(name) {
            if let Some(&other) = same_number.iter().find(|&&other| other != index) {
                self.doubt.get_or_insert(format!(
                    "the {kind} {shown} on line {line} is read as it stands, but a spreadsheet may have \
                     made it of {}",
                    known(other)
                ));
            }
            return Ok(Some(index));
        }
        match *same_number {
            [index] => {
                let warning = format!(
                    "{kind}s have been saved as numbers; {shown} on line {line} is read as {}, and others likewise",
                    known(index)
                );
                self.respelling.get_or_insert(warning);
                Ok(Some(index))
            }
            [first, second, ..] => bail!(
                "line {line} has the {kind} {shown}, which could be {} or {}; write the name in full, as text",
                known(first),
                known(second)
            ),
            _ if row.change == Change::Grant => bail!(
                "line {line} is a grant for the {kind} {shown}, and the input has no such {kind}; \
                 spell the name as the input does, or delete the row"
            ),
            _ => Ok(None),
        }
    }
}

/// A spreadsheet drops leading zeros and never adds any, so `7` may stand for `007`, but not the reverse.
fn is_as_a_spreadsheet_saves(name: &str) -> bool {
    name.len() <= EXACT_DIGITS && name.parse::<f64>().is_ok_and(|value| value.to_string() == name)
}

fn stale_warnings(mut stale: Vec<&ChangeRow>) -> Vec<String> {
    stale.sort_by_key(|row| row.line);
    let warning = |row: &&ChangeRow| {
        let state = if row.change == Change::Grant { "already holds" } else { "does not hold" };
        let (user, permission) = (quoted(&row.user), quoted(&row.permission));
        format!("line {} is stale, and changes nothing: {user} {state} {permission}", row.line)
    };
    let mut warnings: Vec<_> = stale.iter().take(LISTED_STALE_ROWS).map(warning).collect();
    if stale.len() > LISTED_STALE_ROWS {
        warnings.push(format!("it has {} in all", count(stale.len(), "stale row")));
    }
    warnings
}
