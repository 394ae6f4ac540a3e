//! What a new role would take over from the others. A role's *relief* is that part of its loss.

use crate::model::Assignment;
use crate::search::coverage::Coverage;

#[derive(Default)]
pub(super) struct Reliefs {
    /// By slot, and the slots that have one.
    weights: Vec<u64>,
    relieved: Vec<usize>,
}

impl Reliefs {
    pub(super) fn make_room(&mut self, slots: usize) {
        self.weights.resize(slots, 0);
    }

    /// Counts an assignment of the new role.
    #[inline(always)]
    pub(super) fn take_over(&mut self, assignment: Assignment, coverage: &Coverage) {
        if let Some(slot) = coverage.owner(assignment) {
            self.relieved.extend((self.weights[slot] == 0).then_some(slot));
            self.weights[slot] += coverage.weight(assignment);
        }
    }

    /// Each slot that has a relief, with the rest of its loss. They are forgotten as they go by.
    #[inline(always)]
    pub(super) fn drain(&mut self, coverage: &Coverage) -> impl Iterator<Item = (usize, u64)> {
        let rest = |slot: usize| (slot, coverage.losses()[slot] - std::mem::take(&mut self.weights[slot]));
        self.relieved.drain(..).map(rest)
    }
}
