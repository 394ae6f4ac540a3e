//! Solving some of a problem's assignments in a search of their own.
//!
//! Every cover of the problem covers them too, so their bound and their certificate hold for the problem.

use std::time::Duration;

use crate::control::Control;
use crate::incumbent::{CAPACITY, Incumbent};
use crate::index::Assignment;
use crate::lists::Lists;
use crate::monitor::{Monitor, Phase, Progress};
use crate::settings::Settings;
use crate::solution::{Solution, Stop};
use crate::subproblem::Subproblem;

/// What a nested search found, in assignments of the outer problem.
pub(super) struct Nested {
    /// Roles may overlap.
    pub(super) roles: Lists<Assignment>,
    pub(super) stop: Stop,
}

/// Follows the outer search's stop, and passes progress and checkpoints up.
struct Inner<'a> {
    subproblem: &'a Subproblem,
    incumbent: &'a Incumbent<'a>,
    outer: &'a Control<'a>,
    on_progress: &'a (dyn Fn(&Progress) + Sync),
}

impl Monitor for Inner<'_> {
    fn should_stop(&self) -> bool {
        self.outer.is_stopped()
    }

    fn progress(&self, progress: &Progress) {
        (self.on_progress)(progress);
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        self.outer.checkpoint_interval()
    }

    fn checkpoint(&self, solution: Solution) {
        self.incumbent.draft(outer_roles(self.subproblem, &solution).iter());
    }
}

/// Solves the subproblem for at most `time`, and offers its bounds to the outer problem's incumbent. Its roles go
/// in that incumbent's draft, at each checkpoint and at the end.
pub(super) fn solve(
    subproblem: &Subproblem,
    (settings, time): (&Settings, Option<Duration>),
    (incumbent, outer): (&Incumbent, &Control),
    on_progress: &(dyn Fn(&Progress) + Sync),
) -> Nested {
    let (Subproblem { problem, origins }, inner) =
        (subproblem, Inner { subproblem, incumbent, outer, on_progress });
    let solution = super::run(problem, settings, &Control::new(time, &inner));
    let scale = CAPACITY / solution.certificate.capacity;
    let weights = (solution.certificate.weights.iter()).filter_map(|&(user, held, weight)| {
        Some((origins[problem.find(user, held)?.index()], weight * scale))
    });
    incumbent.offer_weights(weights.collect(), Phase::Merging);
    incumbent.offer_bound(solution.lower_bound, Phase::Merging);
    let roles = outer_roles(subproblem, &solution);
    incumbent.draft(roles.iter());
    Nested { roles, stop: solution.stop }
}

fn outer_roles(Subproblem { problem, origins }: &Subproblem, solution: &Solution) -> Lists<Assignment> {
    let origin = |(user, held)| Some(origins[problem.find(user, held)?.index()]);
    solution.roles.iter().map(|role| role.cells().filter_map(origin)).collect()
}
