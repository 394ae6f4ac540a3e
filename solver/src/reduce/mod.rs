//! Reductions: assignments that some minimum cover grants along with another.
//!
//! An assignment dominates another when it is compatible with all that the other is. It can then join
//! the other's role, whatever that turns out to be, and need not be required. Every reduction here
//! removes dominators, and notes for each its leader: the assignment whose role it will join.

mod components;
mod counting;
mod dominance;
mod groups;
mod inclusion;
mod leaders;
mod reduction;
mod removals;
mod twins;
mod user_view;

pub(crate) use components::{components, groups_of};
pub(crate) use counting::{clusters, count_groups, count_lines, recounted, roles_by_counting};
pub(crate) use groups::{best_grouping, grouped};
pub(crate) use leaders::Leaders;
pub(crate) use reduction::Reduction;
pub(crate) use twins::{first_permissions, first_users};
