//! The exact engine: given time, it closes any gap.
//!
//! It solves the fractional cover, over a list of all maximal bicliques or by pricing, which yields the
//! certificate. It then tightens that with cuts, and branches, raising the bound one role at a time.

mod columns;
mod crowning;
mod crowns;
mod cutting;
mod discount;
mod engine;
mod favourites;
mod generation;
mod groups;
mod limits;
mod master;
mod node;
mod pairs;
mod priced;
mod pricing;
mod proof_log;
mod set_cover;
mod sketch;
mod tree;

pub(crate) use engine::Engine;
pub(crate) use favourites::Favourites;
pub(crate) use groups::GroupRows;
pub(crate) use limits::ListLimits;
pub(crate) use pricing::{Effort, Pricer, Reach};
