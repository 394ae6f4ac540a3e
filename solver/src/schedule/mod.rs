//! The way from a problem to its outcome: the reduction in stages, its components, and their shares of the effort.
//!
//! The default method is here, and the paper's methods take the same way with other work at each stage.

mod certificate;
mod job;
mod methods;
mod parts;
mod portfolio;
mod stage;
mod start;
#[cfg(test)]
mod tests;

pub(crate) use certificate::CERTIFICATE_GRACE;
pub(crate) use job::{Job, Outcome, Solver};
pub(crate) use methods::{auto, engine_alone};
pub(crate) use parts::Part;
pub(crate) use stage::{in_stages, on_distinct};
pub(crate) use start::SoundStart;
