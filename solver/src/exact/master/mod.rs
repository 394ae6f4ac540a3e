//! The fractional cover: columns of cost 1 that must meet each row's demand.
//!
//! The master iterates in floating point on a working set of rows and columns, which it renews each
//! round. Bounds come only from [`Duals`], which are integers and hold however poor the point is.

mod duals;
mod lowering;
mod packed;
mod pdhg;
mod program;
mod sharpening;
mod trials;
mod working_set;

pub(crate) use duals::Duals;
pub(crate) use lowering::lower_to_capacity;
pub(crate) use program::{Master, Variable, load_of};
pub(crate) use trials::Split;
