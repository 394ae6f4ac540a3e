//! Containers and bit kernels that know nothing of roles.

pub(crate) mod bits;
mod lists;
mod random;
mod ranges;
mod tally;
mod union_find;

pub(crate) use lists::Lists;
pub(crate) use random::{Random, scramble};
pub(crate) use ranges::ones_within;
pub(crate) use tally::Tally;
pub(crate) use union_find::UnionFind;
