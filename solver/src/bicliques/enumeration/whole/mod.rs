//! The enumeration where all that is allowed is required. Each permission is a row of bits over the users.

mod node;
mod table;
mod tree;

pub(super) use tree::WholeTree;
