//! Roles, with what they leave uncovered and what each alone covers, kept up to date as they come and go.
//!
//! Every assignment has a weight, which is 1 until a search raises it. A role's loss is the weight that dropping
//! it would uncover.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;

use crate::base::bits::vectorised;
use crate::model::{Assignment, Problem};

/// The loss of a vacant slot: more than any real one, with room to add a penalty.
pub(crate) const VACANT: u64 = u64::MAX / 2;

/// How one assignment is covered.
#[derive(Clone, Copy)]
struct Cell {
    /// The number of roles that cover it.
    count: u32,
    /// The exclusive or of their slots, which names the role when there is one. With none, the assignment's place
    /// among the uncovered.
    slots: u32,
    weight: u32,
}

pub(crate) struct Coverage {
    cells: Vec<Cell>,
    uncovered: Vec<Assignment>,
    /// The same, as a set.
    uncovered_set: FixedBitSet,
    /// The assignments of the role in each slot. A vacant slot has none.
    slots: Vec<Vec<Assignment>>,
    losses: Vec<u64>,
    vacant: Vec<usize>,
    area: usize,
}

impl Coverage {
    /// No roles.
    pub(crate) fn new(problem: &Problem) -> Self {
        let mut uncovered_set = FixedBitSet::with_capacity(problem.len());
        uncovered_set.insert_range(..);
        Self {
            cells: problem.assignments().map(|at| Cell { count: 0, slots: at.0, weight: 1 }).collect(),
            uncovered: problem.assignments().collect(),
            uncovered_set,
            slots: Vec::new(),
            losses: Vec::new(),
            vacant: Vec::new(),
            area: 0,
        }
    }

    /// Drops every role. The weights stay.
    pub(crate) fn clear(&mut self) {
        for slot in 0..self.slots.len() {
            self.remove(slot);
        }
        self.slots.clear();
        self.losses.clear();
        self.vacant.clear();
    }

    /// The number of roles.
    pub(crate) fn len(&self) -> usize {
        self.slots.len() - self.vacant.len()
    }

    /// The assignments of all roles, each counted as often as it is covered.
    pub(crate) fn area(&self) -> usize {
        self.area
    }

    pub(crate) fn slots(&self) -> &[Vec<Assignment>] {
        &self.slots
    }

    pub(crate) fn roles(&self) -> impl Iterator<Item = &[Assignment]> {
        self.slots.iter().map(Vec::as_slice).filter(|role| !role.is_empty())
    }

    /// For each slot its role's loss, or [`VACANT`].
    pub(crate) fn losses(&self) -> &[u64] {
        &self.losses
    }

    /// What a removal uncovers comes last.
    pub(crate) fn uncovered(&self) -> &[Assignment] {
        &self.uncovered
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

    /// Adds 1 to the weight of all that is uncovered.
    pub(crate) fn raise_uncovered(&mut self) {
        for assignment in &self.uncovered {
            let weight = &mut self.cells[assignment.index()].weight;
            *weight = weight.saturating_add(1);
        }
    }

    /// Adds a role, which must have an assignment. It gets the slot that was vacated last, which is returned.
    pub(crate) fn add(&mut self, role: Vec<Assignment>) -> usize {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(Vec::new());
            self.losses.push(VACANT);
            self.slots.len() - 1
        });
        self.losses[slot] = 0;
        for &assignment in &role {
            let Cell { count, slots: mut others, weight } = self.cells[assignment.index()];
            if count == 0 {
                self.take_from_uncovered(std::mem::take(&mut others));
                self.losses[slot] += u64::from(weight);
            } else if count == 1 {
                self.losses[others as usize] -= u64::from(weight);
            }
            self.cells[assignment.index()] = Cell { count: count + 1, slots: others ^ slot as u32, weight };
        }
        self.area += role.len();
        self.slots[slot] = role;
        slot
    }

    #[inline(always)]
    fn take_from_uncovered(&mut self, place: u32) {
        let covered = self.uncovered.swap_remove(place as usize);
        self.uncovered_set.remove(covered.index());
        if let Some(moved) = self.uncovered.get(place as usize) {
            self.cells[moved.index()].slots = place;
        }
    }

    /// Takes out the role in a slot, if there is one, and returns its assignments.
    pub(crate) fn remove(&mut self, slot: usize) -> Vec<Assignment> {
        let role = std::mem::take(&mut self.slots[slot]);
        for &assignment in &role {
            let cell = &mut self.cells[assignment.index()];
            (cell.count, cell.slots) = (cell.count - 1, cell.slots ^ slot as u32);
            if cell.count == 0 {
                cell.slots = self.uncovered.len() as u32;
                self.uncovered.push(assignment);
                self.uncovered_set.insert(assignment.index());
            } else if cell.count == 1 {
                self.losses[cell.slots as usize] += u64::from(cell.weight);
            }
        }
        if std::mem::replace(&mut self.losses[slot], VACANT) != VACANT {
            self.vacant.push(slot);
        }
        self.area -= role.len();
        role
    }

    /// Drops a role of least loss, again and again, while `goes_on` agrees to that loss.
    pub(crate) fn drop_while(&mut self, goes_on: impl Fn(&Self, u64) -> bool) {
        // Losses only rise as roles go, so a stale entry is met early, and put back.
        let slots = (0..self.losses.len()).filter(|&slot| self.losses[slot] != VACANT);
        let mut queue: BinaryHeap<_> = slots.map(|slot| Reverse((self.losses[slot], slot))).collect();
        while let Some(Reverse((loss, slot))) = queue.pop() {
            if loss < self.losses[slot] {
                queue.push(Reverse((self.losses[slot], slot)));
            } else if goes_on(self, loss) {
                self.remove(slot);
            } else {
                return;
            }
        }
    }
}

/// The slot of the least cost: the first such from `start` on, going round.
pub(crate) fn cheapest(costs: &[u64], start: usize) -> usize {
    let least = vectorised(
        #[inline(always)]
        || costs.iter().fold(u64::MAX, |least, &cost| least.min(cost)),
    );
    let find = |costs: &[u64]| costs.iter().position(|&cost| cost == least);
    find(&costs[start..]).map(|offset| start + offset).or_else(|| find(costs)).unwrap_or(start)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::testing::matrix_where;

    #[test]
    fn the_counts_equal_a_recount_after_any_changes() {
        let problem = Problem::whole(&matrix_where(5, 15, |_, _| true));
        let (mut coverage, mut random) = (Coverage::new(&problem), Random::new(0));
        for _ in 0..3000 {
            match random.below(20) {
                0 => coverage.clear(),
                1..=3 => coverage.raise_uncovered(),
                4..=10 if coverage.len() > 0 => drop(coverage.remove(random.below(coverage.slots().len()))),
                _ => {
                    _ = coverage
                        .add(problem.assignments().filter(|at| at.0 == 0 || random.below(4) == 0).collect())
                }
            }
            let slots = coverage.slots();
            let covering = |at| Vec::from_iter((0..slots.len()).filter(|&slot| slots[slot].contains(&at)));
            let mut losses: Vec<_> =
                slots.iter().map(|role| if role.is_empty() { VACANT } else { 0 }).collect();
            for at in problem.assignments() {
                let covering = covering(at);
                assert_eq!(coverage.owner(at), (covering.len() == 1).then(|| covering[0]));
                assert_eq!(coverage.uncovered().contains(&at), covering.is_empty());
                assert_eq!(coverage.uncovered_set().contains(at.index()), covering.is_empty());
                if let [owner] = covering[..] {
                    losses[owner] += coverage.weight(at);
                }
            }
            assert_eq!((coverage.losses(), coverage.len()), (&losses[..], coverage.roles().count()));
        }
    }
}
