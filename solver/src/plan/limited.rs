//! New roles within the limits, and what can be proven of them.
//!
//! A direct grant could be a role of its own. So if an exact cover needs b roles, then r roles leave at
//! least b − r direct grants. That is the one bound here, applied to what roles can grant at all: a
//! permission with too few holders is always direct.

use std::cmp::Reverse;
use std::sync::Mutex;

use super::relay::exact_cover;
use super::{Conflict, Constraints, Run};
use crate::control::lock;
use crate::monitor::Phase;
use crate::shape::{Goal, Limits, Partial, Scope, partial_cover};
use crate::solution::{Role, Solution, Stop};

/// Covers the scope, beside `given` roles, which are within the limits and are not counted in the result.
/// `keep` gets each checkpoint that improves on those before.
pub(super) fn cover(
    scope: Scope,
    given: usize,
    constraints: &Constraints,
    run: &Run,
    keep: &(dyn Fn(Solution) + Sync),
) -> Result<Solution, Conflict> {
    let fewest_users = constraints.min_users.max(1);
    let common = (fewest_users > 1).then(|| scope.held_by(fewest_users));
    let grantable = Scope { required: common.as_ref().unwrap_or(scope.required), ..scope };
    let rare = scope.required.assignment_count() - grantable.required.assignment_count();
    let most_roles = constraints.max_roles.map_or(usize::MAX, |most| most - given);
    let goal = match constraints.max_direct.map(|most| most.checked_sub(rare)) {
        Some(Some(most_direct)) => Goal::FewestRoles { most_direct },
        Some(None) => return Err(Conflict::RarePermissions { direct_grants: rare }),
        None if constraints.max_roles.is_some() => Goal::FewestDirect { most_roles },
        None => Goal::Balanced,
    };
    let is_exact_wanted = fewest_users == 1 && constraints.max_direct.is_none_or(|most| most == 0);
    let question = Question {
        scope,
        grantable,
        given,
        most_roles,
        limits: Limits { goal, fewest_users },
        is_exact_wanted,
    };

    let best = Mutex::new(None);
    let checkpoint = |solution, start| {
        let Ok(answer) = question.answer(solution, start, &run.out_of_time()) else { return };
        let rank = Reverse(goal.rank(answer.roles.len(), answer.direct_grants.len()));
        let (mut best, merit) = (lock(&best), Some((rank, answer.lower_bound, answer.certificate.bound)));
        if merit > *best {
            *best = merit;
            keep(answer);
        }
    };
    let exact = |scope, useful, keep: &(dyn Fn(Solution) + Sync)| {
        let mut cover = exact_cover(scope, given, useful, run, keep);
        if cover.stop == Stop::Interrupted {
            cover.stop = run.control.stop().unwrap_or(Stop::Finished);
        }
        cover
    };
    let solution = exact(scope, if is_exact_wanted { most_roles } else { 0 }, &|cover| {
        // It covers what roles can grant, but bounds that only where no permission is rare.
        let lower_bound = if rare > 0 { 0 } else { cover.lower_bound };
        checkpoint(cover.clone(), Solution { lower_bound, ..cover });
    });
    let start = if rare > 0 {
        exact(grantable, 0, &|cover| checkpoint(solution.clone(), cover))
    } else {
        solution.clone()
    };
    question.answer(solution, start, run)
}

/// The limits, as they bear on the new roles.
#[derive(Clone, Copy)]
struct Question<'a> {
    scope: Scope<'a>,
    /// The scope without the permissions that too few users hold.
    grantable: Scope<'a>,
    given: usize,
    most_roles: usize,
    limits: Limits,
    is_exact_wanted: bool,
}

impl Question<'_> {
    /// The best roles within the limits, given an exact `solution` of the scope and a `start` of what is grantable.
    fn answer(self, mut solution: Solution, start: Solution, run: &Run) -> Result<Solution, Conflict> {
        let Self { scope, grantable, given, most_roles, limits: Limits { goal, .. }, is_exact_wanted } = self;
        let size = grantable.required.assignment_count();
        let rare = scope.required.assignment_count() - size;
        let bound = start.lower_bound;
        if let Goal::FewestRoles { most_direct } = goal {
            let fewest = fewest_roles(bound, size, most_direct);
            if fewest > most_roles {
                return Err(Conflict::TooFewRoles { roles: given + fewest });
            }
        }
        let start = run.lean(grantable, start);
        if is_exact_wanted && start.roles.len() <= most_roles {
            return Ok(start);
        }

        run.control.announce(Phase::DirectGrants);
        let Partial { roles, direct } = self.best_partial(start.roles, run);
        if roles.len() > most_roles || goal.rank(roles.len(), direct).0 > 0 {
            return Err(Conflict::NotFound { roles: given + roles.len(), direct_grants: rare + direct });
        }
        // What bounds a part of the assignments bounds them all.
        solution.lower_bound = solution.lower_bound.max(bound);
        let is_best = match goal {
            Goal::FewestRoles { most_direct } => roles.len() == fewest_roles(bound, size, most_direct),
            Goal::FewestDirect { .. } | Goal::Balanced => {
                most_roles == 0 || roles.len() + direct == bound && (direct == 0 || roles.len() == most_roles)
            }
        };
        // Without direct grants, a proof is read as one that no cover is smaller.
        let is_proven = is_best && (rare + direct > 0 || roles.len() == solution.lower_bound);
        solution.stop = if is_proven { Stop::Proven } else { run.control.stop().unwrap_or(Stop::Finished) };
        solution.direct_grants = scope.left_by(&roles).pairs().collect();
        solution.roles = roles;
        Ok(solution)
    }

    /// Searches from the roles of each of the caller's starts, and then from an exact cover.
    fn best_partial(self, exact: Vec<Role>, run: &Run) -> Partial {
        let Self { grantable, limits, .. } = self;
        let is_needed = |role: &&Role| role.cells().any(|(user, held)| grantable.required.holds(user, held));
        let earlier = run.starts.iter().map(|start| start.roles.iter().filter(is_needed).cloned().collect());
        let search =
            |roles| partial_cover(grantable, roles, limits, run.settings.seed, [&run.control, &run.finish]);
        let rank = |partial: &Partial| limits.goal.rank(partial.roles.len(), partial.direct);
        earlier.chain([exact]).map(search).min_by_key(rank).expect("the exact cover is always there")
    }
}

/// A bound on the roles that leave at most `most_direct` of `size` assignments, whose exact cover needs `bound`.
fn fewest_roles(bound: usize, size: usize, most_direct: usize) -> usize {
    bound.saturating_sub(most_direct).max(usize::from(size > most_direct))
}
