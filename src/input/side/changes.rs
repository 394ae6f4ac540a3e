//! The table of approved changes that `--changes` names.

use anyhow::{Context, Result, bail, ensure};

use super::table::SideTable;
use crate::access::Change;
use crate::input::bytes::Origin;
use crate::input::records::{Record, has_hidden_rows};
use crate::input::report::Report;
use crate::input::table::Columns;
use crate::wording::{quoted, quoted_list};

const NEEDED_COLUMNS: [&str; 3] = ["action", "user", "permission"];
/// The other columns that `suggest` writes.
const EVIDENCE_COLUMNS: [&str; 2] = ["confidence", "reason"];

/// One approved change, as the table spells it.
pub(crate) struct ChangeRow {
    pub(crate) line: u64,
    pub(crate) change: Change,
    pub(crate) user: String,
    pub(crate) permission: String,
}

/// The rows, before they are compared with the access.
pub(crate) struct ChangeTable {
    pub(crate) rows: Vec<ChangeRow>,
    pub(crate) report: Report,
}

impl ChangeTable {
    pub(crate) fn read(origin: &Origin, mut report: Report) -> Result<Self> {
        let SideTable { columns, bound, rows } = SideTable::read(origin, &mut report, bind)?;
        if origin.can_reopen() {
            refuse_hidden_rows(origin)?;
        }
        // A reviewer may have added a column of yes and no, and expect it to count.
        let is_evidence =
            |name: &String| EVIDENCE_COLUMNS.iter().any(|known| known.eq_ignore_ascii_case(name));
        let others = columns.used.iter().filter(|column| !bound.contains(column));
        let unread: Vec<_> =
            others.map(|&column| columns.name(column)).filter(|name| !is_evidence(name)).collect();
        if !unread.is_empty() {
            report.warnings.push(format!(
                "every row counts as approved, whatever it has under {}; delete the rows that are not",
                quoted_list(&unread)
            ));
        }
        Ok(Self { rows: rows.iter().map(|row| change_row(row, bound)).collect::<Result<_>>()?, report })
    }
}

/// A reviewer who has filtered rows away takes them for gone, and one who has only looked around does not.
fn refuse_hidden_rows(origin: &Origin) -> Result<()> {
    let source = origin.open()?;
    ensure!(
        !(source.is_zip() && has_hidden_rows(source)?),
        "it has hidden rows, which may or may not be approved; clear the filter, delete the rows that are not \
         approved, and save it again"
    );
    Ok(())
}

/// The positions of the [`NEEDED_COLUMNS`].
fn bind(columns: &Columns) -> Result<[usize; 3]> {
    let complaint = || {
        format!(
            "it needs a header with one column each of action, user and permission, but has {}",
            columns.list()
        )
    };
    let [action, user, permission] =
        NEEDED_COLUMNS.map(|name| columns.find(name, "").ok().with_context(complaint));
    Ok([action?, user?, permission?])
}

fn change_row(row: &Record, columns: [usize; 3]) -> Result<ChangeRow> {
    row.check_saved(|column| columns.contains(&column))?;
    let (line, [action, user, permission]) = (row.line, columns.map(|column| row.cell(column)));
    let is_meant = |change: &Change| change.word().eq_ignore_ascii_case(action);
    let Some(change) = [Change::Revoke, Change::Grant].into_iter().find(is_meant) else {
        bail!("line {line} has the action {}; write revoke or grant, or delete the row", quoted(action));
    };
    for (kind, name) in [("user", user), ("permission", permission)] {
        ensure!(!name.is_empty(), "line {line} has no {kind}; fill the name in, or delete the row");
    }
    Ok(ChangeRow { line, change, user: user.to_owned(), permission: permission.to_owned() })
}
