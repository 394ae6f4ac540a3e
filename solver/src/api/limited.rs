//! New roles within the limits on roles, direct grants and users.
//!
//! A permission with too few holders is always granted directly, so the searches and the claims are about the rest.

use std::cmp::Reverse;
use std::sync::Mutex;

use super::call::Call;
use super::claims::TradeOff;
use super::constraints::{Conflict, Constraints, Objective};
use super::solution::{Certificate, Solution};
use crate::model::{Matrix, Permission, Problem, Role, left_by};
use crate::run::{Phase, Stop, lock};
use crate::search::{Goal, RoleLimits};
use crate::shape::{PartialCover, partial_cover};

/// Covers the problem, beside `given` roles, which are within the limits and are not among the result's roles.
/// `keep` gets each checkpoint that improves on those before.
pub(super) fn cover(
    problem: &Problem,
    given: usize,
    constraints: &Constraints,
    call: &Call,
    keep: &(dyn Fn(Solution) + Sync),
) -> Result<Solution, Conflict> {
    let common = without_rare_permissions(problem, constraints.min_users);
    let question = Question::new(problem, common.as_ref().unwrap_or(problem), given, constraints)?;
    let best = Mutex::new(None);
    let checkpoint = |exact, start| {
        let Ok(answer) = question.answer(exact, start, &call.out_of_time()) else { return };
        let rank = Reverse(question.limits.goal.rank(answer.roles.len(), answer.direct_grants.len()));
        let (mut best, merit) = (lock(&best), Some((rank, answer.lower_bound, answer.certificate.bound)));
        if merit > *best {
            *best = merit;
            keep(answer);
        }
    };
    let useful = if question.is_exact_wanted && constraints.objective == Objective::Roles {
        question.most_roles
    } else {
        0
    };
    let exact = call.exact_cover(problem, given, useful, &|cover| {
        // It covers what roles can grant, but bounds that only where no permission is rare.
        let lower_bound = if common.is_some() { 0 } else { cover.lower_bound };
        let certificate =
            Certificate { bound: cover.certificate.bound.min(lower_bound), ..cover.certificate.clone() };
        checkpoint(cover.clone(), Solution { lower_bound, certificate, ..cover });
    });
    let start = match &common {
        Some(common) => call.exact_cover(common, given, 0, &|cover| checkpoint(exact.clone(), cover)),
        None => exact.clone(),
    };
    question.answer(exact, start, call)
}

/// The problem without the permissions that fewer than so many users hold; `None` if it requires none of those.
fn without_rare_permissions(problem: &Problem, fewest_users: usize) -> Option<Problem> {
    let allowed = problem.allowed();
    let is_common = |permission: &Permission| allowed.users_of(*permission).len() >= fewest_users;
    if allowed.permissions().all(|permission| is_common(&permission) || problem.column(permission).is_empty())
    {
        return None;
    }
    let rows = allowed.users().map(|user| problem.required_of(user).iter().copied().filter(is_common));
    Some(problem.requiring(&Matrix::from_rows(rows.collect(), allowed.permission_count())))
}

/// The limits, as they bear on the new roles.
struct Question<'a> {
    problem: &'a Problem,
    /// The problem without its rare permissions, and the number of their assignments.
    grantable: &'a Problem,
    rare: usize,
    given: usize,
    most_roles: usize,
    limits: RoleLimits,
    /// Whether an exact cover within `most_roles` is the best answer.
    is_exact_wanted: bool,
}

impl<'a> Question<'a> {
    fn new(
        problem: &'a Problem,
        grantable: &'a Problem,
        given: usize,
        constraints: &Constraints,
    ) -> Result<Self, Conflict> {
        let (fewest_users, rare) = (constraints.min_users.max(1), problem.len() - grantable.len());
        let most_roles = constraints.max_roles.map_or(usize::MAX, |most| most - given);
        let goal = match constraints.max_direct {
            Some(most) if most < rare => return Err(Conflict::RarePermissions { direct_grants: rare }),
            Some(most) => Goal::FewestRoles { most_direct: most - rare },
            None if constraints.max_roles.is_some() => Goal::FewestDirect { most_roles },
            None => Goal::Balanced,
        };
        let is_exact_wanted = fewest_users == 1 && constraints.max_direct.is_none_or(|most| most == 0);
        let limits = RoleLimits { goal, fewest_users };
        Ok(Self { problem, grantable, rare, given, most_roles, limits, is_exact_wanted })
    }

    /// The best roles within the limits, given an `exact` cover of the problem and a `start` of what is grantable.
    fn answer(&self, mut exact: Solution, start: Solution, call: &Call) -> Result<Solution, Conflict> {
        let Self { given, rare, most_roles, limits: RoleLimits { goal, .. }, .. } = *self;
        let known = TradeOff { assignments: self.grantable.len(), exact_bound: start.lower_bound };
        let objective_bound = match goal {
            Goal::FewestRoles { most_direct } if known.fewest_roles(most_direct) > most_roles => {
                return Err(Conflict::TooFewRoles { roles: given + known.fewest_roles(most_direct) });
            }
            Goal::FewestRoles { most_direct } => given + known.fewest_roles(most_direct),
            Goal::FewestDirect { most_roles } => rare + known.fewest_direct(most_roles),
            Goal::Balanced => given + rare + known.exact_bound,
        };
        let start = call.lean(self.grantable, start);
        if self.is_exact_wanted && start.roles.len() <= most_roles {
            return Ok(Solution { objective_bound, ..start });
        }

        call.control.announce(Phase::DirectGrants);
        let PartialCover { roles, direct } = self.best_partial(start.roles, call);
        let (excess, ..) = goal.rank(roles.len(), direct);
        if roles.len() > most_roles || excess > 0 {
            return Err(Conflict::NotFound { roles: given + roles.len(), direct_grants: rare + direct });
        }
        // What bounds a part of the assignments bounds them all.
        exact.lower_bound = exact.lower_bound.max(start.lower_bound);
        if start.certificate.bound > exact.certificate.bound {
            exact.certificate = start.certificate;
        }
        let stop = if known.proves_best(goal, roles.len(), direct) {
            Stop::Proven
        } else {
            call.control.why_unproven()
        };
        let direct_grants = left_by(self.problem, &roles).pairs().collect();
        Ok(Solution { roles, direct_grants, objective_bound, stop, ..exact })
    }

    /// Searches from the roles of each of the caller's starts, and then from an exact cover.
    fn best_partial(&self, exact: Vec<Role>, call: &Call) -> PartialCover {
        let Self { grantable, limits, .. } = *self;
        let is_needed = |role: &&Role| role.assignments(grantable).next().is_some();
        let earlier = call.starts.iter().map(|start| start.roles.iter().filter(is_needed).cloned().collect());
        let search = |roles| {
            partial_cover(grantable, roles, limits, call.settings.seed, [&call.control, &call.finish])
        };
        let rank = |partial: &PartialCover| limits.goal.rank(partial.roles.len(), partial.direct);
        earlier.chain([exact]).map(search).min_by_key(rank).expect("the exact cover is always there")
    }
}
