//! Small covers, without a proof.

mod grow;
mod search;

pub(crate) use grow::grow;
pub(crate) use search::CoverSearch;
