//! A lower bound from assignments that no role can share.
//!
//! The members of an isolated set are pairwise incompatible, so each needs a role of its own.

mod isolated;
mod search;

pub(crate) use isolated::{IsolatedSet, Member};
pub(crate) use search::BoundSearch;
