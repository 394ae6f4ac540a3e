//! Bounds from counting the sets of roles that some lines must have.
//!
//! If one user requires a permission that another lacks, the first has a role that the second has not. So users of whom
//! each requires something that each other lacks have sets of roles of which none lies in another. By Sperner's theorem,
//! k roles make at most C(k, ⌊k/2⌋) such sets. The same goes for permissions.

use super::index::Assignment;

/// Assignments of which each connected group needs as many roles as counting shows, and at least one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Counted {
    pub(crate) assignments: Vec<Assignment>,
    /// The roles that all groups need together.
    pub(crate) bound: usize,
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
