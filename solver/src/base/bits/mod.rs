//! Rows of bits, and the kernels that work on them.
//!
//! A sweep that calls kernels runs inside [`vectorised`], which compiles it once for each CPU tier. These rows
//! serve hot loops over many rows at a time. A single set of indices is a `FixedBitSet`.

mod kernels;
mod mask;
mod table;
mod tier;

pub(crate) use kernels::*;
pub(crate) use mask::Mask;
pub(crate) use table::BitTable;
#[cfg(any(test, feature = "unstable-internals"))]
pub(crate) use tier::Tier;
pub(crate) use tier::vectorised;
