//! A policy, its file, and what follows from it.

mod conflict_counter;
mod coverage;
mod granted;
mod hierarchy;
mod model;
mod read;
mod rules;
mod sources;
mod violations;
mod write;

pub(crate) use conflict_counter::ConflictCounter;
pub(crate) use coverage::Coverage;
pub(crate) use hierarchy::{Descent, gather_inherited, holders_of_roles, sort_largest_first};
pub(crate) use model::{Certificate, Fit, KeyColumns, Policy, Role, Status};
pub(crate) use rules::{ConflictSet, Rules};
pub(crate) use sources::Sources;
pub(crate) use violations::{Violations, Violator};
