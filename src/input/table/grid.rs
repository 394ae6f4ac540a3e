//! Recognises a matrix by its cells, nearly all of which are marks.

use super::columns::Columns;
use super::marks::mark;
use super::top::TableTop;
use super::vocabulary::Meaning;
use crate::input::options::{Format, Options};
use crate::input::records::Record;

/// The fewest rows that show a column to describe the users, rather than to hold unknown marks.
const ROWS_FOR_DESCRIPTION: usize = 3;

/// The fewest columns of marks that outweigh a sign of another layout, in which marks may be mere flags.
const CONVINCING_COLUMNS: usize = 3;

/// Divides the columns into those that name or describe a row, of which there is one at least, and those of marks.
///
/// Text under a permission's name may be a kind of access, so a column of text describes only if it comes
/// before all marks, or if its header is a familiar word or missing.
pub(crate) fn divide(
    columns: &Columns,
    body: &[Record],
    is_mark: impl Fn(&str) -> bool,
) -> (Vec<usize>, Vec<usize>) {
    let mut counts = vec![(0, 0); columns.used.last().map_or(0, |last| last + 1)];
    for (cell, column) in
        body.iter().flat_map(|row| row.cells().zip(0..)).filter(|(cell, _)| !cell.is_empty())
    {
        if let Some((marks, words)) = counts.get_mut(column) {
            *if is_mark(cell) { marks } else { words } += 1;
        }
    }
    let (mut side, mut marked) = (Vec::new(), Vec::new());
    for &column in &columns.used {
        let (marks, words) = counts[column];
        let mostly_words = body.len() >= ROWS_FOR_DESCRIPTION && words * 2 > body.len();
        let familiar = || matches!(columns.meaning(column), Some(Meaning::User | Meaning::Vague));
        let describes = (mostly_words && (marked.is_empty() || columns.header.cell(column).is_empty()))
            || ((mostly_words || (words > 0 && marks == 0)) && familiar())
            || (side.is_empty() && marked.is_empty() && words > marks);
        if describes { &mut side } else { &mut marked }.push(column);
    }
    if side.is_empty() && !marked.is_empty() {
        side.push(marked.remove(0));
    }
    (side, marked)
}

/// Whether a table is a matrix: nearly all of its cells are marks, under headers that are not.
pub(crate) fn recognises(top: &TableTop<'_>, options: &Options) -> bool {
    if is_unnamed(top.body) && options.columns().next().is_none() {
        return true;
    }
    let columns = Columns::new(top);
    let (side, marked) = divide(&columns, top.body, |cell| mark(cell).is_some());
    let (side, marked) = (&side[..], &marked[..]);
    if marked.is_empty()
        || top.header.is_none()
        || options.expects_pairs()
        || !(options.user.is_empty() || options.permission.is_empty())
    {
        return false;
    }
    let cells = || {
        let cells = top.body.iter().flat_map(|row| row.cells().enumerate());
        cells
            .filter(|(column, cell)| !cell.is_empty() && side.binary_search(column).is_err())
            .map(|(_, cell)| cell)
    };
    let unknown = cells().filter(|cell| mark(cell).is_none()).count();
    if unknown * 10 > cells().count() || !cells().any(|cell| mark(cell) == Some(true)) {
        return false;
    }
    let any = |among: &[usize], wanted| among.iter().any(|&column| columns.meaning(column) == Some(wanted));
    let has_users =
        any(side, Meaning::User) || !options.user.is_empty() || columns.header.cell(side[0]).is_empty();
    let has_permissions = any(side, Meaning::Permission) || !options.permission.is_empty();
    let headed_by_marks = marked.iter().any(|&column| mark(columns.header.cell(column)).is_some());
    match side {
        [_] if marked.len() < CONVINCING_COLUMNS && any(marked, Meaning::Permission) => false,
        [_] => has_users || (marked.len() > 1 && !headed_by_marks),
        _ => has_users && !has_permissions && marked.len() >= CONVINCING_COLUMNS,
    }
}

/// Whether the rows are those of a matrix that has no names for them: every column is one of marks. A few other
/// cells do not change that, so that they are refused for what they are.
pub(crate) fn is_unnamed(rows: &[Record]) -> bool {
    let rows: Vec<_> = rows.iter().filter(|row| !row.is_remark()).collect();
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let has_marks =
        |column| 4 * rows.iter().filter(|row| mark(row.cell(column)).is_none()).count() <= rows.len();
    rows.len() >= ROWS_FOR_DESCRIPTION && width >= CONVINCING_COLUMNS && (0..width).all(has_marks)
}

/// Whether each row has its number before as many cells as a header of words has.
fn has_row_numbers(header: &Record, rows: &[Record]) -> bool {
    let is_numbered = |(row, number): (&Record, usize)| {
        row.extent() == header.len() + 1 && row.cell(0).parse() == Ok(number)
    };
    rows.len() >= ROWS_FOR_DESCRIPTION
        && header.cell(0).parse::<usize>().is_err()
        && rows.iter().zip(1..).all(is_numbered)
}

/// Whether a row is mostly marks, and does not number the columns as pandas does.
fn is_data(row: &Record) -> bool {
    let counts_from =
        |first: usize| row.cells().zip(first..).all(|(cell, number)| cell.parse() == Ok(number));
    let marks = row.filled().filter(|cell| mark(cell).is_some()).count();
    2 * marks > row.filled().count() && !counts_from(0) && !counts_from(1)
}

fn is_marks<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    cells.all(|cell| mark(cell).is_some())
}

/// The top of a table as a program writes it: a matrix with no names for its rows, or none at all, or a header
/// that lacks the cell above the rows' names, as R's does.
pub(super) fn unusual_top<'s>(rows: &'s [Record], options: &Options) -> Option<TableTop<'s>> {
    let (first, rest) = rows.split_first()?;
    if options.expects_pairs()
        || options.two_headers
        || !matches!(options.format, Format::Auto | Format::Matrix)
    {
        return None;
    }
    if is_data(first) && is_unnamed(rows) && !options.header {
        return Some(TableTop::headless(rows));
    }
    let is_named_row = |row: &Record| row.len() == first.len() + 1 && is_marks(row.cells().skip(1));
    let ends_in_a_mark = |row: &Record| row.extent() == row.len();
    let is_top = !is_marks(first.cells().skip(1)) || first.cells().all(|cell| cell.parse::<usize>().is_ok());
    let is_matrix = is_top && rest.iter().all(is_named_row) && rest.iter().any(ends_in_a_mark);
    if is_matrix || has_row_numbers(first, rest) {
        let header = Record::of(first.line, [""].into_iter().chain(first.cells()));
        return Some(TableTop { header: Some(header), ..TableTop::headed(rows, 0) });
    }
    (is_unnamed(rest) && options.columns().next().is_none()).then(|| TableTop::headed(rows, 0))
}
