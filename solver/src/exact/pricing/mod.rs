//! Pricing: the search for bicliques that outweigh the capacity.
//!
//! Only the weighted assignments matter, and they are few. Each in turn seeds a search of its own box.

mod clique;
mod graph;
mod pricer;
mod seeds;
mod support;

pub(crate) use pricer::{Effort, Pricer, Pricing, Reach};
