//! Rows of bits, and the kernels that work on them.
//!
//! A sweep that calls kernels runs inside [`vectorised`], which compiles it once for each CPU tier. These rows
//! serve hot loops over many rows at a time. A single set of indices is a `FixedBitSet`.

mod block;
mod kernels;
mod mask;
mod table;
mod tier;
mod transposition;
mod vectors;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use block::Block;
pub(crate) use kernels::*;
pub(crate) use mask::Mask;
pub(crate) use table::BitTable;
pub(crate) use tier::{Tier, vectorised, with_vectors};
pub(crate) use vectors::Vectors;
