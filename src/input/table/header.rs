//! Finds where a table starts, and whether its first row is a header.
//!
//! Taking data for a header loses an assignment, and the reverse invents one. So a row is a header if the
//! options or familiar words say so, it is data if its cells recur below it, and real doubt is refused.

use anyhow::{Result, bail, ensure};

use super::matrix;
use super::vocabulary::{Meaning, is_familiar_header, mark, meaning};
use crate::input::options::{Format, Options};
use crate::input::record::Record;
use crate::input::report::{Report, quoted_list};
use crate::input::spelling::alike;

/// How many rows are searched for a header. More allows longer titles, and more data to pass for a header.
pub(super) const SEARCHED_ROWS: usize = 50;

/// The most title rows that are as wide as the table.
const WIDE_TITLES: usize = 10;

/// How many columns are searched for a cell that stands out. It bounds the work on very wide tables.
const COMPARED_COLUMNS: usize = 64;

/// The fewest rows that show what a column's cells look like, and the fewest that show that they recur.
const ROWS_FOR_SHAPE: usize = 3;
const ROWS_FOR_RECURRENCE: usize = 10;

/// The first rows of a table, without its titles.
#[derive(Clone, Copy)]
pub(super) struct Start<'s> {
    pub(super) header: Option<&'s Record>,
    pub(super) body: &'s [Record],
}

impl<'s> Start<'s> {
    pub(super) fn headed(sample: &'s [Record], at: usize) -> Self {
        let body = &sample[at + 1..];
        Self {
            header: Some(&sample[at]),
            body: &body[usize::from(body.first().is_some_and(Record::is_rule))..],
        }
    }
}

pub(super) fn locate<'s>(sample: &'s [Record], options: &Options, report: &mut Report) -> Result<Start<'s>> {
    ensure!(
        sample.iter().any(|row| !row.is_remark()),
        "it holds no assignments, only comments or empty rows"
    );
    let Some(first) = sample.iter().position(is_row) else {
        bail!("it has only one column, so it holds no assignments; if that is wrong, pass --delimiter");
    };
    let headless = Start { header: None, body: &sample[first..] };
    if options.no_header {
        return Ok(headless);
    }
    if let Some(at) = named(sample, options) {
        return Ok(Start::headed(sample, at));
    }
    if let Some(at) = familiar(sample) {
        check_titles(sample, at, report)?;
        return Ok(Start::headed(sample, at));
    }
    let at = first_full(sample).unwrap_or(first);
    let (row, headed) = (&sample[at], Start::headed(sample, at));
    let by_name = options.columns().any(|column| column.parse::<usize>().is_err());
    if options.header || by_name || options.format == Format::Matrix || matrix::recognises(headed, options) {
        return Ok(headed);
    }
    if recurs(row, headed.body) {
        return Ok(headless);
    }
    let (line, cells) = (row.line, quoted_list(row.filled()));
    let meanings: Vec<_> = row.filled().map(meaning).collect();
    let in_place = meanings[0] == Some(Meaning::User) || meanings.last() == Some(&Some(Meaning::Permission));
    let words = meanings.iter().flatten().count();
    let oddities =
        (0..row.len().min(COMPARED_COLUMNS)).filter(|&column| stands_out(row, column, headed.body)).count();
    if words + oddities >= 2 || in_place {
        if words < 2 && meanings[0] != Some(Meaning::User) {
            let advice = "pass --header to confirm that, or --no-header if it is data";
            report.warnings.push(format!("line {line} ({cells}) was taken for the header; {advice}"));
        }
        return Ok(headed);
    }
    if words + oddities == 1 && meanings.len() == 2 {
        bail!(
            "line {line} ({cells}) may be a header or data; pass --no-header if it is data, \
             or name the columns with --user and --permission"
        );
    }
    if words + oddities == 1 && options.expects_table() {
        bail!("line {line} ({cells}) may be a header or data; pass --header or --no-header");
    }
    if !row.filled().any(has_digit) {
        let advice = "pass --no-header to confirm that, or --header if it is the header";
        report.warnings.push(format!("line {line} ({cells}) was read as data; {advice}"));
    }
    Ok(headless)
}

/// Whether the options or familiar words point to a header among the rows.
pub(in crate::input) fn has_known_header(sample: &[Record], options: &Options) -> bool {
    named(sample, options).or_else(|| familiar(sample)).is_some_and(|at| !sample[at].is_remark())
}

/// Whether the rows are those of a matrix.
pub(in crate::input) fn is_matrix(sample: &[Record], options: &Options) -> bool {
    first_full(sample).is_some_and(|at| matrix::recognises(Start::headed(sample, at), options))
}

fn is_row(record: &Record) -> bool {
    record.filled().nth(1).is_some() && !record.is_remark() && !record.is_rule()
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
fn check_titles(sample: &[Record], at: usize, report: &mut Report) -> Result<()> {
    let Start { body, .. } = Start::headed(sample, at);
    let header = &sample[at];
    let is_wide = |row: &&Record| is_row(row) && row.filled().count() >= header.filled().count();
    let wide: Vec<_> =
        sample[..at].iter().filter(is_wide).filter(|row| !row.cell(0).ends_with(':')).collect();
    if wide.len() > WIDE_TITLES || wide.iter().any(|row| recurs(row, body)) {
        bail!(
            "line {} looks like a header, but the rows above it look like data; pass --no-header if all are \
             data, or name the columns with --user and --permission to skip those rows",
            header.line
        );
    }
    if let Some(row) = wide.last().filter(|row| row.line + 1 == header.line) {
        report
            .warnings
            .push(format!("line {} was skipped as a title, though it is as wide as the table", row.line));
    }
    Ok(())
}

/// Whether a cell of the row comes again in its column, other than in a copy of the whole row.
fn recurs(row: &Record, body: &[Record]) -> bool {
    let shares_a_cell =
        |other: &Record| row.cells().zip(other.cells()).any(|(a, b)| !a.is_empty() && alike(a, b));
    body.iter().any(|other| shares_a_cell(other) && !row.filled().eq(other.filled()))
}

/// Whether a cell that does not recur is unlike the cells below it: in its kinds of characters, or in that they do recur.
fn stands_out(row: &Record, column: usize, body: &[Record]) -> bool {
    let shape =
        |cell: &str| (has_digit(cell), cell.contains(char::is_alphabetic), cell.contains(['@', '\\', '=']));
    let cell = row.cell(column);
    let mut below: Vec<_> =
        body.iter().map(|row| row.cell(column)).filter(|other| !other.is_empty() && *other != cell).collect();
    let nearly_all = |count: usize| count * 10 >= body.len() * 9;
    if cell.is_empty() || below.len() < ROWS_FOR_SHAPE {
        return false;
    }
    below.sort_unstable();
    let recurring = below.chunk_by(|a, b| a == b).map(<[_]>::len).filter(|&count| count > 1).sum();
    nearly_all(below.iter().filter(|other| shape(other) != shape(cell)).count())
        || (below.len() >= ROWS_FOR_RECURRENCE && !has_digit(cell) && nearly_all(recurring))
}

fn has_digit(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit())
}
