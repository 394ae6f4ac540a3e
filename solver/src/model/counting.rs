//! Bounds from counting the sets of roles that some lines must have.
//!
//! If one user requires a permission that another lacks, the first has a role that the second has not. So users of whom
//! each requires something that each other lacks have sets of roles of which none lies in another. By Sperner's theorem,
//! k roles make at most C(k, ⌊k/2⌋) such sets. The same goes for permissions.

use super::index::{Assignment, Permission, User};
use super::subproblem::Subproblem;
use super::weights::CAPACITY;
use crate::base::Lists;

/// Some assignments that count together in a [`Certificate`](crate::Certificate).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Group {
    /// In any order.
    pub assignments: Vec<(User, Permission)>,
    /// What a role pays if it grants any of them.
    pub weight: u64,
}

impl Group {
    /// The most that a role may pay.
    pub const CAPACITY: u64 = CAPACITY;
}

/// Groups of assignments, each of which needs as many roles as counting shows, and at least one.
///
/// A role pays the weight of each group that it touches, and none pays more than [`CAPACITY`]. So the groups' roles times
/// their weights, over the capacity, are a bound.
#[derive(Clone, Debug, Default)]
pub(crate) struct Counted {
    pub(crate) groups: Lists<Assignment>,
    pub(crate) weights: Vec<u64>,
    /// The roles that they are known to prove. Clusters that no role joins may each round up, and prove more.
    pub(crate) bound: usize,
}

impl Counted {
    /// Groups of which no role touches two, and which are each connected by compatibility.
    pub(crate) fn apart(groups: Lists<Assignment>, bound: usize) -> Self {
        Self { weights: vec![CAPACITY; groups.len()], groups, bound }
    }

    /// Pairwise incompatible assignments.
    pub(crate) fn isolated(members: &[Assignment]) -> Self {
        Self::apart(members.iter().map(|&member| [member]).collect(), members.len())
    }

    /// Whether each group has the full weight, so that no role touches two.
    pub(crate) fn is_apart(&self) -> bool {
        self.weights.iter().all(|&weight| weight == CAPACITY)
    }

    /// The groups of a subproblem, on its parent's assignments.
    pub(crate) fn lifted(self, subproblem: &Subproblem) -> Self {
        Self { groups: self.groups.map(|at| subproblem.origin(at)), ..self }
    }

    /// Adds groups that share no role with these.
    pub(crate) fn append(&mut self, other: Self) {
        self.groups.append(other.groups);
        self.weights.extend(other.weights);
        self.bound += other.bound;
    }
}

/// The most sets of so many roles, of which none lies in another.
pub(crate) fn widest_antichain(roles: usize) -> usize {
    (0..roles / 2).fold(1, |sets, chosen| sets * (roles - chosen) / (chosen + 1))
}

/// The fewest roles that make so many sets, of which none is empty or lies in another.
pub(crate) fn roles_for_antichain(sets: usize) -> usize {
    (1..sets).find(|&roles| widest_antichain(roles) >= sets).unwrap_or(sets)
}

/// The fewest roles that make so many different sets, of which none is empty.
pub(crate) fn roles_for_distinct(sets: usize) -> usize {
    (usize::BITS - sets.leading_zeros()) as usize
}
