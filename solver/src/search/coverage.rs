//! The coverage counter: what some roles leave uncovered, and what each alone covers, kept up to date.
//!
//! Every assignment has a weight, which is 1 until a search raises it. A role's loss is the weight that dropping
//! it would uncover.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::base::bits::vectorised;
use crate::base::ones_within;
use crate::model::Assignment;

/// The loss of a vacant slot: more than any real one, with room to add a penalty.
pub(crate) const VACANT: u64 = u64::MAX / 2;

/// How one assignment is covered.
#[derive(Clone, Copy)]
struct Cell {
    /// The number of roles that cover it.
    count: u32,
    /// The exclusive or of their slots, which names the role when there is one.
    slots: u32,
    weight: u32,
}

impl Cell {
    #[inline(always)]
    fn covering(self) -> Others {
        match self.count {
            0 => Others::None,
            1 => Others::One(self.slots as usize),
            _ => Others::Several,
        }
    }
}

/// The other roles that cover an assignment.
#[derive(Clone, Copy)]
pub(crate) enum Others {
    None,
    /// The role in this slot.
    One(usize),
    Several,
}

pub(crate) struct Coverage {
    cells: Vec<Cell>,
    uncovered_set: FixedBitSet,
    uncovered_count: usize,
    losses: Vec<u64>,
    vacant: Vec<usize>,
}

impl Coverage {
    /// So many assignments, and no roles.
    pub(crate) fn new(assignments: usize) -> Self {
        let mut uncovered_set = FixedBitSet::with_capacity(assignments);
        uncovered_set.insert_range(..);
        Self {
            cells: vec![Cell { count: 0, slots: 0, weight: 1 }; assignments],
            uncovered_count: assignments,
            uncovered_set,
            losses: Vec::new(),
            vacant: Vec::new(),
        }
    }

    /// The number of roles.
    pub(crate) fn len(&self) -> usize {
        self.losses.len() - self.vacant.len()
    }

    /// For each slot its role's loss, or [`VACANT`].
    pub(crate) fn losses(&self) -> &[u64] {
        &self.losses
    }

    pub(crate) fn uncovered_count(&self) -> usize {
        self.uncovered_count
    }

    /// The first uncovered assignment from this one on, going round.
    pub(crate) fn next_uncovered(&self, from: Assignment) -> Option<Assignment> {
        let first = |range: Range<usize>| ones_within(&self.uncovered_set, range).next();
        first(from.index()..self.cells.len())
            .or_else(|| first(0..from.index()))
            .map(|at| Assignment(at as u32))
    }

    pub(crate) fn uncovered_set(&self) -> &FixedBitSet {
        &self.uncovered_set
    }

    #[inline(always)]
    pub(crate) fn is_uncovered(&self, assignment: Assignment) -> bool {
        self.cells[assignment.index()].count == 0
    }

    #[inline(always)]
    pub(crate) fn weight(&self, assignment: Assignment) -> u64 {
        self.cells[assignment.index()].weight.into()
    }

    /// The slot of the role that covers an assignment, if exactly one does.
    #[inline(always)]
    pub(crate) fn owner(&self, assignment: Assignment) -> Option<usize> {
        let Cell { count, slots, .. } = self.cells[assignment.index()];
        (count == 1).then_some(slots as usize)
    }

    /// The number of roles that cover an assignment.
    #[inline(always)]
    pub(crate) fn count(&self, assignment: Assignment) -> u32 {
        self.cells[assignment.index()].count
    }

    /// Adds 1 to the weight of an uncovered assignment.
    #[inline(always)]
    pub(crate) fn raise(&mut self, uncovered: Assignment) {
        let weight = &mut self.cells[uncovered.index()].weight;
        *weight = weight.saturating_add(1);
    }

    /// Makes room for a role, in the slot that was vacated last.
    pub(crate) fn open_slot(&mut self) -> usize {
        let slot = self.vacant.pop().unwrap_or(self.losses.len());
        self.losses.resize(self.losses.len().max(slot + 1), VACANT);
        self.losses[slot] = 0;
        slot
    }

    /// Vacates the slot of a role that covers nothing any more.
    pub(crate) fn close_slot(&mut self, slot: usize) {
        self.losses[slot] = VACANT;
        self.vacant.push(slot);
    }

    /// Forgets the slots, which must all be vacant.
    pub(crate) fn forget_slots(&mut self) {
        self.losses.clear();
        self.vacant.clear();
    }

    /// Has the role in a slot cover an assignment. Returns who else does.
    #[inline(always)]
    pub(crate) fn cover(&mut self, assignment: Assignment, slot: usize) -> Others {
        let cell = &mut self.cells[assignment.index()];
        let others = cell.covering();
        (cell.count, cell.slots) = (cell.count + 1, cell.slots ^ slot as u32);
        match others {
            Others::None => {
                self.uncovered_set.remove(assignment.index());
                self.uncovered_count -= 1;
                self.losses[slot] += u64::from(cell.weight);
            }
            Others::One(other) => self.losses[other] -= u64::from(cell.weight),
            Others::Several => {}
        }
        others
    }

    /// Undoes [`Self::cover`]. Returns who still covers the assignment.
    #[inline(always)]
    pub(crate) fn uncover(&mut self, assignment: Assignment, slot: usize) -> Others {
        let cell = &mut self.cells[assignment.index()];
        (cell.count, cell.slots) = (cell.count - 1, cell.slots ^ slot as u32);
        let others = cell.covering();
        match others {
            Others::None => {
                self.uncovered_set.insert(assignment.index());
                self.uncovered_count += 1;
                self.losses[slot] -= u64::from(cell.weight);
            }
            Others::One(other) => self.losses[other] += u64::from(cell.weight),
            Others::Several => {}
        }
        others
    }
}

/// The slot of the least cost: the first such from `start` on, going round.
pub(crate) fn cheapest(costs: &[u64], start: usize) -> usize {
    vectorised(
        #[inline(always)]
        || {
            let least = costs.iter().fold(u64::MAX, |least, &cost| least.min(cost));
            let (early, late) = costs.split_at(start);
            position_of(least, late)
                .map_or_else(|| position_of(least, early).unwrap_or(0), |offset| start + offset)
        },
    )
}

/// Whole chunks are compared without a branch, and so in vectors.
#[inline(always)]
fn position_of(wanted: u64, costs: &[u64]) -> Option<usize> {
    let has_it = |chunk: &[u64; 16]| chunk.iter().fold(false, |has_it, &cost| has_it | (cost == wanted));
    let first = 16 * costs.as_chunks().0.iter().take_while(|chunk| !has_it(chunk)).count();
    Some(first + costs[first..].iter().position(|&cost| cost == wanted)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    #[test]
    fn the_cheapest_slot_is_the_first_of_the_least_cost_from_the_start_on() {
        let mut random = Random::new(0);
        for length in 1..200 {
            let costs = Vec::from_iter((0..length).map(|_| random.below(40) as u64));
            let start = random.below(length);
            let expected = (start..length).chain(0..start).min_by_key(|&slot| costs[slot]);
            assert_eq!(Some(cheapest(&costs, start)), expected);
        }
    }
}
