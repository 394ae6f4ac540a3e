//! The ways in which a text is cut into rows, and the first rows, from which a plan is made.

use anyhow::Result;

use super::aligned::{Aligned, Ruler};
use super::delimited::Delimited;
use super::record::{Record, Records};
use crate::input::options::Delimiter;
use crate::input::text::Lines;

/// How many rows a plan is made from. More finds rarer features, and delays the start.
pub(crate) const SAMPLE_ROWS: usize = 1000;

/// The most bytes of those rows.
const SAMPLE_BYTES: usize = 4 << 20;

/// What divides the lines of a table into cells.
#[derive(Clone)]
pub(crate) enum Cutting {
    Delimited(Delimiter),
    Aligned(Ruler),
}

impl Cutting {
    pub(crate) fn delimiter(&self) -> Delimiter {
        match self {
            Self::Delimited(delimiter) => *delimiter,
            Self::Aligned(_) => Delimiter::BLANKS,
        }
    }

    /// The rows of the lines. With `comments`, a line that starts with `#` stays whole.
    pub(crate) fn rows<'l>(&self, lines: &'l mut Lines, comments: bool) -> Box<dyn Records + 'l> {
        match self {
            Self::Delimited(delimiter) => Box::new(Delimited::new(lines, *delimiter, comments)),
            Self::Aligned(ruler) => Box::new(Aligned::new(lines, ruler.clone())),
        }
    }
}

/// The rows from which a plan is made.
pub(crate) fn first_rows(records: &mut dyn Records) -> Result<Vec<Record>> {
    let (mut rows, mut row, mut bytes) = (Vec::new(), Record::default(), 0);
    while rows.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES && records.read(&mut row)? {
        bytes += row.size();
        rows.push(row.clone());
    }
    Ok(rows)
}
