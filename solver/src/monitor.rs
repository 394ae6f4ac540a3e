//! How a caller watches and stops a search.

use std::fmt;
use std::time::Duration;

use crate::solution::Solution;

/// Receives progress, and can stop the search. Its methods are called from any thread. `()` does neither.
pub trait Monitor: Sync {
    /// Polled often, so keep it cheap. After the first `true`, the search returns its best so far.
    fn should_stop(&self) -> bool {
        false
    }

    /// Called when a phase begins or a bound moves.
    fn progress(&self, _progress: &Progress) {}

    /// The least time before the first [checkpoint](Self::checkpoint), and between two. `None` asks for none.
    fn checkpoint_interval(&self) -> Option<Duration> {
        None
    }

    /// Gets the best solution so far, while the search goes on. Each is within the constraints, and improves on
    /// the one before. Its `stop` says only whether it is proven. Where making and taking one is slow, they come
    /// less often.
    fn checkpoint(&self, _solution: Solution) {}
}

impl Monitor for () {}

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
        })
    }
}
