//! The master's duals, rounded to integers, and all that they prove.
//!
//! Give the rows any non-negative weights, and call a column's total its load. A cover of k columns meets
//! every demand, so Σ demand × weight ≤ Σ loads of its columns = k × capacity − Σ their reduced costs.
//! Rounding can make a bound weaker, but never wrong.

use rayon::prelude::*;

use super::lowering::lower_to_capacity;
use super::program::{Master, load_of};
use crate::model::CAPACITY;
use crate::run::Budget;

/// Columns for one parallel task.
const CHUNK: usize = 1 << 14;

#[derive(Clone)]
pub(crate) struct Duals {
    pub(crate) weights: Vec<u32>,
    pub(crate) loads: Vec<u64>,
    /// No cover has fewer columns than this over [`CAPACITY`].
    scaled_bound: i128,
}

impl Duals {
    pub(crate) fn of(master: &Master, budget: &mut Budget) -> Self {
        Self::with_weights(master, Self::rounded(master), budget)
    }

    pub(crate) fn with_weights(master: &Master, weights: Vec<u32>, budget: &mut Budget) -> Self {
        let load = |column: usize| load_of(&master.columns[column], &weights);
        let loads: Vec<_> = (0..master.columns.len()).into_par_iter().with_min_len(CHUNK).map(load).collect();
        budget.spend(master.columns.items().len() + 8 * loads.len());
        let excess = loads.iter().map(|&load| i128::from(load.saturating_sub(CAPACITY)));
        Self { scaled_bound: i128::from(master.demanded(&weights)) - excess.sum::<i128>(), weights, loads }
    }

    pub(crate) fn rounded(master: &Master) -> Vec<u32> {
        master.dual.iter().map(|dual| (dual.value.min(1.0) * CAPACITY as f32) as u32).collect()
    }

    /// Follows its master, which has got a further column.
    pub(crate) fn add_column(&mut self, rows: &[u32]) {
        let load = load_of(rows, &self.weights);
        self.scaled_bound -= i128::from(load.saturating_sub(CAPACITY));
        self.loads.push(load);
    }

    /// The columns that outweigh the capacity.
    pub(crate) fn overloaded<'a>(&self, master: &'a Master) -> impl Iterator<Item = &'a [u32]> + Clone {
        master.columns.iter().zip(&self.loads).filter(|&(_, &load)| load > CAPACITY).map(|(rows, _)| rows)
    }

    /// The weights, lowered until no column outweighs the capacity. Only rows of overloaded columns lose any.
    pub(crate) fn repaired(&self, master: &Master, budget: &mut Budget) -> Vec<u32> {
        let mut weights = self.weights.clone();
        lower_to_capacity(&mut weights, self.overloaded(master), &master.demands, budget);
        weights
    }

    /// Each row with its weight.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, u64)> {
        self.weights.iter().map(|&weight| weight.into()).enumerate()
    }

    /// No cover by the master's columns has fewer.
    pub(crate) fn bound(&self) -> usize {
        (self.scaled_bound.max(0) as u128).div_ceil(CAPACITY.into()) as usize
    }

    /// The bound before rounding up, for steering only.
    pub(crate) fn value(&self) -> f64 {
        self.scaled_bound as f64 / CAPACITY as f64
    }

    /// The least load of a column that is in a cover of at most `target` columns.
    pub(crate) fn least_load(&self, target: usize) -> u64 {
        let room = target as i128 * i128::from(CAPACITY) - self.scaled_bound;
        (i128::from(CAPACITY) - room).clamp(0, u64::MAX.into()) as u64
    }

    /// A column's reduced cost, for steering only.
    pub(super) fn slack(&self, column: usize) -> f32 {
        (CAPACITY as i64 - self.loads[column] as i64) as f32 / CAPACITY as f32
    }
}
