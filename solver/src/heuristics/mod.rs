//! Small covers, without a proof.

mod core;
mod grow;
mod search;
mod tally;

pub(crate) use core::Core;
pub(crate) use grow::grow;
pub(crate) use search::CoverSearch;
