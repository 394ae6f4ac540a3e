//! Compares a table's first row with those below it, which needs no knowledge of its words.

use crate::input::names::alike;
use crate::input::records::Record;

/// How many columns are searched for a cell that stands out. It bounds the work on very wide tables.
const COMPARED_COLUMNS: usize = 64;

/// The fewest rows that show what a column's cells look like, and the fewest that show that they recur.
const ROWS_FOR_SHAPE: usize = 3;
const ROWS_FOR_RECURRENCE: usize = 10;

/// Whether a cell of the row comes again in its column, other than in a copy of the whole row.
pub(super) fn recurs(row: &Record, body: &[Record]) -> bool {
    let shares_a_cell =
        |other: &Record| row.cells().zip(other.cells()).any(|(a, b)| !a.is_empty() && alike(a, b));
    body.iter().any(|other| shares_a_cell(other) && !row.filled().eq(other.filled()))
}

/// How many cells of the row stand out from their columns.
pub(super) fn oddities(row: &Record, body: &[Record]) -> usize {
    (0..row.len().min(COMPARED_COLUMNS)).filter(|&column| stands_out(row, column, body)).count()
}

/// Whether the row is written in one style of letter case, which the rest of some column never has.
pub(super) fn is_cased_apart(row: &Record, body: &[Record]) -> bool {
    let style = |cell: &str| (cell.starts_with(char::is_uppercase), cell.contains(char::is_lowercase));
    let Some(own) = row.filled().next().map(style) else { return false };
    let is_apart =
        |column| !row.cell(column).is_empty() && body.iter().all(|below| style(below.cell(column)) != own);
    body.len() >= ROWS_FOR_SHAPE
        && row.filled().all(|cell| style(cell) == own && !has_digit(cell))
        && (0..row.len().min(COMPARED_COLUMNS)).any(is_apart)
}

/// Whether a cell that does not recur is unlike the cells below it: in its kinds of characters, or in that they do recur.
fn stands_out(row: &Record, column: usize, body: &[Record]) -> bool {
    let shape =
        |cell: &str| (has_digit(cell), cell.contains(char::is_alphabetic), cell.contains(['@', '\\', '=']));
    let cell = row.cell(column);
    let mut below: Vec<_> =
        body.iter().map(|row| row.cell(column)).filter(|other| !other.is_empty() && *other != cell).collect();
    let nearly_all = |count: usize| count * 10 >= body.len() * 9;
    if cell.is_empty() || below.len() < ROWS_FOR_SHAPE {
        return false;
    }
    below.sort_unstable();
    let recurring = below.chunk_by(|a, b| a == b).map(<[_]>::len).filter(|&count| count > 1).sum();
    nearly_all(below.iter().filter(|other| shape(other) != shape(cell)).count())
        || (below.len() >= ROWS_FOR_RECURRENCE && !has_digit(cell) && nearly_all(recurring))
}

pub(super) fn has_digit(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit())
}
