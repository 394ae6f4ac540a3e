//! Small covers, without a proof.

mod blend;
mod codes;
mod detour;
mod growing;
mod listed;
mod neighbourhoods;
mod reliefs;
mod search;
mod window;
mod windows;

pub(crate) use codes::CodeSearch;
pub(crate) use growing::grow_cover;
pub(crate) use listed::ListedSearch;
pub(crate) use search::CoverSearch;
pub(crate) use windows::Windows;
