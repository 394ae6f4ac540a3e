//! Candidates for tables that have no one column of permissions: matrices, and names spread over many columns.

use foldhash::HashSet;

use super::likeness::LikeColumns;
use super::profile::{NEARLY_ALL, is_number, share};
use super::view::TableView;
use crate::input::names::is_time;
use crate::input::options::{Candidate, Format, Options};
use crate::input::records::Record;
use crate::input::table::mark;
use crate::input::table::vocabulary::Meaning;
use crate::wording::{quoted, quoted_list};

/// The most kinds of cell in a matrix. Columns with more hold names.
const MOST_LEVELS: usize = 12;

/// The layouts that the rows suggest, the likeliest first.
pub(super) fn candidates(
    view: TableView<'_>,
    like: Option<&LikeColumns<'_>>,
    rows: &[&Record],
) -> Vec<Candidate> {
    if lists_members(view, like) {
        return members(view.options).into();
    }
    let Some(like) = like else { return Vec::new() };
    let Some(side) = naming_column(view, like, rows) else { return Vec::new() };
    let lower_header = view.top.body.first().map_or(0, |row| row.filled().count());
    let header = &view.columns.header;
    let has_repeats = like.columns.iter().map(|&column| header.cell(column)).collect::<HashSet<_>>().len()
        < like.columns.len();
    // The cells of a second header row are no levels.
    let allowance = if has_repeats { lower_header } else { 0 };
    if view.columns.has_header() && like.repeat_in_rows && like.values.len() <= MOST_LEVELS + allowance {
        matrices(view, like, side, has_repeats)
    } else {
        spreads(view, like, side).into()
    }
}

/// Whether each column is a list of its own: filled from the top, without repeats, and unlike a table's columns
/// either of another length than the others or with their names.
pub(super) fn lists_members(view: TableView<'_>, like: Option<&LikeColumns<'_>>) -> bool {
    let (used, body) = (&view.columns.used, view.top.body);
    let mut lengths = HashSet::default();
    for &column in used {
        let cells: Vec<_> = body.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).collect();
        let is_packed = body[..cells.len()].iter().all(|row| !row.cell(column).is_empty());
        if !is_packed || share(cells.iter().collect::<HashSet<_>>().len().max(1), cells.len()) < NEARLY_ALL {
            return false;
        }
        lengths.insert(cells.len());
    }
    let has_users = used.iter().any(|&column| view.columns.meaning(column) == Some(Meaning::User));
    let is_ragged = lengths.len() > 1 && !has_users;
    let shares_names = |like: &LikeColumns<'_>| {
        like.columns.len() == used.len() && !like.values.iter().all(|value| is_number(value))
    };
    is_ragged || like.is_some_and(shares_names)
}

pub(super) fn members(options: &Options) -> [Candidate; 2] {
    let options = options.with(|options| options.format = Format::Members);
    let transposed = options.with(|options| options.transpose ^= true);
    [
        Candidate::new(options, "each column lists the users of a permission"),
        Candidate::new(transposed, "each column lists the permissions of a user"),
    ]
}

/// The column that names each row once: the one that the options give, a familiar one, or the first with words.
fn naming_column(view: TableView<'_>, like: &LikeColumns<'_>, rows: &[&Record]) -> Option<usize> {
    let TableView { options, columns, .. } = view;
    if let Some(given) = options.user.first().or(options.permission.first()) {
        return columns.find(given, "").ok().filter(|column| !like.columns.contains(column));
    }
    let cells = |column| rows.iter().map(move |row| row.cell(column));
    let is_unique =
        |&column: &usize| share(cells(column).collect::<HashSet<_>>().len(), rows.len()) >= NEARLY_ALL;
    let outside = columns.used.iter().copied().filter(|column| like.columns.binary_search(column).is_err());
    outside.filter(is_unique).min_by_key(|&column| {
        let is_familiar = matches!(columns.meaning(column), Some(Meaning::User | Meaning::Permission));
        (!is_familiar, cells(column).any(is_time), cells(column).all(is_number))
    })
}

/// A name in each cell: the permissions of the row's user, or the users of its permission.
pub(super) fn spreads(view: TableView<'_>, like: &LikeColumns<'_>, side: usize) -> [Candidate; 2] {
    let TableView { options, columns, .. } = view;
    let (mut of_user, mut of_permission) =
        (columns.naming(options, &[side], &[]), columns.naming(options, &[], &[side]));
    of_user.permission_columns = Some(like.range(columns));
    of_permission.user_columns = Some(like.range(columns));
    let mut spreads = [
        Candidate::new(of_user, "each of those columns holds a permission"),
        Candidate::new(of_permission, "each of those columns holds a user"),
    ];
    if columns.meaning(side) == Some(Meaning::Permission) || !options.permission.is_empty() {
        spreads.reverse();
    }
    spreads
}

/// A mark or a level in each cell. Which unknown cells grant access, only the user can say.
pub(super) fn matrices(
    view: TableView<'_>,
    like: &LikeColumns<'_>,
    side: usize,
    has_two_headers: bool,
) -> Vec<Candidate> {
    let TableView { options, columns, .. } = view;
    let mut base = if columns.meaning(side) == Some(Meaning::Permission) || !options.permission.is_empty() {
        columns.naming(options, &[], &[side])
    } else {
        columns.naming(options, &[side], &[])
    };
    (base.format, base.two_headers) = (Format::Matrix, has_two_headers);
    let heads = |value: &str| {
        has_two_headers && view.top.body.iter().take(1).any(|row| row.cells().any(|cell| cell == value))
    };
    let held: Vec<_> =
        like.values.iter().copied().filter(|value| mark(value) != Some(false) && !heads(value)).collect();
    let marking = |marks: &[&str], levels: bool| {
        let gist = format!("access is marked by {}", quoted_list(marks));
        let marks = marks.iter().map(|&mark| mark.to_owned()).collect();
        Candidate::new(Options { marks, levels, ..base.clone() }, gist)
    };
    let levels = |example| {
        let gist = format!("a cell such as {} is part of the permission", quoted(example));
        Candidate::new(base.with(|options| options.levels = true), gist)
    };
    let is_denial = |row: &Record| like.columns.iter().any(|&column| mark(row.cell(column)) == Some(false));
    let shows_denial = view.top.body.iter().any(is_denial);
    match held[..] {
        _ if held.iter().all(|value| mark(value).is_some()) => {
            let transposed =
                Options { user: base.permission.clone(), permission: base.user.clone(), ..base.clone() };
            vec![
                Candidate::new(base.clone(), "a matrix"),
                Candidate::new(transposed, "a matrix, the other way round"),
            ]
        }
        [only] => vec![marking(&[only], false)],
        [frequent, rare] if !shows_denial => {
            vec![marking(&[rare], false), marking(&[frequent], false), levels(rare)]
        }
        [_, example, ..] if !shows_denial => {
            vec![marking(&held[1..], true), levels(example), marking(&held[1..], false)]
        }
        [frequent, rare] => vec![
            levels(frequent),
            marking(&held, false),
            marking(&[rare], false),
            marking(&[frequent], false),
        ],
        _ => vec![levels(held[0]), marking(&held, false)],
    }
}
