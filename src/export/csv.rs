//! The tables as CSV files (RFC 4180, UTF-8).
//!
//! CSV has no way to mark a cell as text: quotes do not stop a formula, and an apostrophe in front would
//! change the name for every other reader. So a name that a spreadsheet would run is refused.

use anyhow::Result;

use super::folder::Entry;
use super::names::{Names, Refusal, is_filled, is_unpadded, refuse_if};
use super::tables::Table;
use crate::policy::Policy;

/// What starts a formula. East Asian spreadsheets take the full-width signs too.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// Where a cell can start inside a name, for a spreadsheet that expects semicolons or tabs.
const OTHER_DELIMITERS: [char; 3] = [';', '\t', '\n'];

pub(super) fn files(policy: &Policy<'_>) -> Result<Vec<Entry>> {
    Names::of(policy)
        .check("CSV", "Use --to xlsx, which stores every name as text.", |_, name| rule(name))?;
    Table::all(policy).iter().map(file).collect()
}

/// It quotes a name that starts with `#`, which some readers would take for a comment.
pub(super) fn writer() -> csv::Writer<Vec<u8>> {
    csv::WriterBuilder::new().comment(Some(b'#')).from_writer(Vec::new())
}

fn file(table: &Table<'_>) -> Result<Entry> {
    let mut writer = writer();
    for row in [&table.header].into_iter().chain(&table.rows) {
        writer.write_record(row)?;
    }
    Ok(Entry { name: format!("{}.csv", table.name), content: writer.into_inner()? })
}

/// Whether a cell can hold a name.
pub(super) fn rule(name: &str) -> Refusal {
    is_filled(name)?;
    is_unpadded(name)?;
    let is_unsafe = |c: char| c.is_control() && !matches!(c, '\t' | '\n');
    refuse_if(name.contains(is_unsafe), "has a control character, which readers drop or change")?;
    refuse_if(is_formula(name), "would run as a formula in a spreadsheet")?;
    is_safe_to_split(name)
}

/// Whether no piece of a cell would run as a formula.
pub(super) fn is_safe_to_split(text: &str) -> Refusal {
    refuse_if(
        text.split(OTHER_DELIMITERS).any(|piece| is_formula(piece.trim_start_matches([' ', '"']))),
        "would run as a formula in a spreadsheet that splits it at semicolons, tabs or line breaks",
    )
}

/// Dashes alone are text, and a signed whole number is a number.
fn is_formula(cell: &str) -> bool {
    let is_number =
        cell.strip_prefix(['+', '-']).is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_digit()));
    cell.starts_with(FORMULA_SIGNS) && !is_number && cell.bytes().any(|byte| byte != b'-')
}
