//! A row of cells, from a text file or a worksheet alike.

use std::ops::Range;

use anyhow::{Result, bail, ensure};

use super::cuts;
use crate::input::limits::{self, MIB};
use crate::input::names::trim;

/// A row. Its cells are trimmed, and a cell past the last one is empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    text: String,
    cells: Vec<Range<u32>>,
    /// The line or worksheet row where it starts, counted from 1.
    pub(crate) line: u64,
    /// Whether the input ends inside this row's line, as a truncated file does.
    pub(crate) unterminated: bool,
    /// Whether a quoted cell runs over several lines.
    pub(crate) multiline: bool,
    /// The columns of each of a worksheet's cells that is merged across several. Only the first has the text.
    pub(crate) merged: Vec<Range<usize>>,
    /// The columns of a worksheet's formulas that have no saved result. Their cells are empty.
    pub(crate) unsaved: Vec<usize>,
}

/// A stream of records that leaves out the empty ones.
pub(crate) trait Records {
    /// Overwrites `record` with the next one; false at the end.
    fn read(&mut self, record: &mut Record) -> Result<bool>;
}

impl Record {
    /// A row of these cells.
    pub(crate) fn of<'a>(line: u64, cells: impl IntoIterator<Item = &'a str>) -> Self {
        let mut record = Self { line, ..Self::default() };
        cells.into_iter().for_each(|cell| record.push(cell));
        record
    }

    /// Empties the record, for the row at `line`.
    pub(crate) fn start(&mut self, line: u64) {
        self.text.clear();
        self.cells.clear();
        self.merged.clear();
        self.unsaved.clear();
        (self.line, self.unterminated, self.multiline) = (line, false, false);
    }

    /// Appends a cell.
    pub(crate) fn push(&mut self, cell: &str) {
        let start = self.text.len() as u32;
        self.text.push_str(trim(cell));
        self.cells.push(start..self.text.len() as u32);
    }

    /// Replaces a cell.
    pub(crate) fn set(&mut self, column: usize, cell: &str) {
        let start = self.text.len() as u32;
        self.text.push_str(cell);
        self.cells.resize(self.cells.len().max(column + 1), 0..0);
        self.cells[column] = start..self.text.len() as u32;
    }

    /// Appends the cells that lie between the delimiters of a line, with one copy for all.
    #[inline]
    pub(crate) fn push_split<const N: usize>(&mut self, line: &str, delimiters: [u8; N], keep_empty: bool) {
        let base = self.text.len();
        self.text.push_str(line);
        let mut start = 0;
        let mut cut = |end: usize| {
            if start < end || keep_empty {
                let cell = trim(&line[start..end]);
                let offset = base + (cell.as_ptr().addr() - line.as_ptr().addr());
                if !cell.is_empty() || keep_empty {
                    self.cells.push(offset as u32..(offset + cell.len()) as u32);
                }
            }
            start = end + 1;
        };
        cuts::for_each(line.as_bytes(), delimiters, &mut cut);
        cut(line.len());
    }

    /// Refuses a row or a cell past the limits.
    #[inline]
    pub(crate) fn check_size(&self) -> Result<()> {
        let (line, size) = (self.line, self.size());
        ensure!(
            size <= limits::CELL || self.cells().all(|cell| cell.len() <= limits::CELL),
            "line {line} has a cell longer than the limit of {} MiB; check the --delimiter",
            limits::CELL / MIB
        );
        ensure!(
            size <= 2 * limits::LINE,
            "line {line} starts a row longer than the limit of {} MiB",
            2 * limits::LINE / MIB
        );
        Ok(())
    }

    /// Refuses a formula without a saved result in a column that matters.
    #[inline]
    pub(crate) fn check_saved(&self, matters: impl Fn(usize) -> bool) -> Result<()> {
        if let Some(&column) = self.unsaved.iter().find(|&&column| matters(column)) {
            bail!(
                "cell {} has a formula with no saved result; open the workbook in a spreadsheet program, and save it",
                cell_address(column, self.line)
            );
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |range| &self.text[range.start as usize..range.end as usize])
    }

    #[inline]
    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|range| &self.text[range.start as usize..range.end as usize])
    }

    /// The cells that are not empty.
    #[inline]
    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// About how many bytes the row takes up.
    pub(crate) fn size(&self) -> usize {
        self.text.len() + self.cells.len()
    }

    /// The number of cells as written, empty ones included.
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The number of cells up to the last one that is filled.
    #[inline]
    pub(crate) fn extent(&self) -> usize {
        self.cells.iter().rposition(|range| !range.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether the row starts like a remark: with `#` and a space, or with `#` alone and nothing else.
    pub(crate) fn is_remark(&self) -> bool {
        self.cell(0).starts_with("# ") || (self.cell(0) == "#" && self.extent() == 1)
    }

    /// Whether the row only draws a line, as psql, sqlcmd and Markdown do under a header.
    pub(crate) fn is_rule(&self) -> bool {
        self.filled().all(|cell| cell.contains("--") && cell.bytes().all(|byte| b"-+=|: ".contains(&byte)))
    }
}

/// The name that a spreadsheet has for a cell, such as `B3`. Columns count from 0, and rows from 1.
fn cell_address(column: usize, row: u64) -> String {
    let (mut letters, mut rest) = (String::new(), column + 1);
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    format!("{letters}{row}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_lettered() {
        assert_eq!([0, 25, 26, 16_383].map(|column| cell_address(column, 3)), ["A3", "Z3", "AA3", "XFD3"]);
    }
}
