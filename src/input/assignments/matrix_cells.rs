//! What the cells of a matrix mean, and which of its columns are which.

use anyhow::{Result, bail, ensure};
use foldhash::{HashMap, HashSet};

use crate::input::choice::TableView;
use crate::input::names::alike;
use crate::input::options::{Doubt, Format, Options};
use crate::input::table::vocabulary::Meaning;
use crate::input::table::{grid, mark};
use crate::wording::quoted;

/// The most columns that are offered as the one that names the rows.
const OFFERED_COLUMNS: usize = 4;

/// Whether a cell grants access; `None` if neither the options nor the known marks say.
#[inline]
pub(super) fn grants(cell: &str, options: &Options) -> Option<bool> {
    if options.marks.is_empty() {
        mark(cell).or(options.levels.then_some(true))
    } else {
        Some(options.marks.iter().any(|mark| alike(mark, cell)))
    }
}

/// The columns of a matrix that hold no marks.
pub(super) struct MatrixSide {
    /// Those that name a row. If there are none, the rows go by their numbers.
    pub(super) naming: Vec<usize>,
    /// Those that only describe it.
    pub(super) describing: Vec<usize>,
}

impl MatrixSide {
    pub(super) fn find(view: TableView<'_>) -> Result<Self> {
        let TableView { options, top, columns, filter } = view;
        let is_given = !(options.user.is_empty() && options.permission.is_empty());
        let starts_with_marks = || top.body.iter().all(|row| mark(row.cell(columns.used[0])).is_some());
        if !is_given && (grid::is_unnamed(top.body) || (!columns.has_header() && starts_with_marks())) {
            return Ok(Self { naming: Vec::new(), describing: Vec::new() });
        }
        let levels =
            if options.levels || !options.marks.is_empty() { shared_cells(view) } else { HashSet::default() };
        let is_mark = |cell: &str| {
            mark(cell).is_some()
                || levels.contains(cell)
                || options.marks.iter().any(|mark| alike(mark, cell))
        };
        let (mut textual, _) = grid::divide(columns, top.body, is_mark);
        let naming = naming_columns(view, &textual)?;
        textual.retain(|column| !naming.contains(column) && !filter.uses(*column));
        Ok(Self { naming, describing: textual })
    }
}

/// The cells that come in several columns and more than twice, as levels do and names do not.
fn shared_cells<'a>(view: TableView<'a>) -> HashSet<&'a str> {
    let mut places = HashMap::<&str, Vec<usize>>::default();
    for (column, cell) in view.top.body.iter().flat_map(|row| row.cells().enumerate()) {
        places.entry(cell).or_default().push(column);
    }
    places.retain(|_, columns| columns.len() > 2 && columns.iter().any(|&column| column != columns[0]));
    places.into_keys().collect()
}

/// The columns that name a row: as given, or else the only one that can.
fn naming_columns(view: TableView<'_>, textual: &[usize]) -> Result<Vec<usize>> {
    let TableView { options, columns, .. } = view;
    ensure!(
        options.user.is_empty() || options.permission.is_empty(),
        "a matrix takes --user if its rows are users, or --permission if they are permissions, not both"
    );
    if !options.user.is_empty() {
        return columns.find_all(&options.user, "--user");
    }
    if !options.permission.is_empty() {
        return columns.find_all(&options.permission, "--permission");
    }
    let as_matrix = options.with(|options| options.format = Format::Matrix);
    let users: Vec<_> =
        textual.iter().copied().filter(|&column| columns.meaning(column) == Some(Meaning::User)).collect();
    match *textual {
        [corner] if columns.meaning(corner) == Some(Meaning::Permission) => bail!(
            Doubt::new(format!("the corner of the matrix says {}", quoted(&columns.name(corner))))
                .offer(
                    columns.naming(&as_matrix, &[], &[corner]),
                    "its rows are permissions, and its columns users"
                )
                .offer(columns.naming(&as_matrix, &[corner], &[]), "its rows are users")
        ),
        [corner] => Ok(vec![corner]),
        _ if users.len() == 1 => Ok(users),
        [corner, ..] if users.is_empty() && columns.header.cell(corner).is_empty() => Ok(vec![corner]),
        _ => {
            let mut doubt = Doubt::new(format!(
                "it is not clear which column names the users; the columns are {}",
                columns.list()
            ));
            for &column in users.iter().chain(textual).take(OFFERED_COLUMNS) {
                doubt = doubt.offer(columns.naming(&as_matrix, &[column], &[]), "");
            }
            bail!(doubt)
        }
    }
}
