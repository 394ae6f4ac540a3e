//! Reads one input with the reader that its content calls for.

use anyhow::{Context, Result, bail, ensure};

use super::collector::Collector;
use super::detect::{Detected, detect};
use super::options::{Format, Options};
use super::record::{Record, Records};
use super::report::{Report, Skip, quoted, quoted_list};
use super::source::Source;
use super::table::{SAMPLE_ROWS, Table, has_known_header, is_matrix};
use super::text::{Delimited, Delimiter, Lines, cxt, lists, words};
use super::workbook::Workbook;

/// The most bytes of a sheet's first rows that are held for planning.
const SAMPLE_BYTES: usize = 4 << 20;

/// The most rows of several cells on a sheet that is taken for notes, and passed over with a warning.
const ROWS_OF_NOTES: usize = 10;

/// What the inputs so far have given.
#[derive(Default)]
pub(super) struct Inputs {
    pub(super) collector: Collector,
    pub(super) reports: Vec<Report>,
    /// The lines of all earlier texts, after which the numbering of transactions goes on.
    lines: u64,
}

impl Inputs {
    pub(super) fn read(&mut self, source: Source<'_>, name: String, options: &Options) -> Result<()> {
        let mut report = Report { name, gzip: source.gzip, ..Report::default() };
        if !source.is_zip() {
            return self.read_part(report, |inputs, report| inputs.read_text(source, options, report));
        }
        ensure!(
            !options.format.is_columnless(),
            "a workbook holds tables, so --format {} does not apply",
            options.format.name()
        );
        let mut workbook = Workbook::open(source)?;
        let sheets = match &options.sheet[..] {
            [] => vec![only_sheet(&mut workbook, options, &mut report)?],
            wanted => wanted.iter().map(|wanted| workbook.find(wanted)).collect::<Result<_>>()?,
        };
        for sheet in sheets {
            let report = Report { sheet: Some(sheet.clone()), ..report.clone() };
            self.read_part(report, |inputs, report| {
                inputs.read_sheet(&mut workbook, &sheet, options, report)
            })
            .with_context(|| format!("sheet {}", quoted(&sheet)))?;
        }
        Ok(())
    }

    /// Reads a text or a sheet, which must hold an assignment unless the filters left it out.
    fn read_part(
        &mut self,
        mut report: Report,
        read: impl FnOnce(&mut Self, &mut Report) -> Result<()>,
    ) -> Result<()> {
        let before = self.collector.len();
        read(self, &mut report)?;
        if self.collector.len() == before {
            let skips: String = report.skips().map(|skip| format!("; {skip}")).collect();
            let complaint = format!("it holds no assignments (read as: {}{skips})", report.layout());
            ensure!(report.skipped.contains_key(&Skip::Filtered), complaint);
            report.warnings.push(complaint);
        }
        self.reports.push(report);
        Ok(())
    }

    fn read_text(&mut self, source: Source<'_>, options: &Options, report: &mut Report) -> Result<()> {
        let (mut lines, collector) = (Lines::new(source, options.encoding)?, &mut self.collector);
        match detect(&mut lines, options)? {
            Detected::Lists => {
                report.format = Format::Lists;
                lists::read(&mut lines, collector, report)?;
            }
            Detected::Cxt => {
                report.format = Format::Cxt;
                cxt::read(&mut lines, collector, report)?;
            }
            Detected::Words(delimiter) => {
                let unnamed = (options.format == Format::Transactions).then_some(self.lines);
                report.format = if unnamed.is_some() { Format::Transactions } else { Format::Rmp };
                report.delimiter = Some(delimiter.to_string());
                words::read(&mut lines, delimiter, unnamed, options, collector, report)?;
            }
            Detected::Table(sample) => {
                report.delimiter = Some(sample.delimiter.to_string());
                let table = Table::plan(&sample.rows, Some(sample.delimiter), options, report)
                    .map_err(|error| sample.fault.unwrap_or(error))?;
                // Bare pairs of words are the simplest RMPlib text, and have its comments.
                let comments = sample.delimiter == Delimiter::BLANKS && report.header_line.is_none();
                table.read(&mut Delimited::new(&mut lines, sample.delimiter, comments), collector, report)?;
            }
        }
        self.lines += lines.number();
        report.encoding = Some(lines.encoding().name());
        report.warn_of_legacy(&lines, "pass --encoding");
        Ok(())
    }

    fn read_sheet(
        &mut self,
        workbook: &mut Workbook,
        sheet: &str,
        options: &Options,
        report: &mut Report,
    ) -> Result<()> {
        let merges = workbook.tall_merges(sheet)?;
        let sample = first_rows(&mut workbook.rows(sheet, &merges)?)?;
        ensure!(!sample.is_empty(), "it is empty");
        Table::plan(&sample, None, options, report)?.read(
            &mut workbook.rows(sheet, &merges)?,
            &mut self.collector,
            report,
        )
    }
}

/// The one visible sheet with content, or the one that clearly holds access data while the others hold notes.
fn only_sheet(workbook: &mut Workbook, options: &Options, report: &mut Report) -> Result<String> {
    let (mut tables, mut notes) = (Vec::new(), Vec::new());
    let mut clear = false;
    for sheet in workbook.visible_sheets() {
        let rows = first_rows(&mut workbook.rows(&sheet, &[])?)?;
        let known = has_known_header(&rows, options) || is_matrix(&rows, options);
        clear |= known;
        if known || rows.iter().filter(|row| row.filled().nth(1).is_some()).count() > ROWS_OF_NOTES {
            tables.push(sheet);
        } else if !rows.is_empty() {
            notes.push(sheet);
        }
    }
    match (&tables[..], &notes[..]) {
        ([], []) => bail!("its visible sheets are all empty; a hidden one can be read with --sheet"),
        ([sheet], []) | ([], [sheet]) => Ok(sheet.clone()),
        ([sheet], _) if clear => {
            report
                .warnings
                .push(format!("other sheets were not read: {}; --sheet chooses", quoted_list(&notes)));
            Ok(sheet.clone())
        }
        _ => bail!(
            "it has several sheets: {}; choose one or more with --sheet",
            quoted_list(tables.iter().chain(&notes))
        ),
    }
}

fn first_rows(records: &mut impl Records) -> Result<Vec<Record>> {
    let (mut rows, mut row, mut bytes) = (Vec::new(), Record::default(), 0);
    while rows.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES && records.read(&mut row)? {
        bytes += row.cells().map(|cell| cell.len() + 1).sum::<usize>();
        rows.push(row.clone());
    }
    Ok(rows)
}
