//! Finds columns that hold the same kind of thing, such as `Group1`, `Group2` and `Group3`.

use foldhash::{HashMap, HashSet};

use super::profile::share;
use crate::input::names::is_time;
use crate::input::options::ColumnRange;
use crate::input::records::Record;
use crate::input::table::Columns;

/// Neighbouring columns that draw on the same values, or whose headers differ only by a number.
pub(super) struct LikeColumns<'r> {
    pub(super) columns: Vec<usize>,
    /// Their distinct cells, the most frequent first.
    pub(super) values: Vec<&'r str>,
    /// Whether some row has a value twice. Marks and levels come twice, and names do not.
    pub(super) repeat_in_rows: bool,
    pub(super) are_numbered: bool,
}

impl<'r> LikeColumns<'r> {
    /// The longest run of two or more such columns.
    pub(super) fn find(columns: &Columns, rows: &[&'r Record]) -> Option<Self> {
        let runs = numbered_runs(columns).into_iter().map(|run| (run, true));
        let runs = runs.chain(sharing_runs(columns, rows).into_iter().map(|run| (run, false)));
        let (run, are_numbered) = runs.max_by_key(|(run, are_numbered)| (run.len(), *are_numbered))?;
        let (mut counts, mut repeat_in_rows) = (HashMap::<&str, usize>::default(), false);
        for row in rows {
            let mut seen = HashSet::default();
            for cell in run.iter().map(|&column| row.cell(column)).filter(|cell| !cell.is_empty()) {
                *counts.entry(cell).or_default() += 1;
                repeat_in_rows |= !seen.insert(cell);
            }
        }
        let mut values: Vec<_> = counts.keys().copied().collect();
        values.sort_unstable_by_key(|value| (std::cmp::Reverse(counts[value]), *value));
        (run.len() > 1 && !values.is_empty()).then_some(Self {
            columns: run,
            values,
            repeat_in_rows,
            are_numbered,
        })
    }

    /// The columns as an option takes them. At the table's edge the range is open, for rows that are longer.
    pub(super) fn range(&self, all: &Columns) -> ColumnRange {
        let last = self.columns.last().filter(|last| Some(*last) != all.used.last());
        ColumnRange { first: self.columns[0], last: last.copied() }
    }
}

/// The runs of headers such as `Role`, `Role 2`, `Role 3`. A column without a header continues the run before it.
fn numbered_runs(columns: &Columns) -> Vec<Vec<usize>> {
    let stem = |column| columns.header.cell(column).trim_end_matches(|c: char| !c.is_alphabetic());
    let mut runs: Vec<Vec<usize>> = Vec::new();
    for &column in &columns.used {
        match runs.last_mut() {
            Some(run) if !stem(run[0]).is_empty() && [stem(run[0]), ""].contains(&stem(column)) => {
                run.push(column)
            }
            _ => runs.push(vec![column]),
        }
    }
    runs
}

/// The runs of columns that each have much of their content in common with other columns, or none at all.
fn sharing_runs(columns: &Columns, rows: &[&Record]) -> Vec<Vec<usize>> {
    /// The share of a column's cells that must be found elsewhere.
    const SHARED: f64 = 0.1;
    // For each value, a column that has it, and whether another has it too.
    let mut homes = HashMap::<&str, (usize, bool)>::default();
    for (column, cell) in rows.iter().flat_map(|row| row.cells().enumerate()) {
        let (home, is_shared) = homes.entry(cell).or_insert((column, false));
        *is_shared |= *home != column;
    }
    let shares = |&column: &usize| {
        let cells = rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        let Some(first) = cells.clone().next() else { return true };
        // In sorted lists, the first column may have only what everybody holds, which no other column has.
        let leads_lists = columns.header.cell(column).is_empty() && cells.clone().all(|cell| cell == first);
        leads_lists
            || !is_time(first)
                && share(cells.clone().filter(|cell| homes[cell].1).count(), cells.count()) >= SHARED
    };
    columns.used.split(|column| !shares(column)).map(<[_]>::to_vec).collect()
}
