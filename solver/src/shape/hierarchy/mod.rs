//! Roles that inherit from other roles.
//!
//! A policy is a graph in which users and roles link to roles and permissions. No move changes what any user reaches.

mod factor;
mod graph;
mod levels;
mod moves;
mod relink;
mod search;
mod trim;

pub(crate) use graph::{Hierarchy, HierarchyLimits};
pub(crate) use search::with_inheritance;
