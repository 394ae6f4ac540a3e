//! The tables as a workbook. Every cell is a string in the Text format, so it stays text when edited.

use anyhow::Result;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatBorder, Workbook, Worksheet};

use super::names::{Kind, Names, Refusal, check_parts, is_filled, parts, refuse_if};
use super::tables::Table;
use crate::policy::Policy;

/// The rows that a sheet holds below its header.
const SHEET_ROWS: usize = (1 << 20) - 1;
/// The UTF-16 code units that a cell holds.
const CELL_LENGTH: usize = 32_767;
/// The narrowest and the widest column, in characters: whole names against a sheet that fits the screen.
const WIDTHS: (usize, usize) = (14, 60);

pub(super) fn workbook(policy: &Policy<'_>) -> Result<Vec<u8>> {
    let columns = &policy.key_columns.permission;
    Names::of(policy).check("a workbook", "Rename them in the input, and mine again.", |kind, name| {
        rule(name)?;
        if kind == Kind::Permission { check_parts(name, columns, |_, _| Ok(())) } else { Ok(()) }
    })?;
    build(&Table::all(policy), columns, SHEET_ROWS)
}

fn rule(name: &str) -> Refusal {
    is_filled(name)?;
    refuse_if(name.encode_utf16().count() > CELL_LENGTH, "is longer than a cell's 32,767 characters")?;
    refuse_if(name.contains(['\u{fffe}', '\u{ffff}']), "has a character that XML forbids")
}

/// A table that is longer than `sheet_rows` continues on further sheets.
fn build(tables: &[Table<'_>], permission_columns: &[String], sheet_rows: usize) -> Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    // The default is the time of day, which would make two exports of one policy differ.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
    for table in tables {
        let has_parts = table.header[1] == "permission";
        let part_columns = if has_parts { permission_columns } else { &[] };
        let mut pages = table.rows.chunks(sheet_rows);
        let first = pages.next().unwrap_or_default();
        for (number, rows) in (1..).zip([first].into_iter().chain(pages)) {
            let name = if number == 1 { table.name.to_owned() } else { format!("{}_{number}", table.name) };
            fill(workbook.add_worksheet().set_name(name)?, table.header, part_columns, rows)?;
        }
    }
    Ok(workbook.save_to_buffer()?)
}

/// Writes the pairs, each followed by the parts of its second name if there are `part_columns`.
fn fill(sheet: &mut Worksheet, header: [&str; 2], part_columns: &[String], rows: &[[&str; 2]]) -> Result<()> {
    let text = Format::new().set_num_format("@");
    let heading = text.clone().set_bold().set_border_bottom(FormatBorder::Thin);
    let mut widths = vec![WIDTHS.0; header.len() + part_columns.len()];
    let mut write_row = |row: u32, pair: [&str; 2], parts: &[String], format: &Format| -> Result<()> {
        let cells = pair.into_iter().chain(parts.iter().map(String::as_str));
        for (column, (cell, width)) in cells.zip(&mut widths).enumerate() {
            sheet.write_string_with_format(row, column.try_into()?, cell, format)?;
            *width = WIDTHS.1.min(cell.chars().count() + 2).max(*width);
        }
        Ok(())
    };
    // The input's own headers may be "role" or "permission", and no two columns should share one.
    let part_headers: Vec<_> =
        (1..).zip(part_columns).map(|(n, column)| format!("{column} (part {n})")).collect();
    write_row(0, header, &part_headers, &heading)?;
    for (row, &pair) in (1..).zip(rows) {
        let parts = if part_columns.is_empty() { Vec::new() } else { parts(pair[1], part_columns) };
        write_row(row, pair, &parts, &text)?;
    }
    for (column, &width) in (0..).zip(&widths) {
        sheet.set_column_width(column, width as f64)?;
    }
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    sheet.autofilter(0, 0, rows.len().try_into()?, (widths.len() - 1).try_into()?)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use calamine::{Reader, Xlsx};

    use super::*;

    #[test]
    fn a_long_table_continues_on_further_sheets() {
        let rows = vec![["a", "1"], ["b", "2"], ["c", "3"]];
        let bytes = build(&[Table { name: "pairs", header: ["user", "role"], rows }], &[], 2).unwrap();
        let sheets = Xlsx::new(Cursor::new(bytes)).unwrap().worksheets();
        let describe = |(name, cells): &(String, calamine::Range<calamine::Data>)| {
            cells.cells().fold(format!("{name}:"), |text, (_, _, cell)| format!("{text} {cell}"))
        };
        let sheets: Vec<_> = sheets.iter().map(describe).collect();
        assert_eq!(sheets, ["pairs: user role a 1 b 2", "pairs_2: user role c 3"]);
    }
}
