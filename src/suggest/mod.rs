//! The solver's leads as suggestions for a person: with names, reasons and a summary.

mod json;
mod reasons;
mod suggestions;
mod summary;
mod toxic;

pub(crate) use suggestions::{COLUMNS, Suggestions};
