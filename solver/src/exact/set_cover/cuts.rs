//! Zero-half cuts, which close the gaps that odd cycles open.
//!
//! Add up some rows whose demands have an odd sum, halve, and round everything up: every cover meets the
//! result. The fractional cover violates it when the rows' surplus, plus the value of the columns with an
//! odd sum, is below 1. Floating point only picks the sets; the cuts themselves are exact.

use std::collections::BTreeSet;

use super::cut_book::CutBook;
use super::instance::{Fate, SetCover};
use super::odd_sets::odd_sets;
use crate::base::Lists;
use crate::exact::master::{Master, Variable};
use crate::run::Budget;

/// A cut is left out if most of its rows are in this many of the round's better cuts.
const MOST_USES: u32 = 2;
/// A proof may have no cut that demands more.
const MOST_DEMAND: u32 = 1 << 16;

impl SetCover {
    /// Swaps the cuts that carry no weight for the violated ones that so many looks find. Returns whether there were any.
    pub(crate) fn cut(&mut self, looks: usize, budget: &mut Budget) -> bool {
        // Further looks would only find again a cut that is still tight.
        let is_of_use = |cut: Variable| cut.value > 0.0 || looks > 1 && cut.is_working();
        let Master { demands, dual, .. } = &self.master;
        let idle =
            Vec::from_iter((0..demands.len()).filter(|&row| demands[row] > 1 && !is_of_use(dual[row])));
        self.forget(&idle, budget);
        let sets = add_cuts(&mut self.master, looks, budget);
        self.book.iter_mut().for_each(|book| book.note_round(&sets));
        self.log_cuts(&sets);
        !sets.is_empty()
    }

    /// Has a new root take over the book, and make again the cuts for which it has the rows.
    pub(crate) fn take_up(&mut self, mut book: CutBook, budget: &mut Budget) {
        if !book.is_empty() {
            let mut rows = Rows::of(&self.master);
            book.repeat(|set| rows.add_cut(set, budget)).iter().for_each(|round| self.log_cuts(round));
            rows.pass_cuts(&mut self.master, budget);
        }
        let idle = self.book.insert(book).idle_rows();
        self.forget(&idle, budget);
    }

    /// Drops some cuts, which are given in rising order.
    fn forget(&mut self, cuts: &[usize], budget: &mut Budget) {
        if cuts.is_empty() {
            return;
        }
        if let Some(book) = &mut self.book {
            cuts.iter().for_each(|&row| book.note_idle(row));
        }
        if let Some(log) = &mut self.log {
            log.step("forget", [Vec::from_iter(cuts.iter().map(|&row| log.row(row)))]);
        }
        let is_kept = |row| cuts.binary_search(&row).is_err();
        let is_reduced = self.is_reduced;
        self.restrict(&vec![Fate::Kept; self.column_count()], is_kept, budget);
        self.is_reduced = is_reduced;
    }

    fn log_cuts(&mut self, sets: &[Vec<usize>]) {
        if let Some(log) = &mut self.log {
            let numbers = |set: &Vec<usize>| BTreeSet::from_iter(set.iter().map(|&row| log.row(row)));
            log.step("cut", Vec::from_iter(sets.iter().map(numbers)));
            log.add_rows(sets.len());
        }
    }
}

/// Adds violated cuts to the master. Returns the rows that each was made from.
fn add_cuts(master: &mut Master, looks: usize, budget: &mut Budget) -> Vec<Vec<usize>> {
    let mut sets = odd_sets(master, looks, budget);
    sets.sort_by(|left, right| right.0.total_cmp(&left.0));
    let (mut rows, entries) = (Rows::of(master), master.columns.items().len());
    let (mut uses, mut used) = (vec![0; master.demands.len()], Vec::new());
    for (_, set) in sets {
        // Cuts from the same few rows say much the same.
        let is_fresh = set.iter().filter(|&&row| uses[row] >= MOST_USES).count() * 2 <= set.len();
        if is_fresh && rows.add_cut(&set, budget) {
            set.iter().for_each(|&row| uses[row] += 1);
            used.push(set);
        }
        if rows.columns.items().len() - entries > entries / 2 + 1000 {
            break;
        }
    }
    rows.pass_cuts(master, budget);
    used
}

/// The rows of a master, and after them cuts that it does not have yet.
struct Rows {
    columns: Lists<u32>,
    demands: Vec<u32>,
}

impl Rows {
    fn of(master: &Master) -> Self {
        Self { columns: master.columns.transposed(master.demands.len()), demands: master.demands.clone() }
    }

    /// Adds half the sum of some rows, rounded up. Returns false if that would demand too much.
    fn add_cut(&mut self, set: &[usize], budget: &mut Budget) -> bool {
        let demand = set.iter().map(|&row| self.demands[row]).sum::<u32>().div_ceil(2);
        if demand > MOST_DEMAND {
            return false;
        }
        let mut sum: Vec<_> = set.iter().flat_map(|&row| &self.columns[row]).copied().collect();
        sum.sort_unstable();
        budget.spend(20 * sum.len());
        let columns = sum.chunk_by(|left, right| left == right);
        self.columns.push(columns.flat_map(|column| column.iter().copied().step_by(2).take(demand as usize)));
        self.demands.push(demand);
        true
    }

    fn pass_cuts(self, master: &mut Master, budget: &mut Budget) {
        let first = master.demands.len();
        let cuts = self.columns.iter().skip(first).map(|cut| cut.iter().copied()).collect();
        master.add_rows(&cuts, &self.demands[first..]);
        budget.spend(10 * master.columns.items().len());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::exact::master::Duals;
    use crate::model::Assignment;
    use crate::run::Control;
    use crate::testing::rings;

    fn solve(master: &mut Master, budget: &mut Budget) -> usize {
        (0..20).for_each(|_| _ = master.round(&Duals::of(master, budget), 100, budget));
        Duals::of(master, budget).bound()
    }

    #[test]
    fn cuts_close_the_gap_of_odd_cycles() {
        // The vertices of two triangles and two pentagons need 2 + 2 + 3 + 3 edges, but only 8 in halves.
        let (columns, rows) = rings(&[3, 3, 5, 5]);
        let mut master = Master::new(columns, rows);
        let control = Control::endless();
        assert_eq!(solve(&mut master, &mut control.unlimited()), 8);
        add_cuts(&mut master, 1, &mut control.unlimited());
        assert_eq!(solve(&mut master, &mut control.unlimited()), 10);
    }

    #[test]
    fn a_root_with_further_rows_has_the_cuts_of_the_last_before_it_looks_for_any() {
        let control = Control::endless();
        let budget = &mut control.unlimited();
        let root = |lengths: &[u32], first: u32, mut book: CutBook, budget: &mut Budget| {
            let (columns, rows) = rings(lengths);
            let mut root = SetCover::new(Master::new(columns, rows));
            book.begin_root(&Vec::from_iter((first..first + rows as u32).map(Assignment)));
            root.take_up(book, budget);
            root
        };
        let mut first = root(&[3, 3, 5, 5], 4, CutBook::default(), budget);
        assert_eq!(solve(&mut first.master, budget), 8);
        assert!(first.cut(1, budget));
        // The square before the same rings needs two edges more.
        let mut second = root(&[4, 3, 3, 5, 5], 0, first.book.unwrap(), budget);
        assert_eq!(solve(&mut second.master, budget), 12);
    }

    #[test]
    fn every_cover_meets_every_cut() {
        const ROWS: usize = 12;
        let (control, mut cuts) = (Control::endless(), 0);
        for seed in 0..100 {
            let mut random = Random::new(seed);
            let column = |_| (0..3).map(|_| random.below(ROWS) as u32).collect::<BTreeSet<_>>();
            let mut master = Master::new((0..13).map(column).collect(), ROWS);
            for looks in 1..=3 {
                solve(&mut master, &mut control.unlimited());
                cuts += add_cuts(&mut master, looks, &mut control.unlimited()).len();
            }
            for chosen in 0..1 << master.columns.len() {
                let mut lacking = master.demands.clone();
                let entries = master.columns.entries().filter(|(column, _)| chosen >> column & 1 == 1);
                entries.for_each(|(_, row)| lacking[row as usize] = lacking[row as usize].saturating_sub(1));
                assert!(lacking[..ROWS].contains(&1) || lacking.iter().all(|&lack| lack == 0), "seed {seed}");
            }
        }
        assert!(cuts > 50, "only {cuts} cuts were checked");
    }
}
