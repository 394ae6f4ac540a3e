//! The HTML pages on which a person who is no engineer reviews a policy, or suggestions.
//!
//! The answer and the curve are plain markup. The scripts in `page` draw the picture and the tables from
//! embedded data. Names reach a page only through `maud`'s escaping or as text nodes, and its content
//! security policy forbids every request.

mod answer;
mod curve;
mod data;
mod document;
mod findings;
mod parts;
mod policy_page;
mod review;
mod suggestion_data;
mod suggestion_page;

pub(crate) use policy_page::policy_page;
pub(crate) use review::{Basis, Review};
pub(crate) use suggestion_page::suggestion_page;
