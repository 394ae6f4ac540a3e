//! What is asked of the roles beyond their number: limits, roles to keep, and names.

mod fit;
mod kept;
mod naming;
mod options;
mod remarks;
mod request;

pub(crate) use kept::Kept;
pub(crate) use naming::named;
pub(crate) use options::Options;
pub(crate) use remarks::kept_roles;
pub(crate) use request::{Outcome, Request};
