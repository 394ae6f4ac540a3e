//! A problem as the reductions leave it, and the way back from there.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use super::leaders::Leaders;
use super::removals::Removals;
use super::twins::Twins;
use super::{dominance, inclusion};
use crate::model::{Problem, Subproblem};
use crate::run::Control;

/// More steps than any reduction takes, with room for what it earns.
const UNLIMITED: u64 = 1 << 62;

/// A problem, reduced so far.
pub(crate) struct Reduction {
    /// What is still required. Its origins are assignments of the whole problem.
    remainder: Subproblem,
    leaders: Leaders,
}

impl Reduction {
    /// Merges twins. This takes linear time, and is never interrupted.
    pub(crate) fn new(whole: &Problem) -> Self {
        Self::following(whole, Leaders::by_rows(whole, &Twins::of(whole), None, &Control::endless()))
    }

    /// Merges twins, and removes the dominators that show as one row or column lying inside another, in about linear time.
    /// The rows are compared last, when most columns are gone.
    pub(crate) fn without_inclusions(whole: &Problem, control: &Control) -> Self {
        let twins = Twins::of(whole);
        let larger = inclusion::larger_permissions(whole, &twins, control);
        let mut reduction = Self::following(whole, Leaders::by_rows(whole, &twins, Some(&larger), control));
        let removals = Removals::new(&reduction.remainder.problem);
        inclusion::sweep_users(&reduction.remainder.problem, &removals, control);
        reduction.apply(removals);
        reduction
    }

    fn following(whole: &Problem, leaders: Leaders) -> Self {
        let kept = whole.assignments_where(|assignment| leaders.is_required(assignment));
        Self { remainder: Subproblem::new(whole, kept), leaders }
    }

    pub(crate) fn remainder(&self) -> &Subproblem {
        &self.remainder
    }

    /// Those of the whole problem's assignments.
    pub(crate) fn leaders(&self) -> &Leaders {
        &self.leaders
    }

    /// Removes dominators until none is left (the paper's Algorithm 1), or the search stops.
    pub(crate) fn remove_dominators(&mut self, control: &Control) {
        self.remove_dominators_within(UNLIMITED, control);
    }

    /// As [`Self::remove_dominators`], with so many steps and those that its removals earn.
    pub(crate) fn remove_dominators_within(&mut self, steps: u64, control: &Control) {
        let credit = AtomicI64::new(steps.min(UNLIMITED) as i64);
        loop {
            let removals = Removals::new(&self.remainder.problem);
            let is_finished = dominance::sweep(&self.remainder.problem, &removals, &credit, control);
            self.apply(removals);
            if is_finished || credit.load(Relaxed) < 0 || control.is_stopped() {
                return;
            }
        }
    }

    fn apply(&mut self, removals: Removals) {
        let Self { remainder, leaders } = self;
        let kept = remainder.problem.assignments_where(|assignment| removals.is_required(assignment));
        let log = removals.into_log().into_iter().rev();
        let (rest, ()) = rayon::join(
            || Subproblem::new(&remainder.problem, kept).within(remainder).oriented(),
            || {
                leaders.note(
                    log.map(|(dominator, leader)| (remainder.origin(dominator), remainder.origin(leader))),
                )
            },
        );
        *remainder = rest;
    }
}
