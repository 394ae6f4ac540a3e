//! Checks each row against the shape of its table, since a cell too many or too few shifts the others.

use anyhow::{Result, bail, ensure};

use super::columns::Columns;
use super::top::TableTop;
use super::vocabulary::is_familiar_header;
use crate::input::options::{Candidate, Delimiter, Doubt, Format, Options};
use crate::input::records::Record;
use crate::input::report::{Report, Skip};

/// What the rows of a table should look like.
pub(crate) struct RowShape {
    header: Record,
    /// The first used column, where a repeated header shows.
    first: usize,
    /// None for a worksheet, where nothing can shift.
    delimiter: Option<Delimiter>,
    /// Whether the options say what the lines of a cell are.
    trusts_lines: bool,
    /// The cells that a row needs, and how many it may fill and have.
    needed: usize,
    fillable: usize,
    allowed: usize,
    /// Whether the writer leaves out empty cells at the ends of rows.
    drops_empty_cells: bool,
    warned: bool,
    /// The readings in which a row may be longer than the others.
    pub(crate) ragged_readings: Vec<Candidate>,
}

impl RowShape {
    pub(crate) fn new(
        top: &TableTop<'_>,
        columns: &Columns,
        delimiter: Option<Delimiter>,
        options: &Options,
    ) -> Self {
        let rows = || top.body.iter().filter(|row| row.len() > 1);
        let mut lengths: Vec<_> = rows().map(Record::len).collect();
        lengths.sort_unstable();
        let usual = lengths.get(lengths.len().saturating_sub(1) / 2).copied().unwrap_or(0);
        let (needed, fillable) = match &top.header {
            Some(header) => (header.extent(), header.len()),
            None => (usual.min(columns.used.last().map_or(0, |last| last + 1)), usual),
        };
        let range = options.user_columns.or(options.permission_columns);
        let needed = match range {
            _ if options.format == Format::Members => 0,
            Some(range) if range.last.is_none_or(|last| last + 1 >= needed) => range.first,
            _ => needed,
        };
        let fillable = if range.is_some_and(|range| range.last.is_none()) { usize::MAX } else { fillable };
        Self {
            header: columns.header.clone(),
            first: columns.used.first().copied().unwrap_or(0),
            delimiter,
            trusts_lines: options.split.is_some() || options.split_users.is_some() || options.no_split,
            needed,
            fillable,
            // With two columns, empty cells at the end hide no shift.
            allowed: if columns.used.len() > 2 { fillable.max(usual) } else { usize::MAX },
            drops_empty_cells: rows().any(|row| row.len() < needed && !row.unterminated),
            warned: false,
            ragged_readings: Vec::new(),
        }
    }

    /// Why a row is no row of data, if it is not.
    #[inline]
    pub(crate) fn check(&mut self, row: &Record, report: &mut Report) -> Result<Option<Skip>> {
        let (line, cell) = (row.line, row.cell(self.first));
        let is_header = |cell: &str| self.header.filled().any(|name| name.eq_ignore_ascii_case(cell));
        if (cell.is_empty() || is_header(cell))
            && row.filled().all(is_header)
            && row.filled().nth(1).is_some()
        {
            if (0..self.header.len()).all(|at| row.cell(at).eq_ignore_ascii_case(self.header.cell(at))) {
                return Ok(Some(Skip::RepeatedHeader));
            }
            ensure!(
                !is_familiar_header(row),
                "line {line} is a header with the columns in another order; pass the tables as separate files"
            );
        }
        if cell.starts_with(['-', '+', ':']) && row.is_rule() {
            return Ok(Some(Skip::Decoration));
        }
        let Some(delimiter) = self.delimiter else { return Ok(None) };
        ensure!(
            !row.multiline || self.trusts_lines || !row.cells().any(|cell| self.holds_rows(cell, delimiter)),
            "line {line} opens a quote that takes in the rows after it; close it, or pass --no-split if that is one name"
        );
        if row.extent() > self.fillable || row.len() > self.allowed {
            let (cells, usual) = (row.len(), self.fillable);
            let doubt = Doubt::new(format!(
                "line {line} has {cells} cells where the table has {usual}; \
                 if a name holds the delimiter, put quotes around it"
            ));
            bail!(doubt.offer_all(self.ragged_readings.clone()));
        }
        if row.len() < self.needed { self.check_short(row, report) } else { Ok(None) }
    }

    /// Whether the later lines of a cell are all like rows, as they are between two stray quotes.
    fn holds_rows(&self, cell: &str, delimiter: Delimiter) -> bool {
        let mut later = cell.lines().skip(1).filter(|line| !line.is_empty()).peekable();
        later.peek().is_some() && later.all(|line| line.split(delimiter.as_char()).count() == self.needed)
    }

    fn check_short(&mut self, row: &Record, report: &mut Report) -> Result<Option<Skip>> {
        let (line, cells, needed, text) = (row.line, row.len(), self.needed, row.cell(0));
        if cells == 1 && (row.is_remark() || text.starts_with("#TYPE ") || text.starts_with("##")) {
            return Ok(Some(Skip::Decoration));
        }
        if cells == 1 && text.starts_with('#') {
            return Ok(Some(Skip::DoubtfulComment));
        }
        ensure!(
            !row.unterminated || self.drops_empty_cells,
            "it ends in the middle of line {line}, after {cells} of {needed} cells, so it may be truncated; \
             if it is complete, end that line"
        );
        if cells == 1 {
            ensure!(
                [',', ';', '\t']
                    .iter()
                    .all(|&other| text.split(other).count() != needed || text.contains(", ")),
                "line {line} has another delimiter than the rest of the table; correct it, or pass the tables as separate files"
            );
            return Ok(Some(Skip::Undivided));
        }
        if !std::mem::replace(&mut self.warned, true) {
            let warning = format!(
                "line {line} is the first with fewer than {needed} cells; missing cells count as empty"
            );
            report.warnings.push(warning);
        }
        Ok(None)
    }
}
