//! Reductions of a set cover that keep at least one minimum cover.
//!
//! A row with one column forces it. A row that has all the columns of another is covered whenever that
//! one is. A column whose rows all lie in another can be swapped for it.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::instance::{Fate, SetCover};
use crate::base::Lists;
use crate::base::bits::{self, Word};
use crate::exact::master::{Master, Variable};
use crate::model::{Assignment, Shortlist};
use crate::run::Budget;

/// Another pass is made only if the last removed at least one line in so many.
const WORTHWHILE: usize = 20;
/// A pass over more entries than this ends as soon as it falls below that, once it has tried one line in so many.
const CHEAP_ENTRIES: usize = 200_000;
const TRIED: usize = 16;

impl SetCover {
    /// The rows of each column, without the cuts.
    pub(super) fn covering_columns(&self) -> Cow<'_, Lists<u32>> {
        let Master { columns, demands, .. } = &self.master;
        if demands.iter().all(|&demand| demand == 1) {
            return Cow::Borrowed(columns);
        }
        Cow::Owned(columns.filtered(|row| demands[row as usize] == 1))
    }

    /// For a set cover whose columns in use were a cover before it was reduced. They still are, since a column that goes
    /// leaves its value to one that has all its rows. `biclique` gives the assignments that a name stands for.
    pub(crate) fn into_shortlist<'a>(self, biclique: impl Fn(u32) -> &'a [Assignment]) -> Shortlist {
        let bicliques = |names: &[u32]| names.iter().map(|&name| biclique(name).iter().copied()).collect();
        Shortlist {
            start: self.master.support().map(|(column, _)| column as u32).collect(),
            rows: self.master.columns.transposed(self.master.demands.len()),
            columns: self.master.columns,
            bicliques: bicliques(&self.names),
            forced: bicliques(&self.chosen),
        }
    }

    /// Returns false if there is no cover at all. Otherwise each row of demand 1 is left with a column.
    pub(crate) fn reduce(&mut self, budget: &mut Budget) -> bool {
        loop {
            let mut fates = vec![Fate::Kept; self.column_count()];
            if let Some(bare) = self.choose_sole_columns(&mut fates, budget) {
                self.note_bound(usize::MAX, [(bare, u64::MAX)]);
                return false;
            }
            let is_forced = fates.contains(&Fate::Chosen);
            let mut is_dropped = FixedBitSet::with_capacity(self.master.demands.len());
            let (mut implied, mut swapped) = (Vec::new(), Vec::new());
            if !is_forced {
                let columns = self.covering_columns();
                let rows = columns.transposed(is_dropped.len());
                budget.spend(6 * columns.items().len());
                implied = drop_rows(&rows, &columns, &mut is_dropped, budget);
                let needed = columns.filtered(|row| !is_dropped[row as usize]);
                swapped = drop_columns(&needed, &rows, &mut fates, budget);
                implied.iter().for_each(|&rows| hand_over(&mut self.master.dual, rows));
                swapped.iter().for_each(|&columns| hand_over(&mut self.master.primal, columns));
            }
            if let Some(log) = &mut self.log {
                let name = |column: usize| u64::from(self.names[column]);
                log.step(
                    "choose",
                    [(0..fates.len()).filter(|&column| fates[column] == Fate::Chosen).map(name)],
                );
                log.step("imply", Vec::from_iter(implied.iter().map(|rows| rows.map(|row| log.row(row)))));
                log.step("swap", swapped.iter().map(|columns| columns.map(name)));
            }
            let lines = fates.len() + is_dropped.len();
            let removed =
                fates.iter().filter(|&&fate| fate != Fate::Kept).count() + is_dropped.count_ones(..);
            if removed > 0 {
                self.restrict(&fates, |row| !is_dropped[row], budget);
            }
            if !is_forced && (removed * WORTHWHILE <= lines || budget.is_stopped()) {
                return true;
            }
        }
    }

    /// Chooses each column that is the only one of some row. Returns a row that has none, if there is one.
    fn choose_sole_columns(&self, fates: &mut [Fate], budget: &mut Budget) -> Option<usize> {
        let Master { columns, demands, .. } = &self.master;
        budget.spend(2 * columns.items().len());
        // For each row, how many columns it has, and the last.
        let mut seen = vec![(0u32, 0u32); demands.len()];
        for (column, row) in columns.entries() {
            seen[row as usize] = (seen[row as usize].0 + 1, column as u32);
        }
        for row in (0..demands.len()).filter(|&row| demands[row] == 1) {
            match seen[row] {
                (0, _) => return Some(row),
                (1, only) => fates[only as usize] = Fate::Chosen,
                _ => {}
            }
        }
        None
    }
}

/// Passes the value of a dropped line to the one that makes it needless.
fn hand_over(variables: &mut [Variable], [dropped, heir]: [usize; 2]) {
    let value = variables[dropped];
    variables[heir].absorb(value);
}

/// Returns each dropped row, with the one that implies it.
fn drop_rows(
    rows: &Lists<u32>,
    columns: &Lists<u32>,
    is_dropped: &mut FixedBitSet,
    budget: &mut Budget,
) -> Vec<[usize; 2]> {
    let (inclusion, mut implied) = (Inclusion::new(rows, columns), Vec::new());
    for row in 0..rows.len() {
        if inclusion.is_fruitless(row, implied.len()) {
            break;
        } else if !is_dropped[row] && !budget.is_stopped() {
            for other in inclusion.larger(row, budget) {
                if !is_dropped.put(other) {
                    implied.push([other, row]);
                }
            }
        }
    }
    implied
}

/// Returns each dropped column, with the one that takes its place, or with itself if it had no row.
fn drop_columns(
    columns: &Lists<u32>,
    rows: &Lists<u32>,
    fates: &mut [Fate],
    budget: &mut Budget,
) -> Vec<[usize; 2]> {
    let (inclusion, mut swapped) = (Inclusion::new(columns, rows), Vec::new());
    for column in 0..columns.len() {
        if columns[column].is_empty() {
            fates[column] = Fate::Dropped;
            swapped.push([column, column]);
        } else if budget.is_stopped() || inclusion.is_fruitless(column, swapped.len()) {
            continue;
        } else if let Some(other) = inclusion.larger(column, budget).find(|&other| fates[other] == Fate::Kept)
        {
            fates[column] = Fate::Dropped;
            swapped.push([column, other]);
        }
    }
    swapped
}

/// Finds lines that contain others.
struct Inclusion<'a> {
    lines: &'a Lists<u32>,
    /// For each entry, the lines that have it.
    crossing: &'a Lists<u32>,
    /// Each line hashed into a few words, which rule out most pairs at once.
    signatures: Vec<[Word; 2]>,
}

impl<'a> Inclusion<'a> {
    fn new(lines: &'a Lists<u32>, crossing: &'a Lists<u32>) -> Self {
        let signature = |line: &[u32]| {
            let mut signature = [0; 2];
            for entry in line {
                // Fibonacci hashing: the top seven bits of the product pick one of 128.
                bits::insert(&mut signature, (entry.wrapping_mul(0x9e37_79b9) >> 25) as usize);
            }
            signature
        };
        Self { lines, crossing, signatures: lines.iter().map(signature).collect() }
    }

    /// Whether a pass over many entries, which has removed so many of so many lines, is not worth going on with.
    fn is_fruitless(&self, seen: usize, removed: usize) -> bool {
        self.lines.items().len() > CHEAP_ENTRIES
            && seen > self.lines.len() / TRIED
            && removed * WORTHWHILE < seen
    }

    /// The other lines that contain a line; none for an empty line.
    fn larger(&self, line: usize, budget: &mut Budget) -> impl Iterator<Item = usize> + use<'_> {
        let (own, signature) = (&self.lines[line], self.signatures[line]);
        let rivals = own
            .iter()
            .map(|&entry| &self.crossing[entry as usize])
            .min_by_key(|rivals| rivals.len())
            .unwrap_or(&[]);
        budget.spend(3 * (own.len() + rivals.len()));
        rivals.iter().map(|&other| other as usize).filter(move |&other| {
            bits::is_subset(&signature, &self.signatures[other])
                && other != line
                && is_subset(own, &self.lines[other])
        })
    }
}

/// For lists in rising order.
fn is_subset(part: &[u32], whole: &[u32]) -> bool {
    let mut rest = whole.iter();
    part.len() <= whole.len() && part.iter().all(|entry| rest.find(|&other| other >= entry) == Some(entry))
}
