//! Reads the sheets of an .xlsx workbook as records, each cell as the text that it stands for.

mod archive;
mod cell;
mod hidden;
mod rows;

pub(crate) use archive::Workbook;
pub(crate) use hidden::has_hidden_rows;
pub(crate) use rows::SheetNotes;
