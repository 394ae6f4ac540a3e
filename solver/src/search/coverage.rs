//! The coverage counter: what some roles leave uncovered, and what each alone covers, kept up to date.
//!
//! Every assignment has a weight, which is 1 until a search raises it. A role's loss is the weight that dropping
//! it would uncover.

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
    uncovered: Vec<Assignment>,
    /// The same, as a set.
    uncovered_set: FixedBitSet,
    losses: Vec<u64>,
    vacant: Vec<usize>,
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
        let Cell { count, slots, weight } = self.cells[assignment.index()];
        let (others, slots) = match count {
            0 => {
                self.take_from_uncovered(slots);
                self.losses[slot] += u64::from(weight);
                (Others::None, 0)
            }
            1 => {
                self.losses[slots as usize] -= u64::from(weight);
                (Others::One(slots as usize), slots)
            }
            _ => (Others::Several, slots),
        };
        self.cells[assignment.index()] = Cell { count: count + 1, slots: slots ^ slot as u32, weight };
        others
    }

    #[inline(always)]
    fn take_from_uncovered(&mut self, place: u32) {
        let covered = self.uncovered.swap_remove(place as usize);
        self.uncovered_set.remove(covered.index());
        if let Some(moved) = self.uncovered.get(place as usize) {
            self.cells[moved.index()].slots = place;
        }
    }

    /// Undoes [`Self::cover`]. Returns who still covers the assignment.
    #[inline(always)]
    pub(crate) fn uncover(&mut self, assignment: Assignment, slot: usize) -> Others {
        let cell = &mut self.cells[assignment.index()];
        (cell.count, cell.slots) = (cell.count - 1, cell.slots ^ slot as u32);
        match cell.count {
            0 => {
                cell.slots = self.uncovered.len() as u32;
                self.uncovered.push(assignment);
                self.uncovered_set.insert(assignment.index());
                self.losses[slot] -= u64::from(cell.weight);
                Others::None
            }
            1 => {
                self.losses[cell.slots as usize] += u64::from(cell.weight);
                Others::One(cell.slots as usize)
            }
            _ => Others::Several,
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
