//! The maximal bicliques of a problem: the maximal sets of pairwise compatible required assignments.
//!
//! Where everything allowed is required, these are the matrix's maximal bicliques in the usual sense.
//! They are streamed, in memory that does not grow with their number.

mod branch;
mod count;
mod rules;
mod tasks;
#[cfg(test)]
mod tests;
mod tree;
mod visitor;

pub(crate) use count::count_bicliques;
pub(crate) use tasks::enumerate;
pub(crate) use visitor::{MaximalBiclique, PermissionBits, Visitor};
