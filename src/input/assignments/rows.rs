//! The way in for formats that are no tables, but can give rows: a column is a path or an attribute.

use anyhow::{Result, ensure};

use super::collector::Collector;
use super::table::TableReader;
use crate::input::options::Options;
use crate::input::records::Record;
use crate::input::report::Report;
use crate::input::table::TableTop;

/// Reads the rows that `produce` hands over, under options that name both the users and the permissions.
///
/// `produce` is told the columns, and gives each row one cell for each: all that the options name, and then the
/// `extra` ones, which are only judged as a table's unused columns are.
pub(crate) fn read_rows(
    options: &Options,
    extra: &[String],
    collector: &mut Collector,
    report: &mut Report,
    produce: impl FnOnce(&[String], &mut dyn FnMut(&Record) -> Result<()>) -> Result<()>,
) -> Result<()> {
    let mut columns = Vec::<String>::new();
    let others = collector.descriptions.wanted().iter().chain(extra).map(String::as_str);
    for name in options.columns().chain(others) {
        if !columns.iter().any(|column| column == name) {
            columns.push(name.to_owned());
        }
    }
    ensure!(options.fill_down.is_empty(), "--fill-down applies only to tables");
    let options = options.with(|options| options.format = report.format);
    let header = [Record::of(0, columns.iter().map(String::as_str))];
    let mut reader = TableReader::below(TableTop::headed(&header, 0), None, &options, report)?;
    reader.bind_attributes(collector)?;
    produce(&columns, &mut |row| reader.take(row, collector, report))?;
    reader.review(report)
}
