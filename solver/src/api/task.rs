//! What is left to do once the given roles are set aside.

use super::constraints::Constraints;
use crate::model::{Problem, Rules};

#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    /// It requires what the given roles do not grant.
    pub(super) problem: &'a Problem,
    /// Their number. They are within the limits, and are not among the roles of an answer.
    pub(super) given: usize,
    pub(super) constraints: &'a Constraints,
    pub(super) rules: &'a Rules,
}

impl Task<'_> {
    /// The most new roles.
    pub(super) fn most_roles(&self) -> usize {
        self.constraints.max_roles.map_or(usize::MAX, |most| most - self.given)
    }
}
