//! A policy, its file, and what follows from it.

mod coverage;
mod granted;
mod model;
mod read;
mod write;

pub(crate) use coverage::Coverage;
pub(crate) use model::{Certificate, Fit, KeyColumns, Policy, Role, Status};
