//! New roles within the limits, and what can be proven of them.
//!
//! A direct grant could be a role of its own. So if an exact cover needs b roles, then r roles leave at
//! least b − r direct grants. That is the one bound here, applied to what roles can grant at all: a
//! permission with too few holders is always direct.

use super::relay::exact_cover;
use super::{Conflict, Constraints, Run};
use crate::monitor::Phase;
use crate::shape::{Goal, Limits, Partial, Scope, partial_cover};
use crate::solution::{Solution, Stop};

/// Covers the scope, beside `given` roles, which are within the limits and are not counted in the result.
pub(super) fn cover(
    scope: Scope,
    given: usize,
    constraints: &Constraints,
    run: &Run,
) -> Result<Solution, Conflict> {
    let fewest_users = constraints.min_users.max(1);
    let common = (fewest_users > 1).then(|| scope.held_by(fewest_users));
    let grantable = Scope { required: common.as_ref().unwrap_or(scope.required), ..scope };
    let size = grantable.required.assignment_count();
    let rare = scope.required.assignment_count() - size;
    let most_roles = constraints.max_roles.map_or(usize::MAX, |most| most - given);
    let goal = match constraints.max_direct.map(|most| most.checked_sub(rare)) {
        Some(Some(most_direct)) => Goal::FewestRoles { most_direct },
        Some(None) => return Err(Conflict::RarePermissions { direct_grants: rare }),
        None if constraints.max_roles.is_some() => Goal::FewestDirect { most_roles },
        None => Goal::Balanced,
    };

    let exact = |scope, useful| {
        let mut cover = exact_cover(scope, given, useful, run.settings, &run.control);
        if cover.stop == Stop::Interrupted {
            cover.stop = run.control.stop().unwrap_or(Stop::Finished);
        }
        cover
    };
    let is_exact_wanted = fewest_users == 1 && constraints.max_direct.is_none_or(|most| most == 0);
    let mut solution = exact(scope, if is_exact_wanted { most_roles } else { 0 });
    let start = if rare > 0 { exact(grantable, 0) } else { solution.clone() };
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
    let (limits, controls) = (Limits { goal, fewest_users }, [&run.control, &run.finish]);
    let Partial { roles, direct } =
        partial_cover(grantable, start.roles, limits, run.settings.seed, controls);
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

/// A bound on the roles that leave at most `most_direct` of `size` assignments, whose exact cover needs `bound`.
fn fewest_roles(bound: usize, size: usize, most_direct: usize) -> usize {
    bound.saturating_sub(most_direct).max(usize::from(size > most_direct))
}
