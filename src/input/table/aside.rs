//! Tables beside the access data, of users or of roles. They need a header, and are read whole.

use anyhow::{Error, Result, anyhow};

use super::SAMPLE_ROWS;
use super::columns::Columns;
use super::header::{SEARCHED_ROWS, Start};
use super::shape::Shape;
use crate::input::detect::{Detected, detect};
use crate::input::options::{Format, Options};
use crate::input::record::{Record, Records};
use crate::input::report::Report;
use crate::input::source::Source;
use crate::input::text::{Delimited, Delimiter, Lines};
use crate::input::workbook::Workbook;

/// The rows under a header, and what was made of that header.
pub(super) struct Aside<T> {
    pub(super) columns: Columns,
    pub(super) bound: T,
    pub(super) rows: Vec<Record>,
}

/// Reads the first table, of a text or of any visible sheet, whose header `bind` accepts.
pub(super) fn read<T>(source: Source<'_>, bind: impl Fn(&Columns) -> Result<T>) -> Result<Aside<T>> {
    let mut options = Options::default();
    (options.format, options.header) = (Format::Table, true);
    let mut refusal = None;
    let mut try_rows =
        |rows: Vec<Record>, delimiter| under_header(&rows, delimiter, &options, &bind, &mut refusal);
    let mut table = None;
    if source.is_zip() {
        let mut workbook = Workbook::open(source)?;
        for sheet in workbook.visible_sheets() {
            if table.is_none() {
                let merges = workbook.tall_merges(&sheet)?;
                table = try_rows(all(&mut workbook.rows(&sheet, &merges)?)?, None)?;
            }
        }
    } else {
        let mut lines = Lines::new(source, None)?;
        if let Detected::Table(sample) = detect(&mut lines, &options)? {
            let rows = all(&mut Delimited::new(&mut lines, sample.delimiter, false))?;
            table = try_rows(rows, Some(sample.delimiter))?;
        }
    }
    table.ok_or_else(|| refusal.unwrap_or_else(|| anyhow!("it has no table of two or more columns")))
}

fn all(records: &mut impl Records) -> Result<Vec<Record>> {
    let (mut rows, mut row) = (Vec::new(), Record::default());
    while records.read(&mut row)? {
        rows.push(row.clone());
    }
    Ok(rows)
}

/// Keeps in `refusal` why the first possible header was not accepted.
fn under_header<T>(
    rows: &[Record],
    delimiter: Option<Delimiter>,
    options: &Options,
    bind: impl Fn(&Columns) -> Result<T>,
    refusal: &mut Option<Error>,
) -> Result<Option<Aside<T>>> {
    let sample = &rows[..rows.len().min(SAMPLE_ROWS)];
    for at in (0..sample.len().min(SEARCHED_ROWS)).filter(|&at| rows[at].filled().nth(1).is_some()) {
        let start = Start::headed(sample, at);
        let columns = Columns::new(start);
        match bind(&columns) {
            Err(error) => _ = refusal.get_or_insert(error),
            Ok(bound) => {
                let (mut shape, mut data) = (Shape::new(start, &columns, delimiter, options), Vec::new());
                for row in &rows[at + 1..] {
                    data.extend(shape.check(row, &mut Report::default())?.is_none().then(|| row.clone()));
                }
                return Ok(Some(Aside { columns, bound, rows: data }));
            }
        }
    }
    Ok(None)
}
