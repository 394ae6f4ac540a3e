//! A problem as the reductions leave it, and the way back from there.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use super::removals::Removals;
use super::{dominance, inclusion, twins};
use crate::model::{Assignment, Problem, Subproblem};
use crate::run::Control;

/// More steps than any reduction takes, with room for what it earns.
const UNLIMITED: u64 = 1 << 62;

/// A problem, reduced so far.
pub(crate) struct Reduction {
    /// What is still required. Its origins are assignments of the whole problem.
    remainder: Subproblem,
    /// For each assignment of the whole problem, its leader, or itself while it is required.
    leaders: Vec<Assignment>,
}

impl Reduction {
    /// Merges twins. This takes linear time, and is never interrupted.
    pub(crate) fn new(whole: &Problem) -> Self {
        let leaders = twins::leaders(whole);
        let kept = whole.assignments().filter(|&assignment| leaders[assignment.index()] == assignment);
        Self { remainder: Subproblem::new(whole, kept.collect()), leaders }
    }

    pub(crate) fn remainder(&self) -> &Subproblem {
        &self.remainder
    }

    /// Removes the dominators that show as one row or column lying inside another, in about linear time.
    pub(crate) fn remove_inclusions(&mut self, control: &Control) {
        let removals = Removals::new(&self.remainder.problem);
        inclusion::sweep(&self.remainder.problem, &removals, control);
        self.remainder = self.apply(removals);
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
            self.remainder = self.apply(removals);
            if is_finished || credit.load(Relaxed) < 0 || control.is_stopped() {
                return;
            }
        }
    }

    fn apply(&mut self, removals: Removals) -> Subproblem {
        let Subproblem { problem, origins } = &self.remainder;
        let kept = problem.assignments().filter(|&assignment| removals.is_required(assignment)).collect();
        for (dominator, leader) in removals.into_log() {
            self.leaders[origins[dominator.index()].index()] = origins[leader.index()];
        }
        Subproblem::new(problem, kept).within(&self.remainder).oriented()
    }

    /// The still required assignment whose role an assignment of the whole problem joins.
    ///
    /// Following leaders is sound: when a dominator was removed, it was compatible with every required
    /// neighbour of its leader, and the leader's role is made of those and of dominators removed later.
    pub(crate) fn representative(&mut self, mut assignment: Assignment) -> Assignment {
        loop {
            let leader = self.leaders[assignment.index()];
            let next = self.leaders[leader.index()];
            if next == leader {
                return leader;
            }
            self.leaders[assignment.index()] = next;
            assignment = next;
        }
    }
}
