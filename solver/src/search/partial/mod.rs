//! Partial covers: roles that leave some required assignments as direct grants.

mod goal;
mod search;

pub(crate) use goal::{Goal, RoleLimits};
pub(crate) use search::PartialSearch;
