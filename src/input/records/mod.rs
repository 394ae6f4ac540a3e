//! Lines of text and the sheets of a workbook become rows of cells.

mod aligned;
mod cuts;
mod cutting;
mod delimited;
mod record;
mod workbook;

pub(crate) use aligned::Ruler;
pub(crate) use cutting::{Cutting, SAMPLE_ROWS, first_rows};
pub(crate) use delimited::Delimited;
pub(crate) use record::{Record, Records};
pub(crate) use workbook::{SheetNotes, Workbook, has_hidden_rows};
