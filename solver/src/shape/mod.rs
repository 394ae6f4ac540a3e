//! From a minimum cover to roles that an organisation can deploy.
//!
//! Roles here are explicit bicliques of the allowed matrix, with both lists in rising order. Nothing in this
//! module ever makes a role grant what is not allowed.

mod assign;
mod fitting;
mod given;
mod glance;
mod grant_counter;
mod hierarchy;
mod leads;
mod lean;
mod members;
mod nest;
mod padding;
mod partial;
mod rationing;
mod ruled;
mod smallest;
mod turned;
mod user_twins;

pub use leads::{Action, Lead, Peers};

pub(crate) use fitting::RoleIndex;
pub(crate) use given::GivenRoles;
pub(crate) use hierarchy::{Hierarchy, HierarchyLimits, with_inheritance};
pub(crate) use leads::find_leads;
pub(crate) use lean::lean;
pub(crate) use partial::{PartialCover, partial_cover};
pub(crate) use ruled::Ruled;
pub(crate) use smallest::Smallest;
