//! Reads one input with the reader that its content calls for.

use anyhow::{Context, Result, ensure};

use crate::input::assignments::{Collector, TableReader};
use crate::input::bytes::{Origin, Source};
use crate::input::detect::{Detected, Sample, detect, is_json, only_sheet};
use crate::input::formats::{cxt, json, ldif, mtx, python_lists, rmp};
use crate::input::options::{Delimiter, Format, Options};
use crate::input::records::{Cutting, Workbook, first_rows};
use crate::input::report::{Report, Skip};
use crate::input::text::{Decoded, Lines};
use crate::wording::{listed, quoted};

/// What the inputs so far have given.
#[derive(Default)]
pub(super) struct Inputs {
    pub(super) collector: Collector,
    reports: Vec<Report>,
    /// The lines of all earlier texts, after which the numbering of transactions goes on.
    lines: u64,
    /// The LDIF files so far. They give their assignments together, at the end.
    directory: Option<ldif::DirectoryLoader>,
}

impl Inputs {
    pub(super) fn read(&mut self, origin: &Origin, name: String, options: &Options) -> Result<()> {
        let source = origin.open()?;
        let mut report = Report { gzip: source.gzip, ..Report::on(name) };
        if !source.is_zip() {
            return self.read_part(report, |inputs, report| inputs.read_text(source, options, report));
        }
        ensure!(
            !options.format.is_columnless() && !matches!(options.format, Format::Json | Format::Ldif),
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

    /// The assignments of all inputs, and a report on each file or sheet.
    pub(super) fn finish(mut self, options: &Options) -> Result<(Collector, Vec<Report>)> {
        if let Some(directory) = self.directory {
            let mut reports: Vec<_> =
                self.reports.iter_mut().filter(|report| report.format == Format::Ldif).collect();
            let context = format!("cannot read {}", listed(reports.iter().map(|report| report.place())));
            let read =
                |directory| ldif::read_memberships(directory, options, &mut self.collector, reports[0]);
            directory.finish().and_then(read).context(context)?;
        }
        for report in self.reports.iter_mut().filter(|_| options.transpose) {
            std::mem::swap(&mut report.user_columns, &mut report.permission_columns);
        }
        Ok((self.collector, self.reports))
    }

    /// Reads a text or a sheet, which must hold an assignment unless the filters left it out.
    fn read_part(
        &mut self,
        mut report: Report,
        read: impl FnOnce(&mut Self, &mut Report) -> Result<()>,
    ) -> Result<()> {
        let before = self.collector.len();
        read(self, &mut report)?;
        if self.collector.len() == before && report.format != Format::Ldif {
            let skips: String = report.skips().map(|skip| format!("; {skip}")).collect();
            let complaint = format!("it holds no assignments (read as: {}{skips})", report.layout());
            ensure!(report.skipped.contains_key(&Skip::Filtered), complaint);
            report.warnings.push(complaint);
        }
        self.reports.push(report);
        Ok(())
    }

    fn read_text(&mut self, source: Source, options: &Options, report: &mut Report) -> Result<()> {
        let text = Decoded::new(source, options.encoding)?;
        if is_json(&text.head, options) {
            report.format = Format::Json;
            return json::read_json(text.bytes, options, &mut self.collector, report);
        }
        let (mut lines, collector) = (Lines::new(text)?, &mut self.collector);
        match detect(&mut lines, options)? {
            Detected::Ldif => {
                report.format = Format::Ldif;
                let columns =
                    options.columns().chain(collector.descriptions.wanted().iter().map(String::as_str));
                let directory =
                    self.directory.get_or_insert_with(|| ldif::DirectoryLoader::for_columns(columns));
                report.warnings.extend(directory.load(&mut lines)?);
            }
            Detected::PythonLists => {
                report.format = Format::Lists;
                python_lists::read(&mut lines, collector, report)?;
            }
            Detected::Cxt => {
                report.format = Format::Cxt;
                cxt::read(&mut lines, collector, report)?;
            }
            Detected::Mtx => {
                report.format = Format::Mtx;
                mtx::read(&mut lines, collector, report)?;
            }
            Detected::Words(delimiter) => {
                let unnamed = (options.format == Format::Transactions).then_some(self.lines);
                report.format = if unnamed.is_some() { Format::Transactions } else { Format::Rmp };
                report.delimiter = Some(delimiter.to_string());
                rmp::read(&mut lines, delimiter, unnamed, options, collector, report)?;
            }
            Detected::Table(sample) => read_table(&mut lines, sample, options, collector, report)?,
            Detected::Known(sample, options) => read_table(&mut lines, sample, &options, collector, report)?,
        }
        self.lines += lines.number();
        report.encoding = Some(lines.encoding().name());
        report.warn_of_legacy(lines.legacy_example(), "pass --encoding");
        Ok(())
    }

    fn read_sheet(
        &mut self,
        workbook: &mut Workbook,
        sheet: &str,
        options: &Options,
        report: &mut Report,
    ) -> Result<()> {
        let notes = workbook.notes(sheet)?;
        let sample = first_rows(&mut workbook.rows(sheet, &notes)?)?;
        ensure!(!sample.is_empty(), "it is empty");
        // Without its formulas' results, a sheet may not even look like a table.
        let unsaved = sample.iter().try_for_each(|row| row.check_saved(|_| true)).err();
        let reader =
            TableReader::plan(&sample, None, options, report).map_err(|error| unsaved.unwrap_or(error))?;
        reader.read(&mut workbook.rows(sheet, &notes)?, &mut self.collector, report)
    }
}

fn read_table(
    lines: &mut Lines,
    sample: Sample,
    options: &Options,
    collector: &mut Collector,
    report: &mut Report,
) -> Result<()> {
    let Sample { cutting, rows, fault } = sample;
    report.delimiter = Some(cutting.delimiter().to_string());
    let reader =
        TableReader::plan(&rows, Some(&cutting), options, report).map_err(|error| fault.unwrap_or(error))?;
    // Bare pairs of words are the simplest RMPlib text, and have its comments.
    let has_comments = report.header_line.is_none()
        && matches!(cutting, Cutting::Delimited(Delimiter::BLANKS | Delimiter::COLON));
    reader.read(&mut *cutting.rows(lines, has_comments), collector, report)
}
