//! Solving some of a problem's assignments in a search of their own.
//!
//! Every cover of the problem covers them too, so their bound and their weights hold for the problem.

use crate::base::Lists;
use crate::model::{Assignment, Subproblem};
use crate::run::{Checkpoints, Control, Incumbent, Phase, Settings, Stop};
use crate::schedule::{Job, Outcome, Solver};

/// What a nested search found, in assignments of the outer problem.
pub(super) struct Nested {
    pub(super) roles: Lists<Assignment>,
    pub(super) stop: Stop,
}

/// The search around a nested one.
#[derive(Clone, Copy)]
pub(super) struct Outer<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) incumbent: &'a Incumbent<'a>,
}

/// Solves the subproblem under an inner control, and offers its bounds to the outer incumbent. Its roles go in that
/// incumbent's patchwork, at each checkpoint and at the end.
pub(super) fn solve(
    subproblem: &Subproblem,
    solver: Solver,
    settings: &Settings,
    control: &Control,
    Outer { job, incumbent }: Outer,
) -> Nested {
    let outer_roles = |outcome: &Outcome| outcome.cover.roles().map(|at| subproblem.origin(at));
    let patch = |outcome| incumbent.patch(outer_roles(&outcome).iter());
    let checkpoints = Checkpoints::new(job.checkpoints.interval(), &patch);
    let outcome = solver(&subproblem.problem, &Job { settings, control, starts: &[], checkpoints });
    incumbent.offer_weights(outcome.weights.lifted(subproblem), Phase::Merging);
    incumbent.offer_bound(outcome.lower_bound, Phase::Merging);
    let roles = outer_roles(&outcome);
    incumbent.patch(roles.iter());
    Nested { roles, stop: outcome.stop }
}
