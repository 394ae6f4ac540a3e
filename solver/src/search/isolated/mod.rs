//! A lower bound from assignments that no role can share.
//!
//! The members of an isolated set are pairwise incompatible, so each needs a role of its own.

mod chain;
mod search;
mod set;
mod stand_ins;

pub(crate) use search::BoundSearch;
pub(crate) use set::{IsolatedSet, Member};
