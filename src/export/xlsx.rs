//! The tables as a workbook.

use anyhow::Result;
use rust_xlsxwriter::Worksheet;

use super::names::{Kind, Names, check_parts, parts};
use super::notice::{GRANT_IS_INCLUDED, REVOKE_BY_HAND};
use super::sheet::{Cell, SHEET_ROWS, SheetWriter, new_workbook, rule};
use super::tables::Table;
use crate::access::{ApprovedChanges, Change};
use crate::policy::Policy;

pub(super) fn workbook(policy: &Policy<'_>) -> Result<Vec<u8>> {
    let columns = &policy.key_columns.permission;
    Names::with_changes(policy).check(
        "a workbook",
        "Rename them in the input, and mine again.",
        |kind, name| {
            rule(name)?;
            if kind == Kind::Permission { check_parts(name, columns, |_, _| Ok(())) } else { Ok(()) }
        },
    )?;
    build(&policy.changes, &Table::all(policy), columns, SHEET_ROWS)
}

/// A table that is longer than `sheet_rows` continues on further sheets. Approved changes come first, so
/// the workbook opens on them.
fn build(
    changes: &ApprovedChanges,
    tables: &[Table<'_>],
    permission_columns: &[String],
    sheet_rows: usize,
) -> Result<Vec<u8>> {
    let mut workbook = new_workbook()?;
    for (number, rows) in (1..).zip(Vec::from_iter(changes.iter()).chunks(sheet_rows)) {
        let sheet = workbook.add_worksheet().set_name(sheet_name("approved_changes", number))?;
        let mut writer = SheetWriter::new(sheet, &["action", "user", "permission", "note"])?;
        for &(change, user, permission) in rows {
            let note = if change == Change::Revoke { REVOKE_BY_HAND } else { GRANT_IS_INCLUDED };
            writer.write_row([change.word(), user, permission, note].map(Cell::Text))?;
        }
        writer.finish()?;
    }
    for table in tables {
        let has_parts = table.header[1] == "permission";
        let part_columns = if has_parts { permission_columns } else { &[] };
        let mut pages = table.rows.chunks(sheet_rows);
        let first = pages.next().unwrap_or_default();
        for (number, rows) in (1..).zip([first].into_iter().chain(pages)) {
            let name = sheet_name(table.name, number);
            fill(workbook.add_worksheet().set_name(name)?, table.header, part_columns, rows)?;
        }
    }
    Ok(workbook.save_to_buffer()?)
}

fn sheet_name(table: &str, number: usize) -> String {
    if number == 1 { table.to_owned() } else { format!("{table}_{number}") }
}

/// Writes the pairs, each followed by the parts of its second name if there are `part_columns`.
fn fill(sheet: &mut Worksheet, header: [&str; 2], part_columns: &[String], rows: &[[&str; 2]]) -> Result<()> {
    // The input's own headers may be "role" or "permission", and no two columns should share one.
    let part_headers: Vec<_> =
        (1..).zip(part_columns).map(|(n, column)| format!("{column} (part {n})")).collect();
    let header: Vec<_> = header.into_iter().chain(part_headers.iter().map(String::as_str)).collect();
    let mut writer = SheetWriter::new(sheet, &header)?;
    for &pair in rows {
        let parts = if part_columns.is_empty() { Vec::new() } else { parts(pair[1], part_columns) };
        writer.write_row(pair.into_iter().chain(parts.iter().map(String::as_str)).map(Cell::Text))?;
    }
    writer.finish()
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use calamine::{Reader, Xlsx};

    use super::*;

    #[test]
    fn a_long_table_continues_on_further_sheets() {
        let rows = vec![["a", "1"], ["b", "2"], ["c", "3"]];
        let bytes = build(
            &ApprovedChanges::default(),
            &[Table { name: "pairs", header: ["user", "role"], rows }],
            &[],
            2,
        )
        .unwrap();
        let sheets = Xlsx::new(Cursor::new(bytes)).unwrap().worksheets();
        let describe = |(name, cells): &(String, calamine::Range<calamine::Data>)| {
            cells.cells().fold(format!("{name}:"), |text, (_, _, cell)| format!("{text} {cell}"))
        };
        let sheets: Vec<_> = sheets.iter().map(describe).collect();
        assert_eq!(sheets, ["pairs: user role a 1 b 2", "pairs_2: user role c 3"]);
    }
}
