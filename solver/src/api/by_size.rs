//! The objective of size: first the policy with the fewest roles, for its bound and as a start, and then a smaller one.

use std::sync::Mutex;

use super::call::Call;
use super::constraints::{Conflict, Constraints};
use super::limited;
use super::solution::Solution;
use crate::model::{Problem, Role, left_by};
use crate::run::{Checkpoints, Phase, Stop, lock};
use crate::search::SizeRules;
use crate::shape::Smallest;

/// The search for the fewest roles gets one part in so many of the time.
const TIME_SHARES: u32 = 4;

/// As [`limited::cover`]. Its results claim no proof.
pub(super) fn cover(
    problem: &Problem,
    given: usize,
    constraints: &Constraints,
    call: &Call,
    keep: &(dyn Fn(Solution) + Sync),
) -> Result<Solution, Conflict> {
    let kept = Mutex::new(usize::MAX);
    let keep = |solution: Solution| {
        let mut kept = lock(&kept);
        if solution.size() < *kept {
            *kept = solution.size();
            keep(Solution { stop: Stop::Finished, ..solution });
        }
    };
    let fewest = limited::cover(problem, given, constraints, &call.share(TIME_SHARES), &keep)?;
    let rules = SizeRules {
        fewest_users: constraints.min_users.max(1),
        most_roles: constraints.max_roles.map_or(usize::MAX, |most| most - given),
        most_direct: constraints.max_direct.unwrap_or(usize::MAX),
        ..SizeRules::FREE
    };
    let smallest = Smallest { problem, rules, control: &call.control };
    let with_roles = |roles: Vec<Role>| {
        let direct_grants = left_by(problem, &roles).pairs().collect();
        Solution { roles, direct_grants, stop: call.control.why_unproven(), ..fewest.clone() }
    };
    let earlier = call.starts.iter().map(|start| start.roles.clone());
    let starts: Vec<_> = [fewest.roles.clone()].into_iter().chain(earlier).collect();

    let (latest, mut roles) = (Mutex::new(None), Vec::new());
    let note = |roles: &[Role]| {
        call.control.report(Phase::Size, |progress| progress.roles = given + roles.len());
        *lock(&latest) = call.checkpoint_interval.map(|_| roles.to_vec());
    };
    let finish = |roles: Option<Vec<Role>>| {
        if let Some(roles) = roles.and_then(|roles| smallest.within_limits(&roles)) {
            keep(with_roles(roles));
        }
    };
    call.control.announce(Phase::Size);
    Checkpoints::new(call.checkpoint_interval, &finish)
        .during(|| lock(&latest).take(), || roles = smallest.search(&starts, call.settings.seed, note));
    Ok(with_roles(roles))
}
