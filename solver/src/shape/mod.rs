//! From a minimum cover to roles that an organisation can deploy.
//!
//! Roles here are explicit bicliques of the allowed matrix, with both lists in rising order. Nothing in this
//! module ever makes a role grant what is not allowed.

mod assign;
mod fitting;
mod given;
mod goal;
mod lean;
mod members;
mod nest;
mod partial;
mod scope;
mod tally;

pub(crate) use fitting::RoleIndex;
pub(crate) use given::Given;
pub(crate) use goal::{Goal, Limits};
pub(crate) use lean::lean;
pub(crate) use partial::{Partial, partial_cover};
pub(crate) use scope::Scope;
