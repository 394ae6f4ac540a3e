//! A table on a worksheet. Every text is a string in the Text format, so it stays text when edited.

use anyhow::Result;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatBorder, Workbook, Worksheet};

use super::names::{Refusal, is_filled, refuse_if};

/// The rows that a sheet holds below its header.
pub(super) const SHEET_ROWS: usize = (1 << 20) - 1;
/// The UTF-16 code units that a cell holds.
const CELL_LENGTH: usize = 32_767;
/// The narrowest and the widest column, in characters: whole names against a sheet that fits the screen.
const WIDTHS: (usize, usize) = (14, 60);

/// Whether a cell can hold a name.
pub(super) fn rule(name: &str) -> Refusal {
    is_filled(name)?;
    refuse_if(name.encode_utf16().count() > CELL_LENGTH, "is longer than a cell's 32,767 characters")?;
    refuse_if(name.contains(['\u{fffe}', '\u{ffff}']), "has a character that XML forbids")
}

pub(super) fn new_workbook() -> Result<Workbook> {
    let mut workbook = Workbook::new();
    // The default is the time of day, which would make two exports of one policy differ.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
    Ok(workbook)
}

pub(super) enum Cell<'a> {
    Text(&'a str),
    Number(f64),
}

/// Writes rows under a header.
pub(super) struct SheetWriter<'a> {
    sheet: &'a mut Worksheet,
    /// The format of the next row's texts.
    format: Format,
    widths: Vec<usize>,
    next_row: u32,
}

impl<'a> SheetWriter<'a> {
    pub(super) fn new(sheet: &'a mut Worksheet, header: &[&str]) -> Result<Self> {
        let text = Format::new().set_num_format("@");
        let format = text.clone().set_bold().set_border_bottom(FormatBorder::Thin);
        let mut writer = Self { sheet, format, widths: vec![WIDTHS.0; header.len()], next_row: 0 };
        writer.write_row(header.iter().copied().map(Cell::Text))?;
        writer.format = text;
        Ok(writer)
    }

    pub(super) fn write_row<'c>(&mut self, cells: impl IntoIterator<Item = Cell<'c>>) -> Result<()> {
        for (column, (cell, width)) in cells.into_iter().zip(&mut self.widths).enumerate() {
            let (row, column) = (self.next_row, column.try_into()?);
            match cell {
                Cell::Number(number) => self.sheet.write_number(row, column, number)?,
                Cell::Text(text) => {
                    *width = WIDTHS.1.min(text.chars().count() + 2).max(*width);
                    self.sheet.write_string_with_format(row, column, text, &self.format)?
                }
            };
        }
        self.next_row += 1;
        Ok(())
    }

    /// Fits the columns, and keeps the header in view.
    pub(super) fn finish(self) -> Result<()> {
        for (column, &width) in (0..).zip(&self.widths) {
            self.sheet.set_column_width(column, width as f64)?;
        }
        self.sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
        self.sheet.autofilter(0, 0, self.next_row - 1, (self.widths.len() - 1).try_into()?)?;
        Ok(())
    }
}
