//! A set cover in the course of being solved.
//!
//! Each is a whole instance of its own, so that any thread can take it up. Rows of demand 1 define it.
//! Rows of higher demand are cuts: every cover meets them anyway, so they can be dropped or ignored.

use std::convert::identity;

use super::cut_book::CutBook;
use crate::base::Numbering;
use crate::exact::master::{Duals, Master};
use crate::exact::proof_log::ProofLog;
use crate::run::Budget;

#[derive(Clone)]
pub(crate) struct SetCover {
    pub(crate) master: Master,
    /// For each column, its number in the instance first posed.
    pub(super) names: Vec<u32>,
    /// The names of the columns that are in the cover already.
    pub(super) chosen: Vec<u32>,
    pub(super) depth: usize,
    /// Whether only its cuts have changed since it was last reduced.
    pub(super) is_reduced: bool,
    /// It is there if a proof is wanted.
    pub(crate) log: Option<ProofLog>,
    /// It is there during the rounds of cuts at a root.
    pub(crate) book: Option<CutBook>,
}

/// What becomes of a column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Kept,
    Chosen,
    Dropped,
}

impl SetCover {
    pub(crate) fn new(master: Master) -> Self {
        Self {
            names: (0..master.columns.len() as u32).collect(),
            master,
            chosen: Vec::new(),
            depth: 0,
            is_reduced: false,
            log: None,
            book: None,
        }
    }

    /// About the value of the fractional cover, with the chosen columns.
    pub(crate) fn estimate(&self) -> f64 {
        self.chosen.len() as f64 + self.master.estimate()
    }

    /// The names of the chosen columns and of some more.
    pub(crate) fn with_chosen(&self, columns: &[usize]) -> Vec<u32> {
        self.chosen.iter().copied().chain(columns.iter().map(|&column| self.names[column])).collect()
    }

    pub(super) fn column_count(&self) -> usize {
        self.names.len()
    }

    /// Becomes what is left once columns have met their fates, and rows that fail a test have gone.
    pub(super) fn restrict(&mut self, fates: &[Fate], keep_row: impl Fn(usize) -> bool, budget: &mut Budget) {
        let (left, rows) = self.restricted(fates, keep_row, budget);
        self.book.iter_mut().for_each(|book| book.keep_rows(rows.kept()));
        *self = Self { book: self.book.take(), ..left };
    }

    /// A new node that has what [`Self::restrict`] would leave, and the rows that it has kept.
    pub(super) fn restricted(
        &self,
        fates: &[Fate],
        keep_row: impl Fn(usize) -> bool,
        budget: &mut Budget,
    ) -> (Self, Numbering) {
        let named = |fate| {
            self.names.iter().zip(fates).filter(move |(_, other)| **other == fate).map(|(&name, _)| name)
        };
        let ((master, rows), mut log) =
            (master_left(&self.master, fates, keep_row, budget), self.log.clone());
        log.iter_mut().for_each(|log| log.keep_rows(rows.kept()));
        let left = Self {
            master,
            log,
            book: None,
            names: named(Fate::Kept).collect(),
            chosen: self.chosen.iter().copied().chain(named(Fate::Chosen)).collect(),
            depth: self.depth,
            is_reduced: false,
        };
        (left, rows)
    }

    /// Notes that these weights prove so many roles, with those that are chosen.
    pub(super) fn note_bound(&mut self, bound: usize, weights: impl IntoIterator<Item = (usize, u64)>) {
        if let Some(log) = &mut self.log {
            log.note_bound(bound, weights);
        }
    }

    /// Reduced-cost fixing: drops the columns that no cover of at most `target` has, if they are at least so many.
    pub(super) fn fix(&mut self, duals: &Duals, target: usize, fewest: usize, budget: &mut Budget) -> bool {
        let least = duals.least_load(target - self.chosen.len());
        let fates: Vec<_> =
            duals.loads.iter().map(|&load| if load < least { Fate::Dropped } else { Fate::Kept }).collect();
        let pays = fates.iter().filter(|&&fate| fate == Fate::Dropped).count() >= fewest.max(1);
        if pays {
            self.log.iter_mut().for_each(|log| log.filter("fix", least, &duals.weights));
            self.restrict(&fates, |_| true, budget);
        }
        pays
    }
}

/// A copy of a master with only the rows that pass a test.
pub(crate) fn with_rows(master: &Master, keep: impl Fn(usize) -> bool, budget: &mut Budget) -> Master {
    master_left(master, &vec![Fate::Kept; master.columns.len()], keep, budget).0
}

/// The master that is left, and the rows that it has.
fn master_left(
    master: &Master,
    fates: &[Fate],
    keep_row: impl Fn(usize) -> bool,
    budget: &mut Budget,
) -> (Master, Numbering) {
    let with_fate = |fate| (0..fates.len()).filter(move |&column| fates[column] == fate);
    let mut demands = master.demands.clone();
    for &row in with_fate(Fate::Chosen).flat_map(|column| &master.columns[column]) {
        demands[row as usize] = demands[row as usize].saturating_sub(1);
    }
    let rows = Numbering::filtered(demands.len(), |row| demands[row] > 0 && keep_row(row));
    let kept = with_fate(Fate::Kept).map(|column| &master.columns[column]);
    budget.spend(kept.clone().map(|column| 10 + 4 * column.len()).sum());
    let mut columns = rows.cut(kept, identity, identity);
    let is_any_lowered = rows.kept().any(|row| demands[row] < master.demands[row]);
    let demands = Vec::from_iter(rows.kept().map(|row| demands[row]));
    if is_any_lowered {
        columns.retain(|earlier, row| !meets_demand(earlier, row, demands[row as usize]));
    }
    let primal = with_fate(Fate::Kept).map(|column| master.primal[column]).collect();
    let dual = rows.kept().map(|row| master.dual[row]).collect();
    (master.successor(columns, demands, primal, dual), rows)
}

/// Whether the start of a column ends with a row as often as that demands. A higher coefficient would meet it no better.
fn meets_demand(start: &[u32], row: u32, demand: u32) -> bool {
    start.len().checked_sub(demand as usize).is_some_and(|first| start[first] == row)
}
