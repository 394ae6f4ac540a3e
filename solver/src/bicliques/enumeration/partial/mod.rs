//! The enumeration where only some of what is allowed is required. Each user is a row of bits over the permissions.

mod branch;
mod rules;
mod tree;

pub(super) use tree::PartialTree;
