//! Tells lines that list a user's permissions from the rows of a table, when blanks or tabs separate both.

use std::collections::{HashMap, HashSet};

use super::Sample;
use crate::input::record::Record;
use crate::input::table::names_users;
use crate::input::text::Delimiter;

/// Whether the lines are those of a benchmark: `u1 p4 p7`, with one prefix for all permissions, or `1 4`.
pub(super) fn are_numbered(data: &[&str]) -> bool {
    let mut prefix = None;
    let is_numbered = |line: &&str| {
        let mut words = line.split_ascii_whitespace();
        let user = words.next().unwrap_or_default();
        !user.contains([',', ';', '|', '"'])
            && words.enumerate().all(|(position, word)| {
                let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
                // A longer line of bare numbers could as well be a transaction, or a row of a matrix.
                let plausible = if stem.is_empty() {
                    position == 0 && user.bytes().all(|byte| byte.is_ascii_digit())
                } else {
                    !stem.contains([',', ';', '|'])
                };
                plausible && stem.len() < word.len() && *prefix.get_or_insert(stem.to_owned()) == stem
            })
    };
    data.iter().all(is_numbered) && prefix.is_some()
}

/// Tabs, commas or semicolons if they alone separate the words, so that a name may have spaces; otherwise any blanks.
pub(super) fn delimiter(text: &str, data: &[&str]) -> Delimiter {
    if data.iter().any(|line| line.contains('\t')) {
        let indented = text.split(['\n', '\r']).any(|line| line.starts_with('\t') && !line.trim().is_empty());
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
pub(super) fn are_lists(sample: &Sample) -> bool {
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
        && !starts_with_header(&rows, sample.delimiter)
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
    (names_users(first.cell(0)) && first.filled().all(is_heading))
        || (first.filled().all(is_heading)
            && rest.iter().all(|row| row.extent() <= first.len())
            && same_width >= needed.max(rest.len() / 2))
}
