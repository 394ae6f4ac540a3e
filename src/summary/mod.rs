//! Says in plain words what a checked policy is, and how much of its claim is proven.

mod claims;
mod contents;
mod rules;

pub(crate) use claims::{Measure, claim, claim_by, evidence, premise, size, without_direct};
pub(crate) use contents::{contents, trade_off};
pub(crate) use rules::{holders_of_conflicts, rules};
