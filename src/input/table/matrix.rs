//! Tables with users down the side, permissions across the top, and a mark where a user holds one.

use std::collections::HashMap;

use anyhow::{Result, bail, ensure};

use super::columns::{Columns, name_in};
use super::filter::Filter;
use super::header::Start;
use super::vocabulary::{Meaning, mark};
use crate::input::collector::Collector;
use crate::input::options::Options;
use crate::input::record::Record;
use crate::input::report::{Report, Skip, quoted, quoted_list};

/// The fewest rows that show a column to describe the users, rather than to hold unknown marks.
const ROWS_FOR_DESCRIPTION: usize = 3;

/// The fewest columns of marks that outweigh a sign of another layout, in which marks may be mere flags.
const CONVINCING_COLUMNS: usize = 3;

/// Divides the columns into those that name or describe a row, of which there is one at least, and those of marks.
///
/// Text under a permission's name may be a kind of access, so a column of text describes only if it comes
/// before all marks, or if its header is a familiar word or missing.
fn divide(columns: &Columns, body: &[Record]) -> (Vec<usize>, Vec<usize>) {
    let mut counts = vec![(0, 0); columns.used.last().map_or(0, |last| last + 1)];
    for (cell, column) in
        body.iter().flat_map(|row| row.cells().zip(0..)).filter(|(cell, _)| !cell.is_empty())
    {
        if let Some((marks, words)) = counts.get_mut(column) {
            *if mark(cell).is_some() { marks } else { words } += 1;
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
pub(super) fn recognises(start: Start<'_>, options: &Options) -> bool {
    let columns = Columns::new(start);
    let (side, marked) = divide(&columns, start.body);
    let (side, marked) = (&side[..], &marked[..]);
    if marked.is_empty()
        || options.split.is_some()
        || !(options.user.is_empty() || options.permission.is_empty())
    {
        return false;
    }
    let cells = || {
        let cells = start.body.iter().flat_map(|row| row.cells().enumerate());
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

/// Reads the rows of a matrix.
pub(super) struct Marks {
    /// The columns that name a row.
    side: Vec<usize>,
    /// Whether each column is one of the side's, or is otherwise no column of marks.
    passed_over: Vec<bool>,
    /// Whether the rows are permissions and the columns users.
    transposed: bool,
    header: Record,
    key: String,
    held: Vec<usize>,
}

impl Marks {
    pub(super) fn new(
        columns: &Columns,
        body: &[Record],
        filter: &Filter,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self> {
        ensure!(!options.no_header, "a matrix needs a header that names its permissions; drop --no-header");
        ensure!(options.split.is_none(), "a matrix has no lists in its cells; drop --split");
        let transposed = !options.permission.is_empty();
        let (textual, _) = divide(columns, body);
        let side = side(columns, &textual, options)?;
        ensure!(
            body.len() < ROWS_FOR_DESCRIPTION || body.iter().any(|row| mark(row.cell(side[0])).is_none()),
            "no column names the rows of the matrix; add one, or pass --user"
        );
        let describes = |column: &usize| !side.contains(column) && !filter.uses(*column);
        let described: Vec<_> = textual.iter().copied().filter(describes).collect();
        let is_passed_over = |column| textual.binary_search(&column).is_ok() || !describes(&column);
        let passed_over: Vec<_> = (0..=columns.used[columns.used.len() - 1]).map(is_passed_over).collect();

        let mut seen = HashMap::new();
        for (column, name) in columns.header.cells().enumerate() {
            if let (false, Some(earlier)) =
                (name.is_empty() || passed_over[column], seen.insert(name, column))
            {
                let (name, first, second) = (quoted(name), earlier + 1, column + 1);
                bail!(
                    "columns {first} and {second} are both named {name}; give each a name of its own in one header row"
                );
            }
        }
        report.unused_columns = columns.names(&described);
        if !described.is_empty() {
            let names = quoted_list(&report.unused_columns);
            report
                .warnings
                .push(format!("these columns hold text rather than marks, and grant nothing: {names}"));
        }
        *if transposed { &mut report.permission_columns } else { &mut report.user_columns } =
            columns.names(&side);
        Ok(Self {
            side,
            passed_over,
            transposed,
            header: columns.header.clone(),
            key: String::new(),
            held: Vec::new(),
        })
    }

    /// Adds the assignments of a row, or says why it has none.
    pub(super) fn read(&mut self, row: &Record, collector: &mut Collector) -> Result<Option<Skip>> {
        self.held.clear();
        for (column, cell) in row.cells().enumerate() {
            let mark = mark(cell);
            if mark == Some(false) || self.passed_over.get(column) == Some(&true) {
                continue;
            }
            let (line, header) = (row.line, self.header.cell(column));
            ensure!(
                !header.is_empty(),
                "line {line} has {} in column {}, which has no header",
                quoted(cell),
                column + 1
            );
            ensure!(
                mark.is_some(),
                "line {line} has {} under {}, which is no mark; write X, 1, yes or true for access, \
                 and nothing, 0, no or false for none, or remove that row or column",
                quoted(cell),
                quoted(header)
            );
            self.held.push(column);
        }
        let name = name_in(row, &self.side, &mut self.key);
        let mut across = self.held.iter().map(|&column| self.header.cell(column));
        if self.held.is_empty() {
            return Ok(Some(Skip::NoPermission));
        } else if name.is_empty() {
            return Ok(Some(Skip::NoUser));
        } else if self.transposed {
            across.try_for_each(|user| collector.add_all(user, [name]))?;
        } else {
            collector.add_all(name, across)?;
        }
        Ok(None)
    }
}

/// The columns that name a row: as given, or else the only one that can.
fn side(columns: &Columns, textual: &[usize], options: &Options) -> Result<Vec<usize>> {
    let users: Vec<_> =
        textual.iter().copied().filter(|&column| columns.meaning(column) == Some(Meaning::User)).collect();
    match (&options.user[..], &options.permission[..], textual) {
        ([], [], &[corner]) if columns.meaning(corner) == Some(Meaning::Permission) => bail!(
            "the corner of the matrix says {}; pass --permission {1} if its rows are permissions and its columns \
             users, or --user {1} if its rows are users",
            quoted(&columns.name(corner)),
            columns.argument(corner)
        ),
        ([], [], &[corner]) => Ok(vec![corner]),
        ([], [], _) if users.len() == 1 => Ok(users),
        ([], [], &[corner, ..]) if users.is_empty() && columns.header.cell(corner).is_empty() => {
            Ok(vec![corner])
        }
        ([], [], _) => {
            bail!("pass --user to say which column names the users; the columns are {}", columns.list())
        }
        (user, [], _) => columns.find_all(user, "--user"),
        ([], permission, _) => columns.find_all(permission, "--permission"),
        _ => bail!(
            "a matrix takes --user if its rows are users, or --permission if they are permissions, not both"
        ),
    }
}
