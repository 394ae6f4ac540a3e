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
use crate::solution::{Role, Stop};
use crate::subproblem::Subproblem;

/// What a nested search found, in assignments of the outer problem.
pub(super) struct Nested {
    /// Roles may overlap.
    pub(super) roles: Lists<Assignment>,
    pub(super) stop: Stop,
}

/// Follows the outer search's stop, and passes progress up.
struct Inner<'a> {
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
}

/// Solves the subproblem for at most `time`, and offers its bounds to the outer problem's incumbent.
pub(super) fn solve(
    Subproblem { problem, origins }: &Subproblem,
    (settings, time): (&Settings, Option<Duration>),
    (incumbent, outer): (&Incumbent, &Control),
    on_progress: &(dyn Fn(&Progress) + Sync),
) -> Nested {
    let solution = crate::solve::run(problem, settings, &Control::new(time, &Inner { outer, on_progress }));
    let scale = CAPACITY / solution.certificate.capacity;
    let weights = (solution.certificate.weights.iter()).filter_map(|&(user, held, weight)| {
        Some((origins[problem.find(user, held)?.index()], weight * scale))
    });
    incumbent.offer_weights(weights.collect(), Phase::Merging);
    incumbent.offer_bound(solution.lower_bound, Phase::Merging);
    let assignments = |Role { users, permissions }: &Role| {
        let cells = users.iter().flat_map(|&user| permissions.iter().map(move |&held| (user, held)));
        cells.filter_map(|(user, held)| Some(origins[problem.find(user, held)?.index()])).collect::<Vec<_>>()
    };
    let roles = solution.roles.iter().map(assignments).collect();
    Nested { roles, stop: solution.stop }
}
