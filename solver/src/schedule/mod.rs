//! The way from a problem to its outcome: the reduction in stages, its components, and their shares of the effort.
//!
//! The default method is here, and the paper's methods take the same way with other work at each stage.

mod covers;
mod favourites;
mod job;
mod methods;
mod parts;
mod portfolio;
mod price;
mod proof;
mod round;
mod shares;
mod stage;
mod start;
#[cfg(test)]
mod tests;

pub(crate) use job::{Job, Outcome, Solver};
#[cfg(feature = "unstable-internals")]
pub(crate) use methods::pricing_alone;
pub(crate) use methods::{auto, engine_alone};
pub(crate) use parts::Part;
pub(crate) use stage::{CERTIFICATE_GRACE, in_stages, on_distinct};
pub(crate) use start::{SoundStart, required_of};
