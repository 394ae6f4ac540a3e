//! Containers and bit kernels that know nothing of roles.

pub(crate) mod bits;
mod least_key;
mod lists;
mod numbering;
mod random;
mod ranges;
mod sifting;
mod sorted;
mod stretches;
mod tally;
mod union_find;
mod vertex_cover;

pub(crate) use least_key::LeastKey;
pub(crate) use lists::Lists;
pub(crate) use numbering::Numbering;
pub(crate) use random::{Random, fingerprint, luck_of, scramble};
pub(crate) use ranges::ones_within;
pub(crate) use sifting::{sift_into, sifted};
pub(crate) use sorted::{keep_common, leading_within};
pub(crate) use stretches::ITEMS_PER_TASK;
pub(crate) use tally::Tally;
pub(crate) use union_find::UnionFind;
pub(crate) use vertex_cover::VertexCover;
