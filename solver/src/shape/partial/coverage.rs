//! Roles, with what they leave uncovered and what each alone covers, kept up to date as they come and go.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bits::{self, Word};
use crate::index::{Assignment, User};
use crate::problem::Problem;
use crate::solution::Role;

/// A role with its required assignments.
#[derive(Clone, Default)]
pub(super) struct Block {
    pub(super) role: Role,
    pub(super) assignments: Vec<Assignment>,
}

impl Block {
    pub(super) fn new(problem: &Problem, role: Role) -> Self {
        let pairs =
            role.users.iter().flat_map(|&user| role.permissions.iter().map(move |&held| (user, held)));
        Self { assignments: pairs.filter_map(|(user, held)| problem.find(user, held)).collect(), role }
    }
}

#[derive(Clone, Copy)]
struct State {
    /// The number of roles that cover the assignment.
    count: u32,
    /// The exclusive or of their slots; with none, the assignment's place among the uncovered.
    slots: u32,
}

pub(super) struct Coverage<'a> {
    problem: &'a Problem,
    states: Vec<State>,
    uncovered: Vec<Assignment>,
    /// The same as bits.
    lacking: Vec<Word>,
    /// A vacant slot has an empty block.
    blocks: Vec<Block>,
    /// For each slot, the assignments that it alone covers, or [`VACANT`].
    losses: Vec<u32>,
    vacant: Vec<usize>,
    area: usize,
}

const VACANT: u32 = u32::MAX;

impl<'a> Coverage<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let mut lacking = vec![0; bits::words_for(problem.len())];
        bits::fill_first(&mut lacking, problem.len());
        Self {
            problem,
            states: problem.assignments().map(|at| State { count: 0, slots: at.0 }).collect(),
            uncovered: problem.assignments().collect(),
            lacking,
            blocks: Vec::new(),
            losses: Vec::new(),
            vacant: Vec::new(),
            area: 0,
        }
    }

    /// The number of roles.
    pub(super) fn len(&self) -> usize {
        self.blocks.len() - self.vacant.len()
    }

    /// The assignments of all roles, each counted as often as it is covered.
    pub(super) fn area(&self) -> usize {
        self.area
    }

    pub(super) fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    pub(super) fn roles(&self) -> Vec<Role> {
        self.blocks
            .iter()
            .filter(|block| !block.assignments.is_empty())
            .map(|block| block.role.clone())
            .collect()
    }

    pub(super) fn uncovered(&self) -> &[Assignment] {
        &self.uncovered
    }

    #[inline]
    pub(super) fn is_uncovered(&self, assignment: Assignment) -> bool {
        bits::contains(&self.lacking, assignment.index())
    }

    /// The uncovered assignments of a user.
    #[inline]
    pub(super) fn lacking(&self, user: User) -> impl Iterator<Item = Assignment> {
        let mut row = self.problem.row(user);
        let (length, start) = (row.len(), row.next().map_or(0, Assignment::index));
        let words = &self.lacking[start / 64..bits::words_for(start + length)];
        let nearby = bits::ones(words).map(move |bit| start / 64 * 64 + bit);
        nearby.filter(move |at| (start..start + length).contains(at)).map(|at| Assignment(at as u32))
    }

    /// The slot of the role that alone covers an assignment.
    pub(super) fn owner(&self, assignment: Assignment) -> Option<usize> {
        let State { count, slots } = self.states[assignment.index()];
        (count == 1).then_some(slots as usize)
    }

    /// What dropping a role would uncover.
    pub(super) fn loss(&self, slot: usize) -> usize {
        self.losses[slot] as usize
    }

    /// A role of least loss: the first such from slot `from` on, going round.
    pub(super) fn cheapest(&self, from: usize) -> Option<usize> {
        let least = self.losses.iter().copied().min().filter(|&least| least != VACANT)?;
        (from..self.losses.len()).chain(0..from).find(|&slot| self.losses[slot] == least)
    }

    /// Drops a role of least loss, again and again, while `goes_on` agrees to that loss.
    pub(super) fn drop_while(&mut self, goes_on: impl Fn(&Self, usize) -> bool) {
        // Losses only rise as roles go, so a stale entry is met early, and put back.
        let slots = (0..self.losses.len()).filter(|&slot| self.losses[slot] != VACANT);
        let mut queue: BinaryHeap<_> = slots.map(|slot| Reverse((self.loss(slot), slot))).collect();
        while let Some(Reverse((loss, slot))) = queue.pop() {
            if loss < self.loss(slot) {
                queue.push(Reverse((self.loss(slot), slot)));
            } else if goes_on(self, loss) {
                self.remove(slot);
            } else {
                return;
            }
        }
    }

    /// Adds a role that has a required assignment, and returns its slot.
    pub(super) fn add(&mut self, block: Block) -> usize {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.blocks.push(Block::default());
            self.losses.push(VACANT);
            self.blocks.len() - 1
        });
        self.losses[slot] = 0;
        self.area += block.assignments.len();
        for &assignment in &block.assignments {
            let State { count, mut slots } = self.states[assignment.index()];
            if count == 0 {
                self.uncovered.swap_remove(slots as usize);
                if let Some(moved) = self.uncovered.get(slots as usize) {
                    self.states[moved.index()].slots = slots;
                }
                bits::remove(&mut self.lacking, assignment.index());
                self.losses[slot] += 1;
                slots = 0;
            } else if count == 1 {
                self.losses[slots as usize] -= 1;
            }
            self.states[assignment.index()] = State { count: count + 1, slots: slots ^ slot as u32 };
        }
        self.blocks[slot] = block;
        slot
    }

    pub(super) fn remove(&mut self, slot: usize) -> Block {
        let block = std::mem::take(&mut self.blocks[slot]);
        for &assignment in &block.assignments {
            let state = &mut self.states[assignment.index()];
            *state = State { count: state.count - 1, slots: state.slots ^ slot as u32 };
            if state.count == 1 {
                self.losses[state.slots as usize] += 1;
            } else if state.count == 0 {
                state.slots = self.uncovered.len() as u32;
                self.uncovered.push(assignment);
                bits::insert(&mut self.lacking, assignment.index());
            }
        }
        self.losses[slot] = VACANT;
        self.area -= block.assignments.len();
        self.vacant.push(slot);
        block
    }
}
