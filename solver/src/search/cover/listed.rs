//! Local search among the bicliques of a shortlist, with weights that rise on what stays uncovered.
//!
//! It holds one role fewer than its last cover. Each step picks an uncovered row, and weighs each of its columns together
//! with the role that would then be cheapest to drop. A column often takes over most of a role that is dear by itself, so
//! choosing the two one after the other finds worse covers.

use super::detour::Detour;
use super::reliefs::Reliefs;
use crate::base::{LeastKey, Random};
use crate::model::{Assignment, Problem, Shortlist};
use crate::run::{Budget, Incumbent, Pace, Phase};
use crate::search::coverage::{Coverage, VACANT};
use crate::search::tracked::Tracked;

/// Up to this many of the roles last added may not be dropped. More prevent cycles, but block repairs.
const TABU: usize = 2;
/// A step weighs no further column once it has read so many rows.
const MOST_READ: usize = 2000;

pub(crate) struct ListedSearch<'a> {
    problem: &'a Problem,
    list: Shortlist,
    random: Random,
    /// Its assignments are the list's rows.
    coverage: Tracked,
    /// The column in each slot. `None` once the search has given up that role for good.
    columns: Vec<Option<u32>>,
    ranking: Ranking,
    reliefs: Reliefs,
    /// The move that last dropped each column.
    dropped_in: Vec<u64>,
    moves: u64,
    /// The slots that the last moves filled, the latest first.
    recent: [usize; TABU],
    /// The columns of the search's last cover, and the way from there.
    best: usize,
    detour: Detour<u32>,
}

impl<'a> ListedSearch<'a> {
    pub(crate) fn new(problem: &'a Problem, list: Shortlist, random: Random) -> Self {
        let slots = list.start.len();
        let mut search = Self {
            problem,
            random,
            coverage: Tracked::new(list.rows.len()),
            columns: vec![None; slots],
            ranking: Ranking { keys: LeastKey::new(slots), filled_in: vec![0; slots] },
            reliefs: Reliefs::default(),
            dropped_in: vec![0; list.columns.len()],
            moves: 0,
            recent: Default::default(),
            best: slots,
            detour: Detour::new(slots),
            list,
        };
        search.reliefs.make_room(slots);
        (0..slots).for_each(|slot| _ = search.fill(search.list.start[slot]));
        search
    }

    /// The roles of its smallest cover.
    pub(crate) fn reached(&self) -> usize {
        self.best + self.list.forced.len()
    }

    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let mut pace = Pace::for_cover(self.problem.len(), budget);
        if self.best <= 1 {
            budget.spend(budget.left() as usize);
        }
        while self.best > 1 && incumbent.is_open() && budget.remains() {
            if self.detour.is_long() {
                self.end_detour(budget);
            }
            if !self.coverage.uncovered().is_empty() {
                self.step(budget);
                continue;
            }
            self.best = self.coverage.len();
            self.detour.begin();
            let cheapest = self.ranking.cheapest(&[], &self.coverage);
            budget.spend(self.best / 16 + self.vacate(cheapest));
            if pace.admits(self.reached() <= incumbent.lower_bound(), budget) {
                self.publish(incumbent);
            }
        }
        self.publish(incumbent);
    }

    fn publish(&self, incumbent: &Incumbent) {
        if self.reached() < incumbent.roles() {
            let columns = self.detour.last_cover(|slot| self.columns[slot].as_ref()).copied();
            incumbent.offer_cover(self.list.cover(self.problem, columns), Phase::CoverSearch);
        }
    }

    /// Makes the roles a cover again, with what the detour has gained.
    fn end_detour(&mut self, budget: &mut Budget) {
        let slots = self.detour.changed_slots();
        let new = slots.iter().filter_map(|&slot| self.columns[slot]).collect();
        slots.into_iter().for_each(|slot| budget.spend(self.vacate(slot)));
        let uncovered_of = |&column: &u32| self.coverage.places_of(rows_of(&self.list, column));
        for column in self.detour.blended(new, uncovered_of, &self.coverage, budget) {
            budget.spend(self.fill(column));
        }
    }

    fn step(&mut self, budget: &mut Budget) {
        let Self { list, coverage, random, .. } = self;
        let spared = &self.recent[..1 + random.below(TABU)];
        let cheapest = self.ranking.cheapest(spared, coverage);
        let options = &list.rows[random.pick(coverage.uncovered()).index()];
        let (late, early) = options.split_at(random.below(options.len()));
        let (mut best, mut read) = (None, 0);
        for &column in early.iter().chain(late) {
            let uncovered = self.reliefs.take_over(rows_of(list, column), coverage);
            let gain: u64 = uncovered.iter().map(|&row| coverage.weight(row)).sum();
            let (mut slot, mut loss) = (cheapest, coverage.losses()[cheapest]);
            for (relieved, rest) in self.reliefs.drain(coverage) {
                if rest < loss && !spared.contains(&relieved) {
                    (slot, loss) = (relieved, rest);
                }
            }
            let swap = (loss as i64 - gain as i64, self.dropped_in[column as usize], column, slot);
            best = best.into_iter().chain([swap]).min();
            read += list.columns[column as usize].len();
            if read > MOST_READ {
                break;
            }
        }
        let (.., column, slot) = best.expect("the start covers every row");
        let steps = self.vacate(slot) + self.fill(column);
        self.coverage.raise_uncovered();
        budget.spend(200 + 4 * read + steps + self.coverage.uncovered().len());
    }

    /// Makes a column the role of the slot that was vacated last. Returns the steps taken.
    fn fill(&mut self, column: u32) -> usize {
        let rank = |other, coverage: &Coverage| self.ranking.rank(other, coverage);
        let slot = self.coverage.add(rows_of(&self.list, column), rank);
        self.moves += 1;
        (self.columns[slot], self.ranking.filled_in[slot]) = (Some(column), self.moves as u32);
        self.ranking.rank(slot, &self.coverage);
        self.recent.rotate_right(1);
        self.recent[0] = slot;
        15 * self.list.columns[column as usize].len()
    }

    /// Drops the role in a slot. Returns the steps taken.
    fn vacate(&mut self, slot: usize) -> usize {
        let Some(column) = self.columns[slot].take() else { return 0 };
        let rank = |other, coverage: &Coverage| self.ranking.rank(other, coverage);
        self.coverage.remove(slot, rows_of(&self.list, column), rank);
        self.dropped_in[column as usize] = self.moves;
        self.detour.note_dropped(slot, column);
        self.ranking.rank(slot, &self.coverage);
        15 * self.list.columns[column as usize].len()
    }
}

fn rows_of(list: &Shortlist, column: u32) -> impl ExactSizeIterator<Item = Assignment> {
    list.columns[column as usize].iter().copied().map(Assignment)
}

/// The slots by their losses, and of equals the oldest first.
struct Ranking {
    keys: LeastKey,
    filled_in: Vec<u32>,
}

impl Ranking {
    fn rank(&mut self, slot: usize, coverage: &Coverage) {
        let loss = coverage.losses()[slot];
        let key = loss.min(i32::MAX as u64 - 1) << 32 | u64::from(self.filled_in[slot]);
        self.keys.set(slot, if loss == VACANT { LeastKey::LAST } else { key as i64 });
    }

    /// The slot of the role that loses least. It is one that is spared only if there is no other.
    fn cheapest(&mut self, spared: &[usize], coverage: &Coverage) -> usize {
        for &slot in spared.iter().filter(|&&slot| coverage.losses()[slot] != VACANT) {
            self.keys.set(slot, LeastKey::LAST - 1);
        }
        let cheapest = self.keys.least();
        spared.iter().for_each(|&slot| self.rank(slot, coverage));
        cheapest
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::base::Lists;
    use crate::model::Cover;
    use crate::run::Control;
    use crate::testing::{crown, side_by_side};

    /// A crown of three has six assignments and six bicliques of two, of which it needs three.
    #[test]
    fn a_search_whose_detours_are_long_hands_in_true_covers_and_reaches_the_minimum() {
        const CROWNS: usize = 800;
        let (problem, control) = (Problem::whole(&side_by_side(&vec![crown(3); CROWNS])), Control::endless());
        let rows = problem.allowed().users().map(|user| Vec::from_iter(problem.row(user)));
        let lines = rows.chain(problem.allowed().permissions().map(|held| problem.column(held).to_vec()));
        let bicliques: Lists<_> = lines.filter(|line| !line.is_empty()).collect();
        let columns = bicliques.map(|at| at.0);
        let (rows, start) = (columns.transposed(problem.len()), Vec::from_iter(0..columns.len() as u32));
        let list = Shortlist { columns, rows, start, bicliques, forced: Lists::default() };

        let one_each = Cover::from_labels((0..problem.len() as u32).collect());
        let incumbent = Incumbent::new(one_each, Vec::new(), None);
        let (mut search, mut blends) = (ListedSearch::new(&problem, list, Random::new(0)), 0);
        for _ in 0..200 {
            let before = search.detour.changed_slots().len();
            search.run(&incumbent, &mut control.budget(50_000));
            blends += usize::from(before > 500 && search.detour.changed_slots().len() < before);
            let columns = search.detour.last_cover(|slot| search.columns[slot].as_ref());
            let covered = BTreeSet::from_iter(columns.flat_map(|&column| rows_of(&search.list, column)));
            assert_eq!(covered.len(), problem.len());
            assert!(incumbent.roles() <= search.reached());
        }
        assert!(blends > 0);
        assert_eq!([search.reached(), incumbent.roles()], [3 * CROWNS; 2]);
    }
}
