//! Weights on assignments that prove a lower bound.
//!
//! No biclique outweighs [`CAPACITY`], so a cover needs at least the total weight over the capacity.

use super::index::Assignment;
use super::subproblem::Subproblem;

/// The most that a biclique may weigh. Rounding loses under one part in this for each weight.
pub(crate) const CAPACITY: u64 = 1 << 24;

/// Positive weights on distinct assignments, which an exact search or a full list has checked against [`CAPACITY`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Weights {
    pub(crate) entries: Vec<(Assignment, u64)>,
    /// The roles that they are known to prove. Groups that no role joins may each round up, and prove more.
    pub(crate) bound: usize,
}

impl Weights {
    pub(crate) fn new(entries: Vec<(Assignment, u64)>) -> Self {
        Self { bound: roles_to_carry(entries.iter().map(|&(_, weight)| weight)), entries }
    }

    /// The full capacity on each of some pairwise incompatible assignments.
    pub(crate) fn isolated(members: &[Assignment]) -> Self {
        Self::new(members.iter().map(|&member| (member, CAPACITY)).collect())
    }

    /// The weights of a subproblem, on its parent's assignments. Compatibility is the same there, and so is the bound.
    pub(crate) fn lifted(&self, subproblem: &Subproblem) -> Self {
        let entries =
            self.entries.iter().map(|&(assignment, weight)| (subproblem.origin(assignment), weight));
        Self { entries: entries.collect(), bound: self.bound }
    }

    /// Adds weights on assignments that share no role with these.
    pub(crate) fn append(&mut self, other: Self) {
        self.entries.extend(other.entries);
        self.bound += other.bound;
    }
}

/// The fewest roles that can carry these weights together.
pub(crate) fn roles_to_carry(weights: impl Iterator<Item = u64>) -> usize {
    weights.sum::<u64>().div_ceil(CAPACITY) as usize
}
