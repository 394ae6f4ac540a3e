//! Reads tables, from text and worksheets alike: a plan is made from the first rows, then all rows stream by.

mod aside;
mod choice;
mod columns;
mod filter;
mod header;
mod list;
mod matrix;
mod pairs;
mod people;
mod roles;
mod shape;
mod vocabulary;

use anyhow::{Result, bail};

use super::collector::Collector;
use super::limits;
use super::options::{Format, Options};
use super::record::{Record, Records};
use super::report::{Report, Skip};
use super::text::Delimiter;
use columns::Columns;
pub(super) use filter::Condition;
use filter::Filter;
pub(super) use header::{has_known_header, is_matrix};
pub(super) use list::starts_distinguished_name;
use matrix::Marks;
use pairs::Pairs;
use people::Describer;
pub(super) use people::read_people;
pub(super) use roles::read_roles;
use shape::Shape;
pub(super) use vocabulary::{is_familiar_header, names_users};

/// How many rows a plan is made from. More finds rarer features, and delays the start.
pub(super) const SAMPLE_ROWS: usize = 1000;

enum Layout {
    Pairs(Pairs),
    Matrix(Marks),
}

/// The plan for reading one table.
pub(super) struct Table {
    /// The line of the header, or else of the first row of data.
    first_line: u64,
    columns: Columns,
    shape: Shape,
    filter: Filter,
    layout: Layout,
}

impl Table {
    /// Plans from the first rows, which a delimiter cut unless they are a worksheet's, and notes the plan in the report.
    pub(super) fn plan(
        sample: &[Record],
        delimiter: Option<Delimiter>,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self> {
        if let Some(row) = sample.iter().find(|row| row.len() > limits::COLUMNS) {
            bail!(
                "line {} has more than the limit of {} columns; write one pair a row",
                row.line,
                limits::COLUMNS
            );
        }
        let start = header::locate(sample, options, report)?;
        let columns = Columns::new(start);
        let filter = Filter::new(&options.conditions, &columns)?;
        let is_matrix = match options.format {
            Format::Auto => start.header.is_some() && matrix::recognises(start, options),
            format => format == Format::Matrix,
        };
        report.header_line = start.header.map(|header| header.line);
        report.format = if is_matrix { Format::Matrix } else { Format::Table };
        let layout = if is_matrix {
            Layout::Matrix(Marks::new(&columns, start.body, &filter, options, report)?)
        } else {
            Layout::Pairs(Pairs::new(&columns, start.body, &filter, options, report)?)
        };
        let first_line = start.header.or(start.body.first()).map_or(0, |row| row.line);
        let shape = Shape::new(start, &columns, delimiter, options);
        Ok(Self { first_line, columns, shape, filter, layout })
    }

    /// Reads the whole table, from its first title on.
    pub(super) fn read(
        mut self,
        records: &mut impl Records,
        collector: &mut Collector,
        report: &mut Report,
    ) -> Result<()> {
        let mut describer = Describer::new(&self.columns, &report.user_columns, &mut collector.descriptions)?;
        let mut row = Record::default();
        while records.read(&mut row)? {
            let skip = if row.line < self.first_line {
                Some(Skip::Title)
            } else if Some(row.line) == report.header_line {
                None
            } else if let Some(skip) = self.shape.check(&row, report)? {
                Some(skip)
            } else if !self.filter.keeps(&row) {
                Some(Skip::Filtered)
            } else {
                if let Some(describer) = &mut describer {
                    describer.read(&row, &mut collector.descriptions);
                }
                match &mut self.layout {
                    Layout::Pairs(pairs) => pairs.read(&row, collector)?,
                    Layout::Matrix(marks) => marks.read(&row, collector)?,
                }
            };
            if let Some(reason) = skip {
                report.skip(reason, row.line);
            }
        }
        Ok(())
    }
}
