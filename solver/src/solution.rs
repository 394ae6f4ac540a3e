//! What the solver returns.

use crate::index::{Permission, User};

/// A biclique: each of its users holds each of its permissions.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role {
    /// The members, in rising order.
    pub users: Vec<User>,
    /// What the members get, in rising order.
    pub permissions: Vec<Permission>,
}

/// Weights on assignments such that no biclique weighs more than the capacity.
///
/// Join two weighted assignments when one role could grant both. Each connected group then needs at
/// least its weight divided by the capacity, rounded up, in roles of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// The most that a biclique can weigh.
    pub capacity: u64,
    /// Positive weights, sorted by user and then by permission.
    pub weights: Vec<(User, Permission, u64)>,
    /// The number of roles that the groups need together.
    pub bound: usize,
}

/// Why the search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The lower bound met the number of roles.
    Proven,
    /// The time limit passed.
    TimeLimit,
    /// The [`Monitor`](crate::Monitor) asked for it.
    Interrupted,
    /// The method could not go on within its memory.
    MemoryLimit,
    /// The method had nothing more to try, and proves no more than this.
    Finished,
}

/// The best cover found, and how far from the minimum it can be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// Roles that together grant exactly the matrix.
    pub roles: Vec<Role>,
    /// No cover has fewer roles. It exceeds the certificate's bound where branching proved more.
    pub lower_bound: usize,
    /// The part of the lower bound that can be checked without a search for covers.
    pub certificate: Certificate,
    /// Why the search ended.
    pub stop: Stop,
}

impl Solution {
    /// Whether no cover has fewer roles.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound == self.roles.len()
    }
}
