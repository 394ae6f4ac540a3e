//! Small covers, without a proof.

mod growing;
mod search;
mod shortlist;

pub(crate) use growing::grow_cover;
pub(crate) use search::CoverSearch;
pub(crate) use shortlist::Shortlist;
