//! Gathers the cells of a sheet into rows.

use std::io::Cursor;

use anyhow::{Result, anyhow, ensure};
use calamine::{Dimensions, XlsxCellReader};

use super::cell::text_of;
use crate::input::limits;
use crate::input::records::record::{Record, Records};
use crate::wording::quoted;

pub(super) fn damaged(error: impl std::fmt::Display) -> anyhow::Error {
    let cause = quoted(&error.to_string());
    anyhow!("it is a truncated or damaged workbook ({cause}); copy it again, or save it as CSV")
}

/// A sheet's merged ranges, and the places of its formulas without a result, each in the order of the cells.
#[derive(Default)]
pub(crate) struct SheetNotes {
    pub(super) merges: Vec<Dimensions>,
    pub(super) unsaved: Vec<(u32, u32)>,
}

/// A cell with text, or a formula without a saved result, whose text is empty.
struct SheetCell {
    row: u32,
    column: u32,
    text: String,
}

/// The records of one sheet. A cell that is merged down over several rows counts in each of them.
pub(crate) struct SheetRows<'a> {
    cells: XlsxCellReader<'a, Cursor<Vec<u8>>>,
    next: Option<SheetCell>,
    notes: &'a SheetNotes,
    /// For each column, the latest merged range that starts in it, with its text.
    carried: Vec<Option<(Dimensions, String)>>,
}

impl<'a> SheetRows<'a> {
    pub(super) fn new(cells: XlsxCellReader<'a, Cursor<Vec<u8>>>, notes: &'a SheetNotes) -> Result<Self> {
        let mut rows = Self { cells, next: None, notes, carried: Vec::new() };
        rows.advance()?;
        Ok(rows)
    }

    /// Returns the next cell, and looks ahead to the one after it.
    fn advance(&mut self) -> Result<Option<SheetCell>> {
        let current = self.next.take();
        while let Some((cell, style)) = self.cells.next_cell_with_style_id().map_err(damaged)? {
            let format = self.cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let text = text_of(cell.get_value(), format.map_or("", |format| &format.format_code));
            let (row, column) = cell.get_position();
            if !text.is_empty() || self.notes.unsaved.binary_search(&(row, column)).is_ok() {
                let in_order =
                    current.as_ref().is_none_or(|before| (before.row, before.column) < (row, column));
                ensure!(in_order && column < limits::SHEET_COLUMNS, damaged("a cell is out of place"));
                self.next = Some(SheetCell { row, column, text });
                break;
            }
        }
        Ok(current)
    }

    /// Appends the cells before `column` that the sheet leaves out.
    fn pad(&self, record: &mut Record, row: u32, column: usize) -> Result<()> {
        while record.len() < column {
            match self.carried.get(record.len()) {
                Some(Some((merge, text))) if row <= merge.end.0 => push_merged(record, merge, text),
                _ => record.push(""),
            }
            record.check_size()?;
        }
        Ok(())
    }

    fn push(&mut self, record: &mut Record, SheetCell { row, column, text }: SheetCell) -> Result<()> {
        self.pad(record, row, column as usize)?;
        if text.is_empty() {
            record.unsaved.push(column as usize);
        }
        if let Ok(at) = self.notes.merges.binary_search_by_key(&(row, column), |merge| merge.start) {
            push_merged(record, &self.notes.merges[at], &text);
            if self.notes.merges[at].end.0 > row {
                self.carried.resize(self.carried.len().max(record.len()), None);
                self.carried[column as usize] = Some((self.notes.merges[at], text));
            }
        } else {
            record.push(&text);
        }
        record.check_size()
    }
}

fn push_merged(record: &mut Record, merge: &Dimensions, text: &str) {
    let last = merge.end.1.min(limits::SHEET_COLUMNS) as usize;
    if last > record.len() {
        record.merged.push(record.len()..last + 1);
    }
    record.push(text);
}

impl Records for SheetRows<'_> {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        while let Some(SheetCell { row, .. }) = self.next {
            record.start(u64::from(row) + 1);
            while self.next.as_ref().is_some_and(|next| next.row == row)
                && let Some(cell) = self.advance()?
            {
                self.push(record, cell)?;
            }
            self.pad(record, row, self.carried.len())?;
            if record.extent() > 0 || !record.unsaved.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
