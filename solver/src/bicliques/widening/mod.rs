//! Making a biclique maximal, in an order that the caller chooses.

mod in_grid;
mod in_lists;
mod room;
mod widener;

pub(crate) use widener::Widener;
