//! Tables beside the access data, of users or of roles. They need a header, and are read whole.

use anyhow::{Result, anyhow};

use super::SAMPLE_ROWS;
use super::columns::Columns;
use super::header::{SEARCHED_ROWS, Start};
use super::shape::Shape;
use crate::input::detect::{Detected, detect};
use crate::input::options::{Format, Options};
use crate::input::record::{Record, Records};
use crate::input::report::Report;
use crate::input::source::Source;
use crate::input::text::{Delimited, Lines};
use crate::input::workbook::Workbook;

/// The rows under a header, and what was made of that header.
pub(super) struct Aside<T> {
    pub(super) columns: Columns,
    pub(super) bound: T,
    pub(super) rows: Vec<Record>,
}

/// Reads the first table, of a text or of any visible sheet, whose header `bind` accepts. The report gets the
/// warnings and the skipped rows.
pub(super) fn read<T>(
    source: Source<'_>,
    report: &mut Report,
    bind: impl Fn(&Columns) -> Result<T>,
) -> Result<Aside<T>> {
    let mut options = Options::default();
    (options.format, options.header) = (Format::Table, true);
    let mut tables = Vec::new();
    if source.is_zip() {
        let mut workbook = Workbook::open(source)?;
        for sheet in workbook.visible_sheets() {
            let merges = workbook.tall_merges(&sheet)?;
            tables.push((all(&mut workbook.rows(&sheet, &merges)?)?, None));
        }
    } else {
        let mut lines = Lines::new(source, None)?;
        if let Detected::Table(sample) = detect(&mut lines, &options)? {
            tables.push((
                all(&mut Delimited::new(&mut lines, sample.delimiter, false))?,
                Some(sample.delimiter),
            ));
        }
        report.warn_of_legacy(&lines, "save it as UTF-8");
    }
    let mut refusal = None;
    for (rows, delimiter) in &tables {
        let sample = &rows[..rows.len().min(SAMPLE_ROWS)];
        for at in (0..sample.len().min(SEARCHED_ROWS)).filter(|&at| rows[at].filled().nth(1).is_some()) {
            let start = Start::headed(sample, at);
            let columns = Columns::new(start);
            match bind(&columns) {
                Err(error) => _ = refusal.get_or_insert(error),
                Ok(bound) => {
                    let rows =
                        data(&rows[at + 1..], Shape::new(start, &columns, *delimiter, &options), report)?;
                    return Ok(Aside { columns, bound, rows });
                }
            }
        }
    }
    Err(refusal.unwrap_or_else(|| anyhow!("it has no table of two or more columns")))
}

fn all(records: &mut impl Records) -> Result<Vec<Record>> {
    let (mut rows, mut row) = (Vec::new(), Record::default());
    while records.read(&mut row)? {
        rows.push(row.clone());
    }
    Ok(rows)
}

/// The rows that are data.
fn data(rows: &[Record], mut shape: Shape, report: &mut Report) -> Result<Vec<Record>> {
    let mut data = Vec::new();
    for row in rows {
        match shape.check(row, report)? {
            Some(reason) => report.skip(reason, row.line),
            None => data.push(row.clone()),
        }
    }
    Ok(data)
}
