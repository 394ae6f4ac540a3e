//! Local search among the bicliques of a shortlist, with weights that rise on what stays uncovered.
//!
//! It holds one role fewer than its last cover. Each step drops the role that loses least, and covers a random uncovered
//! row by the column that gains most, after Gao, Yao, Weise and Li. Every gain and loss is kept up to date, so a step
//! takes no time in proportion to the problem.

use std::cmp::Reverse;

use crate::base::{LeastKey, Random};
use crate::model::{Problem, Shortlist};
use crate::run::{Budget, Incumbent, Pace, Phase};

/// How one row is covered.
#[derive(Clone, Copy)]
struct Row {
    count: u32,
    /// The exclusive or of the columns that cover it, which names the column when there is one.
    columns: u32,
    weight: u64,
    /// Its place among the uncovered rows.
    place: u32,
}

#[derive(Clone, Copy)]
struct Column {
    /// For a role the weight that it alone covers, and for any other column the uncovered weight that it has.
    score: u64,
    /// The move that last added or dropped it.
    moved_in: u32,
    /// A role's place among the roles.
    place: u32,
    /// Whether one of its rows has changed since it was dropped. Until then, adding it would only lead back.
    may_return: bool,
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
    columns: Vec<Column>,
    uncovered: Vec<u32>,
    roles: Vec<u32>,
    /// Each role by its place: the least loss first, and of equals the oldest.
    losses: LeastKey,
    moves: u32,
}

impl<'a> ListedSearch<'a> {
    pub(crate) fn new(problem: &'a Problem, list: Shortlist, random: Random) -> Self {
        let rows = 0..list.rows.len() as u32;
        let column =
            |rows: &[u32]| Column { score: rows.len() as u64, moved_in: 0, place: 0, may_return: true };
        let mut state = State {
            rows: rows.clone().map(|place| Row { count: 0, columns: 0, weight: 1, place }).collect(),
            columns: list.columns.iter().map(column).collect(),
            uncovered: rows.collect(),
            roles: Vec::new(),
            losses: LeastKey::new(list.start.len()),
            moves: 0,
        };
        list.start.iter().for_each(|&column| _ = state.add(&list, column));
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
            self.best.clone_from(&self.state.roles);
            budget.spend(self.best.len() / 4 + self.state.drop_cheapest(&self.list, None));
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
        let newest = state.roles[state.roles.len() - 1];
        let mut steps = 100 + state.drop_cheapest(list, Some(newest));
        let options = &list.rows[random.pick(&state.uncovered) as usize];
        let merit = |&&column: &&u32| {
            let Column { score, moved_in, may_return, .. } = state.columns[column as usize];
            (may_return, score, Reverse(moved_in))
        };
        let column = *options.iter().max_by_key(merit).expect("the start covers every row");
        steps += 3 * options.len() + state.add(list, column);
        for &row in &state.uncovered {
            state.rows[row as usize].weight += 1;
            list.rows[row as usize].iter().for_each(|&column| state.columns[column as usize].score += 1);
            steps += 2 * list.rows[row as usize].len();
        }
        budget.spend(steps);
    }
}

impl State {
    fn rank(&mut self, role: u32) {
        let Column { score, moved_in, place, .. } = self.columns[role as usize];
        self.losses.set(place as usize, (score.min(i32::MAX as u64 - 1) << 32 | u64::from(moved_in)) as i64);
    }

    /// Makes a column a role. Returns the steps taken.
    fn add(&mut self, list: &Shortlist, column: u32) -> usize {
        let (score, mut steps) = (self.columns[column as usize].score, 0);
        for &at in &list.columns[column as usize] {
            let Row { count, columns: owner, weight, place } = self.rows[at as usize];
            if count == 0 {
                self.uncovered.swap_remove(place as usize);
                if let Some(&moved) = self.uncovered.get(place as usize) {
                    self.rows[moved as usize].place = place;
                }
                steps += self.change_gains(&list.rows[at as usize], -(weight as i64));
            } else if count == 1 {
                self.columns[owner as usize].score -= weight;
                self.rank(owner);
            }
            (self.rows[at as usize].count, self.rows[at as usize].columns) = (count + 1, owner ^ column);
        }
        self.moves = self.moves.wrapping_add(1);
        self.columns[column as usize] =
            Column { score, moved_in: self.moves, place: self.roles.len() as u32, may_return: true };
        self.roles.push(column);
        self.rank(column);
        steps + 20 * list.columns[column as usize].len()
    }

    /// Drops the role that loses least, and one that is spared only if it is the last. Returns the steps taken.
    fn drop_cheapest(&mut self, list: &Shortlist, spared: Option<u32>) -> usize {
        if let Some(spared) = spared {
            self.losses.set(self.columns[spared as usize].place as usize, LeastKey::LAST - 1);
        }
        let (place, mut steps) = (self.losses.least(), 0);
        spared.into_iter().for_each(|spared| self.rank(spared));
        let column = self.roles.swap_remove(place);
        self.losses.set(self.roles.len(), LeastKey::LAST);
        if let Some(&moved) = self.roles.get(place) {
            self.columns[moved as usize].place = place as u32;
            self.rank(moved);
        }
        let score = self.columns[column as usize].score;
        for &at in &list.columns[column as usize] {
            let row = &mut self.rows[at as usize];
            (row.count, row.columns) = (row.count - 1, row.columns ^ column);
            let Row { count, columns: owner, weight, .. } = *row;
            if count == 0 {
                row.place = self.uncovered.len() as u32;
                self.uncovered.push(at);
                steps += self.change_gains(&list.rows[at as usize], weight as i64);
            } else if count == 1 {
                self.columns[owner as usize].score += weight;
                self.rank(owner);
            }
        }
        self.moves = self.moves.wrapping_add(1);
        self.columns[column as usize] = Column { score, moved_in: self.moves, place: 0, may_return: false };
        steps + 20 * list.columns[column as usize].len()
    }

    fn change_gains(&mut self, columns: &[u32], change: i64) -> usize {
        for &column in columns {
            let column = &mut self.columns[column as usize];
            (column.score, column.may_return) = (column.score.wrapping_add_signed(change), true);
        }
        3 * columns.len()
    }
}
