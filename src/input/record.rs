//! A row of cells, from a text file or a worksheet alike.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::limits::{self, MIB};

/// A row. Its cells are trimmed, and a cell past the last one is empty.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    text: String,
    cells: Vec<Range<u32>>,
    /// The line or worksheet row where it starts, counted from 1.
    pub(super) line: u64,
    /// Whether the input ends inside this row's line, as a truncated file does.
    pub(super) unterminated: bool,
    /// Whether a quoted cell runs over several lines.
    pub(super) multiline: bool,
}

/// A stream of records that leaves out the empty ones.
pub(super) trait Records {
    /// Overwrites `record` with the next one; false at the end.
    fn read(&mut self, record: &mut Record) -> Result<bool>;
}

impl Record {
    /// Empties the record, for the row at `line`.
    pub(super) fn start(&mut self, line: u64) {
        self.text.clear();
        self.cells.clear();
        (self.line, self.unterminated, self.multiline) = (line, false, false);
    }

    /// Appends a cell.
    pub(super) fn push(&mut self, cell: &str) {
        let start = self.text.len() as u32;
        self.text.push_str(trim(cell));
        self.cells.push(start..self.text.len() as u32);
    }

    /// Appends the cells that lie between the given bytes of a line, with one copy for all.
    #[inline]
    pub(super) fn push_split(&mut self, line: &str, cuts: impl Iterator<Item = usize>, keep_empty: bool) {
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
        cuts.for_each(&mut cut);
        cut(line.len());
    }

    /// Refuses a row or a cell past the limits.
    #[inline]
    pub(super) fn check_size(&self) -> Result<()> {
        let (line, size) = (self.line, self.text.len() + self.cells.len());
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

    #[inline]
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |range| &self.text[range.start as usize..range.end as usize])
    }

    #[inline]
    pub(super) fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|range| &self.text[range.start as usize..range.end as usize])
    }

    /// The cells that are not empty.
    #[inline]
    pub(super) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// The number of cells as written, empty ones included.
    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The number of cells up to the last one that is filled.
    #[inline]
    pub(super) fn extent(&self) -> usize {
        self.cells.iter().rposition(|range| !range.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether the row starts like a remark: with `#` and a space, or with `#` alone and nothing else.
    pub(super) fn is_remark(&self) -> bool {
        self.cell(0).starts_with("# ") || (self.cell(0) == "#" && self.extent() == 1)
    }

    /// Whether the row only draws a line, as psql, sqlcmd and Markdown do under a header.
    pub(super) fn is_rule(&self) -> bool {
        self.filled().all(|cell| cell.contains("--") && cell.bytes().all(|byte| b"-+=|: ".contains(&byte)))
    }
}

/// Removes padding, visible or not, from both ends.
#[inline]
pub(super) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')),
    }
}
