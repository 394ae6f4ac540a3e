//! Local search among the bicliques of a shortlist, with weights that rise on what stays uncovered.
//!
//! It holds one role fewer than its last cover. Each step picks an uncovered row, and weighs each of its columns together
//! with the role that would then be cheapest to drop. A column often takes over most of a role that is dear by itself, so
//! choosing the two one after the other finds worse covers.

use crate::base::{LeastKey, Random};
use crate::model::{Problem, Shortlist};
use crate::run::{Budget, Incumbent, Pace, Phase};

/// Up to this many of the roles last added may not be dropped. More prevent cycles, but block repairs.
const TABU: usize = 2;
/// A step weighs no further column once it has read so many rows.
const MOST_READ: usize = 2000;

/// How one row is covered.
#[derive(Clone, Copy)]
struct Row {
    count: u32,
    /// The exclusive or of the slots of its roles, which names the role when there is one.
    slots: u32,
    weight: u64,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// `None` once the search has given up its role for good.
    column: Option<u32>,
    /// The weight that the role alone covers, and the part of it that is in the column being weighed.
    loss: u64,
    relief: u64,
    filled_in: u64,
}

pub(crate) struct ListedSearch<'a> {
    problem: &'a Problem,
    list: Shortlist,
    state: State,
    random: Random,
    /// The smallest cover so far.
    best: Vec<u32>,
}

struct State {
    rows: Vec<Row>,
    slots: Vec<Slot>,
    /// The uncovered rows, and the place of each in that list.
    uncovered: Vec<u32>,
    places: Vec<u32>,
    /// The slots by their losses, and of equals the oldest first.
    losses: LeastKey,
    /// The move that last dropped each column.
    dropped_in: Vec<u64>,
    moves: u64,
    /// The slots that have a relief, and those that the last moves filled, the latest first.
    relieved: Vec<u32>,
    recent: [usize; TABU],
}

impl<'a> ListedSearch<'a> {
    pub(crate) fn new(problem: &'a Problem, list: Shortlist, random: Random) -> Self {
        let rows = 0..list.rows.len() as u32;
        let mut state = State {
            rows: vec![Row { count: 0, slots: 0, weight: 1 }; rows.len()],
            slots: vec![Slot::default(); list.start.len()],
            uncovered: rows.clone().collect(),
            places: rows.collect(),
            losses: LeastKey::new(list.start.len()),
            dropped_in: vec![0; list.columns.len()],
            moves: 0,
            relieved: Vec::new(),
            recent: Default::default(),
        };
        list.start.iter().enumerate().for_each(|(slot, &column)| _ = state.fill(slot, column, &list));
        Self { problem, best: list.start.clone(), list, state, random }
    }

    /// The roles of its smallest cover.
    pub(crate) fn reached(&self) -> usize {
        self.best.len() + self.list.forced.len()
    }

    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let mut pace = Pace::for_cover(self.problem.len(), budget);
        if self.best.len() <= 1 {
            budget.spend(budget.left() as usize);
        }
        while self.best.len() > 1 && incumbent.is_open() && budget.remains() {
            if !self.state.uncovered.is_empty() {
                self.step(budget);
                continue;
            }
            self.best = self.state.slots.iter().filter_map(|slot| slot.column).collect();
            let cheapest = self.state.cheapest(&[]);
            budget.spend(self.best.len() + self.state.vacate(cheapest, &self.list));
            if pace.admits(self.reached() <= incumbent.lower_bound(), budget) {
                self.publish(incumbent);
            }
        }
        self.publish(incumbent);
    }

    fn publish(&self, incumbent: &Incumbent) {
        if self.reached() < incumbent.roles() {
            incumbent
                .offer_cover(self.list.cover(self.problem, self.best.iter().copied()), Phase::CoverSearch);
        }
    }

    fn step(&mut self, budget: &mut Budget) {
        let Self { list, state, random, .. } = self;
        let recent = state.recent;
        let spared = &recent[..1 + random.below(recent.len())];
        let (cheapest, options) =
            (state.cheapest(spared), &list.rows[random.pick(&state.uncovered) as usize]);
        let (late, early) = options.split_at(random.below(options.len()));
        let (mut best, mut read) = (None, 0);
        for &column in early.iter().chain(late) {
            let rows = &list.columns[column as usize];
            let (change, slot) = state.best_swap(rows, cheapest, spared);
            let swap = (change, state.dropped_in[column as usize], column, slot);
            best = best.into_iter().chain([swap]).min();
            read += rows.len();
            if read > MOST_READ {
                break;
            }
        }
        let (.., column, slot) = best.expect("the start covers every row");
        let steps = state.vacate(slot, list) + state.fill(slot, column, list);
        state.uncovered.iter().for_each(|&row| state.rows[row as usize].weight += 1);
        budget.spend(200 + 4 * read + steps + state.uncovered.len());
    }
}

impl State {
    fn rank(&mut self, slot: usize) {
        let Slot { column, loss, filled_in, .. } = self.slots[slot];
        let key = loss.min(i32::MAX as u64 - 1) << 32 | u64::from(filled_in as u32);
        self.losses.set(slot, if column.is_some() { key as i64 } else { LeastKey::LAST });
    }

    /// The slot of the role that loses least. It is one that is spared only if there is no other.
    fn cheapest(&mut self, spared: &[usize]) -> usize {
        for &slot in spared.iter().filter(|&&slot| self.slots[slot].column.is_some()) {
            self.losses.set(slot, LeastKey::LAST - 1);
        }
        let cheapest = self.losses.least();
        spared.iter().for_each(|&slot| self.rank(slot));
        cheapest
    }

    /// How much more weight is uncovered if a column takes the best slot for it, and that slot.
    fn best_swap(&mut self, rows: &[u32], cheapest: usize, spared: &[usize]) -> (i64, usize) {
        let mut gain = 0;
        for &row in rows {
            let Row { count, slots: owner, weight } = self.rows[row as usize];
            gain += if count == 0 { weight } else { 0 };
            if count == 1 {
                self.slots[owner as usize].relief += weight;
                self.relieved.push(owner);
            }
        }
        let mut best = (self.slots[cheapest].loss, cheapest);
        for owner in self.relieved.drain(..).map(|owner| owner as usize) {
            let cost = self.slots[owner].loss - std::mem::take(&mut self.slots[owner].relief);
            if cost < best.0 && !spared.contains(&owner) {
                best = (cost, owner);
            }
        }
        (best.0 as i64 - gain as i64, best.1)
    }

    /// Makes a column the role of a vacant slot. Returns the steps taken.
    fn fill(&mut self, slot: usize, column: u32, list: &Shortlist) -> usize {
        let mut loss = 0;
        for &at in &list.columns[column as usize] {
            let row = &mut self.rows[at as usize];
            let Row { count, slots: owner, weight } = *row;
            (row.count, row.slots) = (count + 1, owner ^ slot as u32);
            if count == 0 {
                let place = self.places[at as usize];
                self.uncovered.swap_remove(place as usize);
                if let Some(&moved) = self.uncovered.get(place as usize) {
                    self.places[moved as usize] = place;
                }
                loss += weight;
            } else if count == 1 {
                self.slots[owner as usize].loss -= weight;
                self.rank(owner as usize);
            }
        }
        self.moves += 1;
        self.slots[slot] = Slot { column: Some(column), loss, relief: 0, filled_in: self.moves };
        self.rank(slot);
        self.recent.rotate_right(1);
        self.recent[0] = slot;
        15 * list.columns[column as usize].len()
    }

    /// Drops the role in a slot. Returns the steps taken.
    fn vacate(&mut self, slot: usize, list: &Shortlist) -> usize {
        let Some(column) = self.slots[slot].column.take() else { return 0 };
        for &at in &list.columns[column as usize] {
            let row = &mut self.rows[at as usize];
            (row.count, row.slots) = (row.count - 1, row.slots ^ slot as u32);
            let Row { count, slots: owner, weight } = *row;
            if count == 0 {
                self.places[at as usize] = self.uncovered.len() as u32;
                self.uncovered.push(at);
            } else if count == 1 {
                self.slots[owner as usize].loss += weight;
                self.rank(owner as usize);
            }
        }
        self.dropped_in[column as usize] = self.moves;
        self.rank(slot);
        15 * list.columns[column as usize].len()
    }
}
