//! Tells lines that list a user's permissions from the rows of a table, when blanks or tabs separate both.

use std::collections::{HashMap, HashSet};

use super::delimiter::Sample;
use crate::input::options::Delimiter;
use crate::input::records::Record;
use crate::input::table::vocabulary::names_users;
use crate::input::text::split_lines;

/// The fewest rows that show a pattern among their words.
const ROWS_FOR_COLUMNS: usize = 5;

/// Whether the lines are those of a benchmark: `u1 p4 p7`, with one prefix for all permissions, or `1 4`.
pub(crate) fn are_numbered(data: &[&str]) -> bool {
    let mut prefix = None;
    let is_numbered = data.iter().all(|line| {
        let mut words = line.split_ascii_whitespace();
        let user = words.next().unwrap_or_default();
        !user.contains([',', ';', '|', '"'])
            && words.enumerate().all(|(position, word)| {
                let stem =
                    &word[..word.bytes().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |last| last + 1)];
                // A longer line of bare numbers could as well be a transaction, or a row of a matrix.
                let plausible = if stem.is_empty() {
                    position == 0 && user.bytes().all(|byte| byte.is_ascii_digit())
                } else {
                    !stem.bytes().any(|byte| b",;|".contains(&byte))
                };
                plausible && stem.len() < word.len() && prefix.get_or_insert(stem).bytes().eq(stem.bytes())
            })
    });
    is_numbered && prefix.is_some()
}

/// Tabs, commas or semicolons if they alone separate the words, so that a name may have spaces; otherwise any blanks.
pub(crate) fn delimiter(text: &str, data: &[&str]) -> Delimiter {
    if data.iter().any(|line| line.contains('\t')) {
        let indented = split_lines(text).any(|line| line.starts_with('\t') && !line.trim().is_empty());
        let spaced = data.iter().any(|line| line.contains(' ')) && are_numbered(data);
        return if indented || spaced { Delimiter::BLANKS } else { Delimiter::TAB };
    }
    let separates = |delimiter: &Delimiter| {
        let mut splits = data.iter().map(|line| (line, line.split_once(delimiter.as_char())));
        splits.clone().all(|(line, split)| split.is_some() || !line.contains(' '))
            && splits.any(|(_, split)| split.is_some_and(|(user, _)| !user.contains([' ', '"'])))
    };
    [Delimiter::SEMICOLON, Delimiter::COMMA].into_iter().find(separates).unwrap_or(Delimiter::BLANKS)
}

/// Whether rows of more than two cells each list one user's permissions.
pub(crate) fn are_lists(sample: &Sample) -> bool {
    let rows: Vec<_> = sample.rows.iter().filter(|row| !row.cell(0).starts_with('#')).collect();
    let has_gaps = rows.iter().any(|row| row.filled().count() < row.extent());
    if has_gaps || rows.iter().all(|row| row.extent() <= 2) {
        return false;
    }
    let mut row_of = HashMap::new();
    let user_repeats = rows
        .iter()
        .any(|row| row_of.insert(row.cell(0), row).is_some_and(|earlier| !earlier.filled().eq(row.filled())));
    !user_repeats
        && !rows.iter().all(|row| is_transaction(row))
        && !starts_with_header(&rows, sample.delimiter())
        && !are_columns(&rows)
        && (sample.delimiter() == Delimiter::TAB || names_recur(&rows))
}

/// Whether the rows have one length and each word keeps to one position, or the first words come again elsewhere.
/// Permissions in lists change their positions, and are no users.
fn are_columns(rows: &[&Record]) -> bool {
    let mut position_of = HashMap::new();
    let later_words = rows.iter().flat_map(|row| row.cells().enumerate().skip(1));
    let keep_their_positions =
        later_words.clone().all(|(at, word)| *position_of.entry(word).or_insert(at) == at);
    let is_even = rows.len() >= ROWS_FOR_COLUMNS && rows.iter().all(|row| row.len() == rows[0].len());
    let later: HashSet<_> = later_words.map(|(_, word)| word).collect();
    let is_name = |word: &str| word.parse::<u64>().is_err();
    let users_among_them =
        rows.iter().filter(|row| is_name(row.cell(0)) && later.contains(row.cell(0))).count();
    (is_even && keep_their_positions) || 2 * users_among_them > rows.len()
}

/// Whether users share permissions, as they do in any access data. In other text, spaces separate words that
/// mostly come once, or twice in a line.
fn names_recur(rows: &[&Record]) -> bool {
    let (mut seen, mut words, mut again, mut stutters) = (HashSet::new(), 0, 0, 0);
    for row in rows {
        let distinct: HashSet<_> = row.filled().skip(1).collect();
        stutters += usize::from(distinct.len() + 1 < row.filled().count());
        words += distinct.len();
        again += distinct.into_iter().filter(|word| !seen.insert(*word)).count();
    }
    (rows.len() < ROWS_FOR_COLUMNS || again * 10 >= words) && stutters * 4 <= rows.len()
}

/// Whether a row is all numbers, in rising order from the first on.
fn is_transaction(row: &Record) -> bool {
    row.filled()
        .map(|cell| cell.parse::<u64>().ok())
        .collect::<Option<Vec<_>>>()
        .is_some_and(|items| items.is_sorted())
}

/// Whether the first row could head the others: it is as wide as any, and its words are found nowhere else.
fn starts_with_header(rows: &[&Record], delimiter: Delimiter) -> bool {
    let Some(at) = rows.iter().position(|row| row.extent() > 1) else { return false };
    let (first, rest) = (rows[at], &rows[at + 1..]);
    let others: HashSet<_> = rest.iter().flat_map(|row| row.filled()).collect();
    let is_heading =
        |cell: &str| cell.len() > 1 && !cell.contains(|c: char| c.is_ascii_digit()) && !others.contains(cell);
    let same_width = rest.iter().filter(|row| row.len() == first.len()).count();
    // Tables with spaces between their cells are rare, so it takes more rows to suspect one.
    let needed = if delimiter == Delimiter::TAB { 1 } else { 5 };
    // As in `Group1 Group2 Group3`.
    let counts_up =
        |(cell, number): (&str, usize)| cell.ends_with(&number.to_string()) && !others.contains(cell);
    let last = first.cell(first.extent() - 1);
    let numbered = last.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().unwrap_or(0);
    let is_numbered = (2..first.extent()).contains(&numbered)
        && is_heading(first.cell(0))
        && first.cells().skip(first.extent() - numbered).take(numbered).zip(1..).all(counts_up);
    is_numbered
        || (names_users(first.cell(0)) && first.filled().all(is_heading))
        || (first.filled().all(is_heading)
            && rest.iter().all(|row| row.extent() <= first.len())
            && same_width >= needed.max(rest.len() / 2))
}
