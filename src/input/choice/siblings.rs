//! Signs that a table of pairs is none, since several of its columns may hold access.

use super::headers::PairColumns;
use super::layouts;
use super::likeness::LikeColumns;
use super::profile::Profile;
use super::view::TableView;
use crate::input::options::Doubt;
use crate::input::records::Record;
use crate::input::table::mark;
use crate::input::table::vocabulary::Meaning;

/// The fewest like columns that are no coincidence, if their headers do not say that they belong together.
const MANY_COLUMNS: usize = 3;

/// The fewest rows that show two columns to be two lists of members.
const ROWS_FOR_MEMBERS: usize = 4;

/// The most other layouts that are proposed, so that the present reading is offered too.
const OTHER_LAYOUTS: usize = 3;

pub(super) fn doubt(view: TableView<'_>, pair: &PairColumns, rows: &[&Record]) -> Option<Doubt> {
    let (&[user], &[permission]) = (&pair.user[..], &pair.permission[..]) else { return None };
    let doubt = if view.columns.used.len() == 2 {
        two_lists(view)?
    } else {
        like_columns(view, [user, permission], rows)?
    };
    Some(doubt.offer(view.columns.naming(view.options, &[user], &[permission]), "each row is one pair"))
}

/// The doubt if two columns whose first row was taken for data may list the members of two groups.
fn two_lists(view: TableView<'_>) -> Option<Doubt> {
    let TableView { options, columns, top, .. } = view;
    if columns.has_header() || options.no_header || top.body.len() < ROWS_FOR_MEMBERS {
        return None;
    }
    let like = LikeColumns::find(columns, &top.body.iter().collect::<Vec<_>>())?;
    let doubt = Doubt::new("both of its columns hold the same names, and neither has one twice");
    layouts::lists_members(view, Some(&like)).then(|| doubt.offer_all(layouts::members(options)))
}

/// The doubt if one chosen column names each row once, beside several columns that may all hold access.
fn like_columns(view: TableView<'_>, chosen: [usize; 2], rows: &[&Record]) -> Option<Doubt> {
    let (columns, profile) = (view.columns, Profile::new(rows, chosen));
    let sides: Vec<_> = chosen.into_iter().filter(|&side| profile.is_unique(&[side])).collect();
    if sides.is_empty() {
        return None;
    }
    let like = LikeColumns::find(columns, rows)?;
    let side = sides.into_iter().find(|side| !like.columns.contains(side))?;
    let has_chosen = chosen.iter().any(|column| like.columns.contains(column));
    let is_many = like.columns.len() >= MANY_COLUMNS;
    let are_marks = like.values.iter().all(|value| mark(value).is_some())
        && like.columns.iter().all(|&column| columns.meaning(column) != Some(Meaning::Status));
    let is_matrix = like.repeat_in_rows && is_many && (are_marks || (has_chosen && !like.are_numbered));
    let is_spread = has_chosen && (is_many || like.are_numbered);
    let candidates = match (is_matrix, is_spread) {
        (true, _) => layouts::matrices(view, &like, side, false),
        (false, true) => layouts::spreads(view, &like, side).into(),
        (false, false) => return None,
    };
    let [first, last] = [0, like.columns.len() - 1].map(|at| columns.shown(like.columns[at]));
    let doubt = Doubt::new(format!("the columns from {first} to {last} may all hold access"));
    Some(doubt.offer_all(candidates.into_iter().take(OTHER_LAYOUTS)))
}
