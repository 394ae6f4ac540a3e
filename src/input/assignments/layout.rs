//! The layouts of a table's rows, and the choice among them.

use anyhow::{Result, ensure};

use super::collector::Collector;
use super::matrix::MatrixReader;
use super::members;
use super::pairs::PairReader;
use crate::input::choice::{self, PairColumns, TableView};
use crate::input::options::{ColumnRange, Format, Options};
use crate::input::records::Record;
use crate::input::report::{Report, Skip};
use crate::input::table::{Columns, Filter, TableTop, grid};

/// What the cells of a row stand for.
pub(super) enum RowLayout<'a> {
    Pairs(PairColumns, Box<PairReader>),
    Matrix(Box<MatrixReader<'a>>),
    Members,
    /// Nothing says which columns are meant. The rows are read only to propose candidates.
    Unclear,
}

impl<'a> RowLayout<'a> {
    /// Chooses, and notes the choice in the report.
    pub(super) fn choose(
        top: &TableTop<'_>,
        columns: &Columns,
        filter: &mut Filter,
        options: &'a Options,
        report: &mut Report,
    ) -> Result<Self> {
        let view = TableView { options, top, columns, filter };
        report.format = match options.format {
            Format::Auto if options.expects_matrix() || grid::recognises(top, options) => Format::Matrix,
            Format::Auto => Format::Table,
            given => given,
        };
        if report.format == Format::Matrix {
            return Ok(Self::Matrix(Box::new(MatrixReader::new(view, options, report)?)));
        }
        ensure!(
            !options.expects_matrix(),
            "--mark, --levels and --two-headers apply only to --format matrix"
        );
        if report.format == Format::Members {
            ensure!(
                columns.has_header() && !options.expects_table(),
                "--format members needs a header, and takes no options for columns"
            );
            return Ok(Self::Members);
        }
        let Some(pair) = choice::choose(view)? else { return Ok(Self::Unclear) };
        let names = |chosen: &[usize], range: Option<ColumnRange>| {
            range.map_or_else(|| columns.names(chosen), |range| vec![range.to_string()])
        };
        report.user_columns = names(&pair.user, options.user_columns);
        report.permission_columns = names(&pair.permission, options.permission_columns);
        report.unused_columns = columns.names(&pair.unused(view));
        let reader = PairReader::new(&pair, top.body, options, filter);
        Ok(Self::Pairs(pair, Box::new(reader)))
    }

    pub(super) fn pair(&self) -> Option<&PairColumns> {
        match self {
            Self::Pairs(pair, _) => Some(pair),
            _ => None,
        }
    }

    /// Whether this is a table of pairs that takes names from a column.
    pub(super) fn pairs_from(&self, column: usize) -> bool {
        matches!(self, Self::Pairs(_, reader) if reader.reads(column))
    }

    /// The columns that name a row's user, if each row has exactly one.
    pub(super) fn user_of_each_row(&self, options: &Options) -> Option<&[usize]> {
        match self {
            _ if options.transpose || options.split_users.is_some() || options.user_columns.is_some() => None,
            Self::Pairs(pair, _) => Some(&pair.user),
            Self::Matrix(matrix) if !matrix.is_transposed() && !matrix.side.is_empty() => Some(&matrix.side),
            _ => None,
        }
    }

    /// Adds the assignments of a row, or says why it has none.
    #[inline]
    pub(super) fn read(
        &mut self,
        header: &Record,
        row: &Record,
        collector: &mut Collector,
    ) -> Result<Option<Skip>> {
        match self {
            Self::Pairs(_, reader) => reader.read(row, collector),
            Self::Matrix(reader) => reader.read(row, collector),
            Self::Members => members::read(header, row, collector).map(|()| None),
            Self::Unclear => Ok(None),
        }
    }
}
