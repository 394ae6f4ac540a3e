//! The one way in which a table beside the access data is read: whole, and under a header.

use anyhow::{Result, anyhow};

use crate::input::bytes::Origin;
use crate::input::detect::{Detected, detect};
use crate::input::options::{Delimiter, Format, Options};
use crate::input::records::{Record, Records, SAMPLE_ROWS, Workbook};
use crate::input::report::Report;
use crate::input::table::header::SEARCHED_ROWS;
use crate::input::table::{Columns, RowShape, TableTop};
use crate::input::text::{Decoded, Lines};

/// The rows under a header, and what was made of that header.
pub(super) struct SideTable<T> {
    pub(super) columns: Columns,
    pub(super) bound: T,
    pub(super) rows: Vec<Record>,
}

impl<T> SideTable<T> {
    /// Reads the first table, of a text or of any visible sheet, whose header `bind` accepts. The report gets
    /// the warnings and the skipped rows.
    pub(super) fn read(
        origin: &Origin,
        report: &mut Report,
        bind: impl Fn(&Columns) -> Result<T>,
    ) -> Result<Self> {
        let options = Options { format: Format::Table, header: true, ..Options::default() };
        let mut refusal = None;
        for (rows, delimiter) in &parts(origin, &options, report)? {
            let sample = &rows[..rows.len().min(SAMPLE_ROWS)];
            for at in (0..sample.len().min(SEARCHED_ROWS)).filter(|&at| rows[at].filled().nth(1).is_some()) {
                let top = TableTop::headed(sample, at);
                let columns = Columns::new(&top);
                match bind(&columns) {
                    Err(error) => _ = refusal.get_or_insert(error),
                    Ok(bound) => {
                        let shape = RowShape::new(&top, &columns, *delimiter, &options);
                        return Ok(Self { rows: data(&rows[at + 1..], shape, report)?, columns, bound });
                    }
                }
            }
        }
        Err(refusal.unwrap_or_else(|| anyhow!("it has no table of two or more columns")))
    }
}

/// The rows of the text with their delimiter, or those of each visible sheet.
fn parts(
    origin: &Origin,
    options: &Options,
    report: &mut Report,
) -> Result<Vec<(Vec<Record>, Option<Delimiter>)>> {
    let (source, mut parts) = (origin.open()?, Vec::new());
    if source.is_zip() {
        let mut workbook = Workbook::open(source)?;
        for sheet in workbook.visible_sheets() {
            let notes = workbook.notes(&sheet)?;
            parts.push((all(&mut workbook.rows(&sheet, &notes)?)?, None));
        }
    } else {
        let mut lines = Lines::new(Decoded::new(source, None)?)?;
        if let Detected::Table(sample) = detect(&mut lines, options)? {
            parts.push((all(&mut *sample.cutting.rows(&mut lines, false))?, Some(sample.delimiter())));
        }
        report.warn_of_legacy(lines.legacy_example(), "save it as UTF-8");
    }
    Ok(parts)
}

fn all(records: &mut dyn Records) -> Result<Vec<Record>> {
    let (mut rows, mut row) = (Vec::new(), Record::default());
    while records.read(&mut row)? {
        rows.push(row.clone());
    }
    Ok(rows)
}

/// The rows that are data.
fn data(rows: &[Record], mut shape: RowShape, report: &mut Report) -> Result<Vec<Record>> {
    let mut data = Vec::new();
    for row in rows {
        match shape.check(row, report)? {
            Some(reason) => report.skip(reason, row.line),
            None => data.push(row.clone()),
        }
    }
    Ok(data)
}
