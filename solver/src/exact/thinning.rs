//! A certificate with few weights, which is quick to check.
//!
//! A checker pays for each weight, and the master leaves many. So it is solved again with a discount on
//! light rows, which shrinks until the weights prove the bound once more.

use super::generation::Generation;
use crate::control::Budget;
use crate::incumbent::CAPACITY;
use crate::index::Assignment;
use crate::problem::Problem;

pub(super) struct Thinning {
    generation: Generation,
    /// Weights that prove the bound, but may be many.
    dense: Vec<u32>,
    bound: usize,
}

impl Thinning {
    pub(super) fn new(proven: &Generation) -> Self {
        Self { generation: proven.thinned(), dense: proven.certified.clone(), bound: proven.bound() }
    }

    /// One round. Returns the certificate's weights once it has them.
    pub(super) fn round(&mut self, problem: &Problem, budget: &mut Budget) -> Option<Vec<(Assignment, u64)>> {
        let dense = trimmed(&self.dense, self.bound);
        if dense.len() <= self.bound + self.bound / 8 || !self.generation.is_thinning() {
            return Some(dense);
        }
        self.generation.round(problem, self.bound - 1, budget);
        let bound = self.generation.bound();
        (bound >= self.bound).then(|| trimmed(&self.generation.certified, bound))
    }
}

/// The heaviest weights, as few as prove the bound.
fn trimmed(weights: &[u32], bound: usize) -> Vec<(Assignment, u64)> {
    let mut weights: Vec<_> =
        weights.iter().zip(0..).map(|(&weight, at)| (Assignment(at), u64::from(weight))).collect();
    weights.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
    let mut total = 0u64;
    weights.retain(|&(_, weight)| {
        let is_needed = total.div_ceil(CAPACITY) < bound as u64;
        total += weight;
        is_needed
    });
    weights
}
