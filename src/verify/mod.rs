//! The verifier: does a policy give exactly the input's access, and do its claims hold?
//!
//! It shares no code with the search, and uses the solver's `Matrix` only as a container, so a fault
//! in the search cannot hide itself. All arithmetic is in integers that cannot overflow.

mod certificate;
mod check;
mod given;
mod grants;
mod known;
mod numbering;
mod proof_file;
mod record;
mod roles;
mod rules;
mod settings;
#[cfg(test)]
mod tests;

pub(crate) use check::{Verdict, check};
pub(crate) use known::KnownCertificates;
pub(crate) use numbering::like_input;
pub(crate) use proof_file::{ProofOptions, check_proof_file};
pub(crate) use roles::role_faults;
pub(crate) use settings::Settings;
