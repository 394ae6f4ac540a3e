//! What a new role would take over from the others. A role's *relief* is that part of its loss.

use crate::base::sift_into;
use crate::model::Assignment;
use crate::search::coverage::Coverage;

#[derive(Default)]
pub(super) struct Reliefs {
    /// By slot, and the slots that have one.
    weights: Vec<u64>,
    relieved: Vec<usize>,
    /// Room for the assignments that at most one role covers, and for those that none does.
    exposed: Vec<Assignment>,
    uncovered: Vec<Assignment>,
}

impl Reliefs {
    pub(super) fn make_room(&mut self, slots: usize) {
        self.weights.resize(slots, 0);
    }

    /// Counts the assignments of the new role. Returns those that no role covers.
    #[inline(always)]
    pub(super) fn take_over(
        &mut self,
        assignments: impl ExactSizeIterator<Item = Assignment>,
        coverage: &Coverage,
    ) -> &[Assignment] {
        let Self { weights, relieved, exposed, uncovered } = self;
        uncovered.clear();
        sift_into(exposed, assignments, |assignment| coverage.count(assignment) <= 1);
        for assignment in exposed.drain(..) {
            if let Some(slot) = coverage.owner(assignment) {
                relieved.extend((weights[slot] == 0).then_some(slot));
                weights[slot] += coverage.weight(assignment);
            } else {
                uncovered.push(assignment);
            }
        }
        uncovered
    }

    /// Each slot that has a relief, with the rest of its loss. They are forgotten as they go by.
    #[inline(always)]
    pub(super) fn drain(&mut self, coverage: &Coverage) -> impl Iterator<Item = (usize, u64)> {
        let rest = |slot: usize| (slot, coverage.losses()[slot] - std::mem::take(&mut self.weights[slot]));
        self.relieved.drain(..).map(rest)
    }
}
