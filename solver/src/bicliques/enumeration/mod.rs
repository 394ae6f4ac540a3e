//! The maximal bicliques of a problem: the maximal sets of pairwise compatible required assignments.
//!
//! Where everything allowed is required, these are the matrix's maximal bicliques in the usual sense, and `whole` finds
//! them. Otherwise `partial` does. They are streamed, in memory that does not grow with their number.

mod count;
mod partial;
mod shift;
mod tasks;
#[cfg(test)]
mod tests;
mod visitor;
mod whole;

pub(crate) use count::count_bicliques;
pub(crate) use tasks::enumerate;
pub(crate) use visitor::{MaximalBiclique, SomePermissions, SomeUsers, Visitor};
