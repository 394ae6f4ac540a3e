//! The first rows of a table, without its titles.

use anyhow::{Result, ensure};

use super::marks::mark;
use crate::input::records::Record;

/// How surely a table's header is one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Certainty {
    /// The options, familiar words or the marks below it say so.
    Sure,
    Likely,
    /// It may as well be data, so nothing is read until the user has chosen.
    Doubtful,
}

/// A table's header and first rows of data.
pub(crate) struct TableTop<'s> {
    pub(crate) header: Option<Record>,
    /// The first of two header rows.
    pub(crate) upper_header: Option<&'s Record>,
    pub(crate) certainty: Certainty,
    pub(crate) body: &'s [Record],
}

/// Whether a record can be a row of a table.
pub(super) fn is_row(record: &Record) -> bool {
    record.filled().nth(1).is_some() && !record.is_remark() && !record.is_rule()
}

impl<'s> TableTop<'s> {
    pub(super) fn headless(body: &'s [Record]) -> Self {
        Self { header: None, upper_header: None, certainty: Certainty::Sure, body }
    }

    pub(crate) fn headed(sample: &'s [Record], at: usize) -> Self {
        let body = &sample[at + 1..];
        let body = &body[usize::from(body.first().is_some_and(Record::is_rule))..];
        Self { header: Some(sample[at].clone()), ..Self::headless(body) }
    }

    /// With two header rows, of which either is at `at`. The lower one has no mark, and no name in its corner
    /// unless the upper one has none there, or the same.
    pub(super) fn twice_headed(sample: &'s [Record], at: usize) -> Result<Self> {
        let is_lower = |row: &Record| {
            let corners = [sample[at].cell(0), row.cell(0)];
            (corners.contains(&"") || corners[0] == corners[1])
                && row.filled().count() >= sample[at].filled().count()
                && row.filled().all(|cell| mark(cell) != Some(true))
        };
        let lower = if at == 0 || sample.get(at + 1).is_some_and(is_lower) { at + 1 } else { at };
        ensure!(lower < sample.len(), "it has no second header row; drop --two-headers");
        let (upper, row) = (&sample[lower - 1], &sample[lower]);
        let cells = (0..row.len().max(upper.len())).map(|column| match row.cell(column) {
            "" => upper.cell(column),
            cell => cell,
        });
        let header = Some(Record::of(row.line, cells));
        Ok(Self { header, upper_header: Some(upper), ..Self::headed(sample, lower) })
    }

    /// The line of the first header row, or else of the first row of data.
    pub(crate) fn first_line(&self) -> u64 {
        self.upper_header.or(self.header.as_ref()).or(self.body.first()).map_or(0, |row| row.line)
    }
}
