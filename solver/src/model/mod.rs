//! What every technique works on: a problem, and its covers and weights.

mod counting;
mod cover;
mod gathered;
mod grid;
mod index;
mod lookup;
mod matrix;
mod packing;
mod problem;
mod role;
mod rules;
mod shortlist;
mod side;
mod subproblem;
mod weights;

pub use counting::Group;
pub use index::{Permission, User};
pub use matrix::{Matrix, TooLarge};
pub use role::Role;
pub use rules::Breach;

pub(crate) use counting::{Counted, roles_for_antichain, roles_for_distinct, widest_antichain};
pub(crate) use cover::Cover;
pub(crate) use gathered::Gathered;
pub(crate) use grid::Grid;
pub(crate) use index::{Assignment, Line};
pub(crate) use packing::Misfit;
pub(crate) use problem::{Lookup, Problem, Walk};
pub(crate) use role::{granted_by, left_by, link_count, memberships, transpose};
pub(crate) use rules::{NO_RULES, Rules};
pub(crate) use shortlist::Shortlist;
pub(crate) use side::{BySide, Side, line_roles};
pub(crate) use subproblem::Subproblem;
pub(crate) use weights::{CAPACITY, Weights, roles_to_carry};
