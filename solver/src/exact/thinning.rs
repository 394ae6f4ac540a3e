//! A certificate with few weights, which is quick to check.
//!
//! A checker pays for each weight, and the master leaves many. So it is solved again with a discount on
//! light rows, which shrinks until the weights prove the bound once more.

use super::generation::Generation;
use crate::model::{Problem, Weights};
use crate::run::Budget;

/// Weights are few enough once they outnumber the roles that they prove by at most one in so many.
const SPARE_SHARE: usize = 8;

pub(super) struct Thinning {
    generation: Generation,
    /// Weights that prove the bound, but may be many.
    dense: Weights,
}

impl Thinning {
    pub(super) fn new(proven: &Generation) -> Self {
        Self { generation: proven.thinned(), dense: proven.weights() }
    }

    /// One round. Returns the certificate's weights once it has them.
    pub(super) fn round(&mut self, problem: &Problem, budget: &mut Budget) -> Option<Weights> {
        let bound = self.dense.bound;
        let is_thin = self.dense.entries.len() <= bound + bound / SPARE_SHARE;
        if is_thin || !self.generation.is_thinning() || self.generation.lacks_memory() {
            return Some(std::mem::take(&mut self.dense));
        }
        self.generation.round(problem, bound - 1, budget);
        (self.generation.bound() >= bound).then(|| self.generation.weights())
    }
}
