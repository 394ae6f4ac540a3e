//! What is asked of the roles beyond their number: limits, rules, roles to keep, and names.

mod conflicts;
mod fit;
mod kept;
mod naming;
mod options;
mod refusals;
mod remarks;
mod request;

pub(crate) use conflicts::Conflicts;
pub(crate) use kept::Kept;
pub(crate) use naming::named;
pub(crate) use options::Options;
pub(crate) use remarks::kept_roles;
pub(crate) use request::{Outcome, Request};
