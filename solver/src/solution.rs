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

impl Role {
    /// The assignments that it grants.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (User, Permission)> {
        self.users.iter().flat_map(|&user| self.permissions.iter().map(move |&held| (user, held)))
    }

    /// A caller's role, with both lists in rising order and without repeats.
    pub(crate) fn sorted(&self) -> Self {
        Self { users: sorted(&self.users), permissions: sorted(&self.permissions) }
    }
}

fn sorted<T: Copy + Ord>(items: &[T]) -> Vec<T> {
    let mut items = items.to_vec();
    items.sort_unstable();
    items.dedup();
    items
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
    /// The solution is proven best for the question asked.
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

/// The numbers of roles at a step of a heuristic. Later steps may save more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Milestone {
    /// The greedy cover that takes the smallest degree first.
    SmallestDegree {
        /// Its roles before the lattice.
        before: usize,
        /// Its roles after the lattice.
        after: usize,
    },
    /// The greedy cover that takes the largest degree first.
    LargestDegree {
        /// Its roles before the lattice.
        before: usize,
        /// Its roles after the lattice.
        after: usize,
    },
    /// Large bicliques were made roles before the exact method began.
    Adopted {
        /// Their number.
        roles: usize,
    },
    /// The pieces' covers were merged.
    Merged {
        /// The number of pieces, which is at most that of distinct users.
        pieces: usize,
        /// Their roles together, before the lattice.
        before: usize,
        /// The roles after the lattice.
        after: usize,
    },
}

/// The best cover found, and how far from the minimum it can be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// Roles that, with the direct grants, give exactly the matrix.
    pub roles: Vec<Role>,
    /// The assignments that no role gives, in rising order. Only [`Constraints`](crate::Constraints) leave any.
    pub direct_grants: Vec<(User, Permission)>,
    /// For each role to [keep](crate::Constraints::keep), its place in `roles`; `None` if too few users fit it.
    pub kept: Vec<Option<usize>>,
    /// The place in `roles` of the [birthright](crate::Constraints::birthright) role, if there is one.
    pub birthright: Option<usize>,
    /// No cover that includes the kept and birthright roles, and leaves no direct grant, has fewer roles.
    /// It exceeds the number of those roles plus the certificate's bound where branching proved more.
    pub lower_bound: usize,
    /// The part of the lower bound that can be checked without a search for covers. It weighs nothing that
    /// a kept or birthright role could grant, so its bound counts further roles.
    pub certificate: Certificate,
    /// Why the search ended.
    pub stop: Stop,
    /// The steps that a heuristic method completed on the way.
    pub milestones: Vec<Milestone>,
}

impl Solution {
    /// A cover without constraints.
    pub(crate) fn new(roles: Vec<Role>, lower_bound: usize, certificate: Certificate, stop: Stop) -> Self {
        let (direct_grants, kept, milestones) = (Vec::new(), Vec::new(), Vec::new());
        Self { roles, direct_grants, kept, birthright: None, lower_bound, certificate, stop, milestones }
    }

    /// Whether it is proven best for the question asked. Without constraints: whether no cover has fewer roles.
    pub fn is_optimal(&self) -> bool {
        self.stop == Stop::Proven
    }
}
