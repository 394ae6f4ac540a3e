//! The objective of size: first the policy with the fewest roles, for its bound and as a start, and then a smaller one.

use std::sync::Mutex;

use super::call::Call;
use super::constraints::Conflict;
use super::limited;
use super::solution::Solution;
use super::task::Task;
use crate::model::{Role, left_by};
use crate::run::{Phase, Stop, lock};
use crate::search::Tariff;
use crate::shape::Smallest;

/// The search for the fewest roles gets one part in so many of the time.
const TIME_SHARES: u32 = 4;

/// As [`limited::cover`], with the smallest policy first. For a hierarchy, that of the fewest roles follows. They claim
/// no proof.
pub(super) fn cover(
    task: Task,
    call: &Call,
    keep: &(dyn Fn(Solution) + Sync),
) -> Result<Vec<Solution>, Conflict> {
    let Task { problem, given, constraints, rules } = task;
    let kept = Mutex::new(usize::MAX);
    let keep = |solution: Solution| {
        let mut kept = lock(&kept);
        if solution.size() < *kept {
            *kept = solution.size();
            keep(Solution { stop: Stop::Finished, ..solution });
        }
    };
    let fewest = limited::cover(task, &call.share(TIME_SHARES), &keep)?;
    let tariff = Tariff {
        fewest_users: constraints.min_users.max(1),
        most_roles: task.most_roles(),
        most_direct: constraints.max_direct.unwrap_or(usize::MAX),
        ..Tariff::FREE
    };
    let smallest = Smallest { problem, rules, tariff, control: &call.control };
    let with_roles = |roles: Vec<Role>| {
        let direct_grants = left_by(problem, &roles).pairs().collect();
        Solution { roles, direct_grants, stop: call.control.why_unproven(), ..fewest.clone() }
    };
    let earlier = call.starts.iter().map(|start| start.roles.clone());
    let starts: Vec<_> = [fewest.roles.clone()].into_iter().chain(earlier).collect();
    let finish = |roles: Vec<Role>| smallest.within_limits(&roles).into_iter().map(with_roles).for_each(keep);
    let roles =
        call.watch(Phase::Size, given, &finish, |tell| smallest.search(&starts, call.settings.seed, tell));
    let other_start = constraints.hierarchy.then(|| fewest.roles.clone());
    Ok([roles].into_iter().chain(other_start).map(with_roles).collect())
}
