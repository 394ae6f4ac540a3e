//! What can be proven of roles that leave direct grants.
//!
//! A direct grant could be a role of its own. So if an exact cover needs b roles, then r roles leave at least
//! b − r direct grants. Every claim here follows from that, and from the fact that no roles grant nothing.

use std::collections::HashSet;

use crate::base::UnionFind;
use crate::model::{Matrix, Problem, Rules};
use crate::search::Goal;

/// What is known of every way to grant some assignments.
#[derive(Clone, Copy)]
pub(super) struct TradeOff {
    pub(super) assignments: usize,
    /// No exact cover has fewer roles.
    pub(super) exact_bound: usize,
}

impl TradeOff {
    /// No fewer roles leave at most so many direct grants.
    pub(super) fn fewest_roles(self, most_direct: usize) -> usize {
        if most_direct >= self.assignments { 0 } else { self.exact_bound.saturating_sub(most_direct).max(1) }
    }

    /// At most so many roles leave no fewer direct grants.
    pub(super) fn fewest_direct(self, most_roles: usize) -> usize {
        if most_roles == 0 { self.assignments } else { self.exact_bound.saturating_sub(most_roles) }
    }

    /// Whether nothing is better by the goal: in what it makes small first, and then in what it does second.
    pub(super) fn proves_best(self, goal: Goal, roles: usize, direct: usize) -> bool {
        match goal {
            Goal::FewestRoles { most_direct } => {
                roles == self.fewest_roles(most_direct) && direct == self.fewest_direct(roles)
            }
            Goal::FewestDirect { most_roles } => {
                direct == self.fewest_direct(most_roles) && roles == self.fewest_roles(direct)
            }
            Goal::Balanced => direct == 0 && roles == self.exact_bound,
        }
    }
}

/// No exact cover that obeys the rules has fewer roles, by counting. A direct grant lowers each count by one at most,
/// as a further role would, so this is an exact bound for a [`TradeOff`].
///
/// Users' sets of roles are counted only if there are no `given` ones, which could tell the users apart.
pub(super) fn counting_bound(problem: &Problem, rules: &Rules, given: usize) -> usize {
    let by_permissions = (rules.most_permissions < usize::MAX).then(|| roles_for_permissions(problem, rules));
    let by_users = (rules.limit_users() && given == 0).then(|| roles_for_users(problem, rules));
    by_permissions.max(by_users).unwrap_or(0)
}

/// Every required permission is in a role, and no role has two that no chain of shared holders joins.
fn roles_for_permissions(problem: &Problem, rules: &Rules) -> usize {
    let allowed = problem.allowed();
    let mut groups = UnionFind::new(allowed.permission_count());
    for pair in allowed.rows().iter().flat_map(|row| row.windows(2)) {
        groups.unite(pair[0].index(), pair[1].index());
    }
    let required = allowed.permissions().filter(|&held| !problem.column(held).is_empty());
    let groups = groups.collect(required.map(|held| (held.index(), held)));
    groups.iter().map(|group| group.len().div_ceil(rules.most_permissions)).sum()
}

/// Users who need different permissions need different sets of roles, and few roles make few sets.
fn roles_for_users(problem: &Problem, rules: &Rules) -> usize {
    let rows = problem.allowed().users().map(|user| problem.required_of(user));
    let kinds = rows.filter(|row| !row.is_empty()).collect::<HashSet<_>>().len();
    let makes_enough = |roles: usize| {
        let (mut sets, mut of_size) = (0, 1);
        for size in 1..=rules.most_roles.min(roles) {
            if sets < kinds as u128 {
                of_size = of_size * (roles + 1 - size) as u128 / size as u128;
                sets += of_size;
            }
        }
        sets >= kinds as u128
    };
    (0..kinds).find(|&roles| makes_enough(roles)).unwrap_or(kinds)
}

/// No policy with at most `most_direct` direct grants is smaller, if an exact cover needs `exact_bound` roles.
///
/// Each user needs a link or a direct grant, and so does each permission; and each of those roles is there, or a
/// direct grant in its place. One direct grant can serve all three needs.
pub(super) fn least_size(matrix: &Matrix, exact_bound: usize, most_direct: usize) -> usize {
    let users = matrix.users().filter(|&user| !matrix.permissions_of(user).is_empty()).count();
    let permissions = matrix.permissions().filter(|&held| !matrix.users_of(held).is_empty()).count();
    let needs = [users, permissions, exact_bound];
    let size = |direct: usize| direct + needs.iter().map(|need| need.saturating_sub(direct)).sum::<usize>();
    // The size is convex in the direct grants, and bends only where they meet a need.
    needs.into_iter().map(|need| size(need.min(most_direct))).fold(size(0), usize::min)
}
