//! Tables in outline form, where a name stands only on the first of its rows.

use foldhash::HashSet;

use super::headers::PairColumns;
use super::profile::share;
use super::view::TableView;
use crate::input::options::Doubt;
use crate::input::records::Record;
use crate::input::table::FillDown;

/// The share of empty cells from which a column may be in outline form. A few are more likely to be faults.
const EMPTY: f64 = 0.2;

/// Whether a column is filled in the table's first row, and in some rows is often empty and has no name twice.
fn is_outlined<'r>(view: TableView<'_>, rows: impl Iterator<Item = &'r Record>, column: usize) -> bool {
    let cells: Vec<_> = rows.map(|row| row.cell(column)).collect();
    let names: Vec<_> = cells.iter().filter(|cell| !cell.is_empty()).collect();
    let empty = cells.len() - names.len();
    empty > 1
        && share(empty, cells.len()) >= EMPTY
        && view.top.body.first().is_some_and(|first| !first.cell(column).is_empty())
        && names.iter().collect::<HashSet<_>>().len() == names.len()
}

/// A column in outline form, and those of some others that are filled only beside it, as a department is.
fn with_followers(lead: usize, others: impl Iterator<Item = usize>, rows: &[&Record]) -> Vec<usize> {
    let follows =
        |column: usize| rows.iter().all(|row| !row.cell(lead).is_empty() || row.cell(column).is_empty());
    [lead].into_iter().chain(others.filter(|&column| column != lead && follows(column))).collect()
}

/// The rows with the columns in outline form filled in.
pub(super) fn filled_in(view: TableView<'_>, rows: &[&Record], columns: &[usize]) -> Vec<Record> {
    let lead = columns.iter().copied().find(|&column| is_outlined(view, rows.iter().copied(), column));
    let mut fill =
        FillDown::new(lead.map_or(Vec::new(), |lead| with_followers(lead, columns.iter().copied(), rows)));
    let filled = |&row: &&Record| {
        let mut row = row.clone();
        fill.apply(&mut row);
        row
    };
    rows.iter().map(filled).collect()
}

/// The doubt, if the users or the permissions seem to be in outline form.
pub(super) fn doubt(view: TableView<'_>, pair: &PairColumns) -> Option<Doubt> {
    let TableView { options, columns, top, filter } = view;
    if !options.fill_down.is_empty() || options.user_columns.or(options.permission_columns).is_some() {
        return None;
    }
    let rows = || top.body.iter().filter(|row| !row.is_remark() && row.len() > 1);
    let is_empty = |row: &Record, side: &[usize]| side.iter().all(|&column| row.cell(column).is_empty());
    // Users without a permission are common too, but each of those has a single row.
    let users_repeat = || {
        let mut seen = HashSet::default();
        let again =
            |row: &Record| !seen.insert(row.cell(pair.user[0]).to_owned()) && is_empty(row, &pair.permission);
        rows().any(again)
    };
    let is_lead = |side: &[usize]| {
        side.iter().copied().find(|&column| {
            is_outlined(view, rows(), column)
                && rows().all(|row| row.cell(column).is_empty() == is_empty(row, side))
        })
    };
    let lead = is_lead(&pair.user).or_else(|| is_lead(&pair.permission).filter(|_| users_repeat()))?;

    let matters = |column: usize| {
        pair.user.contains(&column) || pair.permission.contains(&column) || filter.uses(column)
    };
    let filled = with_followers(
        lead,
        columns.used.iter().copied().filter(|&column| matters(column)),
        &rows().collect::<Vec<_>>(),
    );
    let as_it_is = columns.naming(options, &pair.user, &pair.permission);
    let fill_down = filled.into_iter().map(|column| columns.argument(column)).collect();
    let reason =
        format!("the column {} seems to have each name only on the first of its rows", columns.shown(lead));
    let doubt = Doubt::new(reason).offer(
        as_it_is.with(|options| options.fill_down = fill_down),
        "an empty cell repeats the name above it",
    );
    Some(doubt.offer(as_it_is, "rows with an empty cell are skipped"))
}
