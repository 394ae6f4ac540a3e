//! Reads a table, from text and worksheets alike: a plan is made from the first rows, all rows stream by, and
//! the plan is reviewed against what they showed.

use anyhow::{Context, Result, bail, ensure};

use super::attributes::Describer;
use super::collector::Collector;
use super::layout::RowLayout;
use crate::input::choice::{self, Excerpt, TableView};
use crate::input::limits;
use crate::input::options::Options;
use crate::input::records::{Cutting, Record, Records};
use crate::input::report::{Report, Skip};
use crate::input::table::{Columns, FillDown, Filter, RowShape, TableTop, header};
use crate::wording::quoted;

/// So many neighbouring lines stay together in the excerpt of a table whose users are not known.
const RUN_OF_LINES: u64 = 128;

/// The plan for reading one table, and what its rows have shown so far.
pub(crate) struct TableReader<'a> {
    options: &'a Options,
    /// What cut the rows, unless they are a worksheet's.
    cutting: Option<&'a Cutting>,
    top: TableTop<'a>,
    columns: Columns,
    filter: Filter,
    layout: RowLayout<'a>,
    describer: Option<Describer>,
    excerpt: Excerpt,
}

impl<'a> TableReader<'a> {
    /// Plans from the first rows, and notes the plan in the report.
    pub(crate) fn plan(
        sample: &'a [Record],
        cutting: Option<&'a Cutting>,
        options: &'a Options,
        report: &mut Report,
    ) -> Result<Self> {
        if let Some(row) = sample.iter().find(|row| row.len() > limits::COLUMNS) {
            bail!(
                "line {} has more than the limit of {} columns; write one pair a row",
                row.line,
                limits::COLUMNS
            );
        }
        let top = header::locate(sample, options, report)?;
        report.header_line = top.header.as_ref().map(|header| header.line);
        Self::below(top, cutting, options, report)
    }

    pub(super) fn below(
        top: TableTop<'a>,
        cutting: Option<&'a Cutting>,
        options: &'a Options,
        report: &mut Report,
    ) -> Result<Self> {
        let columns = Columns::new(&top);
        columns.header.check_saved(|_| true)?;
        let mut filter = Filter::new(options.conditions(), &columns, top.body)?;
        let layout = RowLayout::choose(&top, &columns, &mut filter, options, report)?;
        let watched = layout
            .pair()
            .map(|pair| pair.judged(TableView { options, top: &top, columns: &columns, filter: &filter }));
        let excerpt = Excerpt::watching(&watched.unwrap_or_default());
        report.tested_columns.clone_from(&filter.names);
        Ok(Self { options, cutting, top, columns, filter, layout, describer: None, excerpt })
    }

    fn view(&self) -> TableView<'_> {
        TableView { options: self.options, top: &self.top, columns: &self.columns, filter: &self.filter }
    }

    /// Reads the whole table, from its first title on.
    pub(crate) fn read(
        mut self,
        records: &mut dyn Records,
        collector: &mut Collector,
        report: &mut Report,
    ) -> Result<()> {
        let delimiter = self.cutting.map(Cutting::delimiter);
        let mut shape = RowShape::new(&self.top, &self.columns, delimiter, self.options);
        shape.ragged_readings = choice::ragged_readings(self.view(), self.layout.pair(), delimiter);
        let is_unclear = matches!(self.layout, RowLayout::Unclear);
        let (first_line, header_line) = (self.top.first_line(), report.header_line.unwrap_or(0));
        let mut fill_down = FillDown::new(self.columns.find_all(&self.options.fill_down, "--fill-down")?);
        self.bind_attributes(collector)?;
        let mut row = Record::default();
        while records.read(&mut row)? {
            if row.line < first_line {
                report.skip(Skip::Title, row.line);
            } else if row.line > header_line {
                match shape.check(&row, report) {
                    Ok(Some(reason)) => report.skip(reason, row.line),
                    // Rows of many lengths are a sign of the layout, as long as that is open.
                    Err(fault) if !is_unclear => return Err(fault),
                    _ => {
                        fill_down.apply(&mut row);
                        self.take(&row, collector, report)?;
                    }
                }
            }
        }
        self.review(report)
    }

    pub(super) fn bind_attributes(&mut self, collector: &mut Collector) -> Result<()> {
        if !collector.descriptions.wanted().is_empty() && !matches!(self.layout, RowLayout::Unclear) {
            let user = self.layout.user_of_each_row(self.options);
            let user = user.context(
                "no column names one user on each row, so --attribute needs --attributes-from FILE",
            )?;
            self.describer = Some(collector.descriptions.bind(&self.columns, user)?);
        }
        Ok(())
    }

    /// Reads a row of data.
    #[inline]
    pub(super) fn take(
        &mut self,
        row: &Record,
        collector: &mut Collector,
        report: &mut Report,
    ) -> Result<()> {
        row.check_saved(|column| self.filter.uses(column) || self.layout.pairs_from(column))?;
        if matches!(self.cutting, Some(Cutting::Aligned(_))) {
            self.check_whole(row)?;
        }
        match &self.layout {
            RowLayout::Pairs(pair, reader) => {
                self.excerpt.add(row.cell(pair.user[0]), row);
                if self.options.expand_groups && !self.options.transpose && !self.filter.names.is_empty() {
                    reader.note_groups(row, &mut collector.groups);
                }
            }
            RowLayout::Unclear => self.excerpt.add(row.line / RUN_OF_LINES, row),
            RowLayout::Matrix(_) | RowLayout::Members => {}
        }
        if !self.filter.keeps(row)? {
            report.skip(Skip::Filtered, row.line);
            return Ok(());
        }
        if let Some(describer) = &mut self.describer {
            describer.read(row, &mut collector.descriptions);
        }
        if let Some(reason) = self.layout.read(&self.columns.header, row, collector)? {
            report.skip(reason, row.line);
        }
        Ok(())
    }

    /// Refuses a name or a list that was cut short to fit its column.
    fn check_whole(&self, row: &Record) -> Result<()> {
        for (column, cell) in row.cells().enumerate() {
            let is_cut = ["...", "…"].iter().any(|dots| cell.trim_end_matches('}').ends_with(dots));
            ensure!(
                !(is_cut && self.layout.pairs_from(column)),
                "line {} has {}, which was cut short to fit its column; export the table as CSV",
                row.line,
                quoted(cell)
            );
        }
        Ok(())
    }

    /// Refuses the plan, or warns, if the rows did not bear it out.
    pub(super) fn review(self, report: &mut Report) -> Result<()> {
        match &self.layout {
            RowLayout::Pairs(pair, _) => {
                report.warnings.extend(choice::review(self.view(), pair, &self.excerpt)?)
            }
            RowLayout::Unclear => {
                bail!(choice::unclear(self.view(), self.cutting.map(Cutting::delimiter), &self.excerpt)?)
            }
            RowLayout::Matrix(_) | RowLayout::Members => {}
        }
        Ok(())
    }
}
