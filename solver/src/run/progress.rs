//! What a search tells of its way.

use std::fmt;

/// The state of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The technique that has begun, or that moved a bound.
    pub phase: Phase,
    /// The size of the best cover so far.
    pub roles: usize,
    /// The best lower bound so far.
    pub lower_bound: usize,
}

/// A technique of the solver. It displays as a few words for a progress line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Merging equal users and equal permissions.
    Twins,
    /// Taking over what a [`Start`](crate::Start) has.
    Resuming,
    /// Collecting assignments that no role can share.
    IsolatedSet,
    /// Growing a role from each of those.
    Growing,
    /// The dominance reduction.
    Reduction,
    /// Local search for a larger isolated set.
    BoundSearch,
    /// Local search for a smaller cover.
    CoverSearch,
    /// Listing maximal bicliques.
    Enumeration,
    /// Solving the fractional cover.
    ColumnGeneration,
    /// Branch-and-bound.
    Branching,
    /// Local search for the roles that leave the fewest direct grants.
    DirectGrants,
    /// Cutting the user-role and role-permission links.
    Links,
    /// Making roles from the user or permission of the smallest or the largest degree.
    Greedy,
    /// Taking out of each role the permissions of the roles inside it.
    Lattice,
    /// Finding large bicliques to adopt.
    LargeBicliques,
    /// Counting maximal bicliques up to a threshold.
    Counting,
    /// Deciding whether some number of roles is enough.
    Colouring,
    /// Taking in the result for a part of the assignments.
    Merging,
    /// Local search for the fewest roles, links and exceptions together.
    Size,
    /// Local search for the fewest roles that obey the rules.
    Rules,
    /// Letting roles inherit from each other.
    Hierarchy,
    /// Covering anew what some neighbouring roles alone grant.
    Windows,
    /// Counting the sets of roles that some users, or some permissions, must have.
    CountingBound,
}

impl fmt::Display for Phase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Twins => "merging twins",
            Self::Resuming => "resuming",
            Self::IsolatedSet => "isolated set",
            Self::Growing => "growing roles",
            Self::Reduction => "reduction",
            Self::BoundSearch => "bound search",
            Self::CoverSearch => "cover search",
            Self::Enumeration => "enumeration",
            Self::ColumnGeneration => "column generation",
            Self::Branching => "branching",
            Self::DirectGrants => "choosing direct grants",
            Self::Links => "cutting links",
            Self::Greedy => "greedy roles",
            Self::Lattice => "lattice",
            Self::LargeBicliques => "large bicliques",
            Self::Counting => "counting bicliques",
            Self::Colouring => "colouring",
            Self::Merging => "merging",
            Self::Size => "smallest description",
            Self::Rules => "obeying the rules",
            Self::Hierarchy => "hierarchy",
            Self::Windows => "windows",
            Self::CountingBound => "counting bound",
        })
    }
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
