//! Candidates for text whose lines have any number of names.

use foldhash::HashSet;

use super::headers::PairColumns;
use super::profile::is_number;
use super::view::TableView;
use crate::input::options::{Candidate, ColumnRange, Delimiter, Format, Options};
use crate::input::records::Record;

/// The readings in which a line is a list, the likeliest first.
pub(super) fn line_by_line(view: TableView<'_>, delimiter: Delimiter) -> Vec<Candidate> {
    let TableView { options, top, .. } = view;
    let reading =
        |format| options.with(|options| (options.format, options.delimiter) = (format, Some(delimiter)));
    let mut readings = Vec::new();
    let headers =
        if top.header.is_some() || starts_with_new_words(top.body) { [true, false] } else { [false, true] };
    for has_header in headers {
        let of_users = Options { header: has_header && !options.no_header, ..reading(Format::Rmp) };
        let of_permissions = of_users.with(|options| options.transpose ^= true);
        readings.push(Candidate::new(of_users, "each line is a user and that user's permissions"));
        readings.push(Candidate::new(of_permissions, "each line is a permission and its users"));
    }
    let transactions =
        Candidate::new(reading(Format::Transactions), "each line is the permissions of an unnamed user");
    let are_numbers = top.body.iter().all(|row| row.is_remark() || row.filled().all(is_number));
    readings.insert(if are_numbers { 0 } else { readings.len() }, transactions);
    readings
}

/// Whether no word of the first row comes again, as those of a header do not.
fn starts_with_new_words(rows: &[Record]) -> bool {
    let Some((first, rest)) = rows.split_first() else { return false };
    let words: HashSet<_> = first.filled().collect();
    !words.iter().any(|word| is_number(word))
        && !rest.iter().flat_map(Record::filled).any(|word| words.contains(word))
}

/// The readings under which a row may have more cells than the header.
pub(crate) fn ragged_readings(
    view: TableView<'_>,
    pair: Option<&PairColumns>,
    delimiter: Option<Delimiter>,
) -> Vec<Candidate> {
    let (TableView { options, columns, .. }, Some(pair), Some(delimiter)) = (view, pair, delimiter) else {
        return Vec::new();
    };
    let mut readings = Vec::new();
    let last = pair.user.iter().chain(&pair.permission).copied().max().unwrap_or(0);
    if columns.header.extent() > last + 1 {
        return readings;
    }
    let rest = Some(ColumnRange { first: last, last: None });
    if pair.user == [last] {
        let options = Options { user_columns: rest, ..columns.naming(options, &[], &pair.permission) };
        readings.push(Candidate::new(options, "each further cell is a user"));
    } else if pair.user == [0] && last == 1 && !options.expects_table() {
        readings.extend(line_by_line(view, delimiter).into_iter().take(2));
    } else if pair.permission == [last] {
        let options = Options { permission_columns: rest, ..columns.naming(options, &pair.user, &[]) };
        readings.push(Candidate::new(options, "each further cell is a permission"));
    }
    readings
}
