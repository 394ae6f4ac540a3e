//! A problem as the reductions leave it, and the way back from there.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use rayon::prelude::*;

use super::removals::Removals;
use super::twins::Twins;
use super::{dominance, inclusion};
use crate::base::ITEMS_PER_TASK;
use crate::model::{Assignment, Problem, Subproblem};
use crate::run::Control;

/// More steps than any reduction takes, with room for what it earns.
const UNLIMITED: u64 = 1 << 62;

/// Twins with under one assignment in so many are not worth a problem of their own. They go with the inclusions.
const FEW_TWINS: usize = 4;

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
        Self::merging(whole, &Twins::of(whole))
    }

    fn merging(whole: &Problem, twins: &Twins) -> Self {
        let leaders = twins.leaders(whole);
        let kept = whole.assignments_where(|assignment| leaders[assignment.index()] == assignment);
        Self { remainder: Subproblem::new(whole, kept), leaders }
    }

    /// Merges twins, and removes the dominators that show as one row or column lying inside another, in about linear time.
    pub(crate) fn without_inclusions(whole: &Problem, control: &Control) -> Self {
        let twins = Twins::of(whole);
        if FEW_TWINS * twins.assignments(whole) > whole.len() {
            let mut reduction = Self::merging(whole, &twins);
            let removals = Removals::new(&reduction.remainder.problem);
            inclusion::sweep(&reduction.remainder.problem, &removals, control);
            reduction.apply(removals);
            return reduction;
        }
        let (removals, mut leaders) = (Removals::new(whole), twins.leaders(whole));
        let later = whole.assignments_where(|assignment| leaders[assignment.index()] != assignment);
        removals.remove(&mut later.into_iter().map(|twin| (twin, leaders[twin.index()])).collect());
        inclusion::sweep(whole, &removals, control);
        Self { remainder: remaining(whole, removals, |own| own, &mut leaders).oriented(), leaders }
    }

    pub(crate) fn remainder(&self) -> &Subproblem {
        &self.remainder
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
        let rest = remaining(&remainder.problem, removals, |own| remainder.origin(own), leaders);
        *remainder = rest.within(remainder).oriented();
    }

    /// The still required assignment whose role an assignment of the whole problem joins.
    ///
    /// Following leaders is sound: when a dominator was removed, it was compatible with every required
    /// neighbour of its leader, and the leader's role is made of those and of dominators removed later.
    pub(crate) fn representative(&self, mut assignment: Assignment) -> Assignment {
        while self.leaders[assignment.index()] != assignment {
            assignment = self.leaders[assignment.index()];
        }
        assignment
    }

    /// The [representative](Self::representative) of each assignment.
    pub(crate) fn representatives(&self) -> Vec<Assignment> {
        self.leaders
            .par_iter()
            .with_min_len(ITEMS_PER_TASK)
            .map(|&leader| self.representative(leader))
            .collect()
    }
}

/// What the removals leave of a problem. Each removed assignment's origin gets a leader among that.
fn remaining(
    problem: &Problem,
    removals: Removals,
    origin: impl Fn(Assignment) -> Assignment + Sync,
    leaders: &mut [Assignment],
) -> Subproblem {
    let kept = problem.assignments_where(|assignment| removals.is_required(assignment));
    // A leader goes only after those that it leads. So from the last removal back, its own leader is final.
    let note_leaders = || {
        for (dominator, leader) in removals.into_log().into_iter().rev() {
            leaders[origin(dominator).index()] = leaders[origin(leader).index()];
        }
    };
    rayon::join(|| Subproblem::new(problem, kept), note_leaders).0
}
