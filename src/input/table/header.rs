//! Finds where a table starts, and whether its first row is a header.
//!
//! Taking data for a header loses an assignment, and the reverse invents one. So a row is a header if the
//! options or familiar words say so, it is data if its cells recur below it, and real doubt is refused.

use anyhow::{Result, bail, ensure};

use super::columns::Columns;
use super::first_row::{has_digit, is_cased_apart, oddities, recurs};
use super::grid;
use super::marks::mark;
use super::top::{Certainty, TableTop, is_row};
use super::vocabulary::{Meaning, is_familiar_header, meaning};
use crate::input::names::{alike, is_time};
use crate::input::options::{Doubt, Format, Options};
use crate::input::records::Record;
use crate::input::report::Report;
use crate::wording::quoted_list;

/// How many rows are searched for a header. More allows longer titles, and more data to pass for a header.
pub(crate) const SEARCHED_ROWS: usize = 50;

/// The most title rows that are as wide as the table.
const WIDE_TITLES: usize = 10;

pub(crate) fn locate<'s>(
    sample: &'s [Record],
    options: &Options,
    report: &mut Report,
) -> Result<TableTop<'s>> {
    ensure!(
        sample.iter().any(|row| !row.is_remark()),
        "it holds no assignments, only comments or empty rows"
    );
    let Some(first) = sample.iter().position(is_row) else {
        bail!("it has only one column, so it holds no assignments; if that is wrong, pass --delimiter");
    };
    if options.no_header {
        return Ok(TableTop::headless(&sample[first..]));
    }
    if let Some(top) = grid::unusual_top(&sample[first..], options) {
        return Ok(top);
    }
    let at = if let Some(at) = named(sample, options) {
        at
    } else if let Some(at) = familiar(sample).filter(|_| options.format != Format::Members) {
        check_titles(sample, at, options, report)?;
        at
    } else {
        let matrix = matrix_header(sample, options);
        let at = matrix.or_else(|| first_full(sample)).unwrap_or(first);
        let by_name = options.columns().any(|column| column.parse::<usize>().is_err());
        let needs_header =
            matches!(options.format, Format::Matrix | Format::Members) || options.expects_matrix();
        if !(options.header || by_name || needs_header || matrix.is_some()) {
            return Ok(match judge(&sample[at], TableTop::headed(sample, at).body, options, report)? {
                Some(certainty) => TableTop { certainty, ..TableTop::headed(sample, at) },
                None => TableTop::headless(&sample[first..]),
            });
        }
        at
    };
    if options.two_headers { TableTop::twice_headed(sample, at) } else { Ok(TableTop::headed(sample, at)) }
}

/// How surely a row of unfamiliar words is a header; `None` if it is data.
fn judge(row: &Record, body: &[Record], options: &Options, report: &mut Report) -> Result<Option<Certainty>> {
    if recurs(row, body) {
        return Ok(None);
    }
    let shown = format!("line {} ({})", row.line, quoted_list(row.filled()));
    let meanings: Vec<_> = row.filled().map(meaning).collect();
    let starts_with_users = meanings.first() == Some(&Some(Meaning::User));
    let words = meanings.iter().flatten().count();
    let signs = words + oddities(row, body);
    if signs >= 2 || starts_with_users || meanings.last() == Some(&Some(Meaning::Permission)) {
        if words < 2 && !starts_with_users {
            let advice = "pass --header to confirm that, or --no-header if it is data";
            report.warnings.push(format!("{shown} was taken for the header; {advice}"));
        }
        return Ok(Some(Certainty::Likely));
    }
    if options.columns().next().is_none() {
        let is_all_words = !row.filled().any(|cell| cell.parse::<f64>().is_ok() || is_time(cell));
        if signs == 1 || is_cased_apart(row, body) || (meanings.len() > 2 && is_all_words) {
            return Ok(Some(Certainty::Doubtful));
        }
    } else if signs == 1 {
        bail!(header_or_data(format!("{shown} may be a header or data"), options));
    }
    if !row.filled().any(has_digit) {
        let advice = "pass --no-header to confirm that, or --header if it is the header";
        report.warnings.push(format!("{shown} was read as data; {advice}"));
    }
    Ok(None)
}

fn header_or_data(reason: String, options: &Options) -> Doubt {
    Doubt::new(reason)
        .offer(options.with(|options| options.header = true), "it is a header")
        .offer(options.with(|options| options.no_header = true), "it is data")
}

/// Whether the options or familiar words point to a header among the rows.
pub(crate) fn has_known_header(sample: &[Record], options: &Options) -> bool {
    named(sample, options).or_else(|| familiar(sample)).is_some_and(|at| !sample[at].is_remark())
}

/// Whether the rows are those of a matrix.
pub(crate) fn is_matrix(sample: &[Record], options: &Options) -> bool {
    let rows = &sample[sample.iter().position(is_row).unwrap_or(sample.len())..];
    grid::unusual_top(rows, options).is_some() || matrix_header(sample, options).is_some()
}

/// The header of a matrix: the first full row, or the next if that is a second row of words.
fn matrix_header(sample: &[Record], options: &Options) -> Option<usize> {
    let first = first_full(sample)?;
    let is_words = |row: &Record| is_row(row) && row.filled().all(|cell| mark(cell).is_none());
    let second = sample.get(first + 1).is_some_and(is_words).then_some(first + 1);
    [first].into_iter().chain(second).find(|&at| grid::recognises(&TableTop::headed(sample, at), options))
}

/// The first row that has the most of the columns that the options name.
fn named(sample: &[Record], options: &Options) -> Option<usize> {
    let names = || options.columns().filter(|column| column.parse::<usize>().is_err());
    let hits = |row: &Record| names().filter(|name| row.filled().any(|cell| alike(cell, name))).count();
    let rows = sample.iter().take(SEARCHED_ROWS).enumerate().filter(|(_, row)| row.filled().nth(1).is_some());
    rows.map(|(at, row)| (hits(row), at))
        .rev()
        .max_by_key(|&(hits, _)| hits)
        .filter(|best| best.0 > 0)
        .map(|best| best.1)
}

/// The first row of familiar words. One that looks like a remark counts only if there is no other.
fn familiar(sample: &[Record]) -> Option<usize> {
    let rows = sample.iter().take(SEARCHED_ROWS).enumerate();
    rows.filter(|(_, row)| is_familiar_header(row)).min_by_key(|(_, row)| row.is_remark()).map(|(at, _)| at)
}

/// The first row that is as full and as wide as most. A matrix's header may lack its corner, and is not
/// itself a row of marks.
fn first_full(sample: &[Record]) -> Option<usize> {
    let rows = || sample.iter().enumerate().filter(|(_, row)| is_row(row));
    let median = |measure: fn(&Record) -> usize| {
        let mut measures: Vec<_> = rows().map(|(_, row)| measure(row)).collect();
        measures.sort_unstable();
        measures.get(measures.len() / 2).copied()
    };
    let (usual_size, usual_extent) = (median(|row| row.filled().count())?, median(Record::extent)?);
    let margin = |row: &Record| row.cells().take_while(|cell| cell.is_empty()).count();
    let least_margin = rows().map(|(_, row)| margin(row)).min()?;
    let size = |row: &Record| row.filled().count() + usize::from(margin(row) > least_margin);
    let (at, row) = rows().find(|(_, row)| size(row) >= usual_size && row.extent() >= usual_extent)?;
    let is_marked = row.filled().skip(1).all(|cell| mark(cell).is_some());
    let above = sample[..at].iter().rposition(|row| row.extent() > 1 && !row.is_remark());
    Some(above.filter(|_| is_marked).unwrap_or(at))
}

/// Makes sure that the rows above a header are no data.
fn check_titles(sample: &[Record], at: usize, options: &Options, report: &mut Report) -> Result<()> {
    let top = TableTop::headed(sample, at);
    let header = &sample[at];
    let is_wide = |row: &&Record| is_row(row) && row.filled().count() >= header.filled().count();
    let wide: Vec<_> =
        sample[..at].iter().filter(is_wide).filter(|row| !row.cell(0).ends_with(':')).collect();
    if wide.len() > WIDE_TITLES || wide.iter().any(|row| recurs(row, top.body)) {
        let columns = Columns::new(&top);
        let column = |wanted| Vec::from_iter(header.cells().position(|cell| meaning(cell) == Some(wanted)));
        let named = columns.naming(options, &column(Meaning::User), &column(Meaning::Permission));
        let reason =
            format!("line {} looks like a header, but the rows above it look like data", header.line);
        bail!(
            Doubt::new(reason)
                .offer(options.with(|options| options.no_header = true), "all rows are data")
                .offer(named, "the rows above it are skipped")
        );
    }
    if let Some(row) = wide.last().filter(|row| row.line + 1 == header.line) {
        report
            .warnings
            .push(format!("line {} was skipped as a title, though it is as wide as the table", row.line));
    }
    Ok(())
}
