//! Branch-and-bound for set cover.
//!
//! Every search asks one question: is there a cover of at most `target` columns? Asking it for the lower
//! bound itself gives reduced-cost fixing the least room, and each no raises the bound by one.

mod branch;
mod cut_book;
mod cuts;
mod instance;
mod odd_sets;
mod reduce;
mod rounding;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use cut_book::CutBook;
pub(crate) use instance::{SetCover, with_rows};
pub(crate) use rounding::rounded_cover;
pub(crate) use search::Verdict;
