//! Making a biclique maximal, in an order that the caller chooses.

mod framed_role;
mod in_grid;
mod in_lists;
mod widener;

pub(crate) use widener::Widener;
