//! What can be proven of roles that leave direct grants.
//!
//! A direct grant could be a role of its own. So if an exact cover needs b roles, then r roles leave at least
//! b − r direct grants. Every claim here follows from that, and from the fact that no roles grant nothing.

use crate::model::Matrix;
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
