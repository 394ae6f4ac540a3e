//! Lowering weights until columns fit the capacity, at a small loss of their value.
//!
//! Overloaded columns share rows, so one row can often pay for several. A row of a high demand is dear.

use std::cmp::Reverse;

use super::program::load_of;
use crate::base::Lists;
use crate::model::CAPACITY;
use crate::run::Budget;

/// No column may have a row twice. Only rows of overloaded columns lose any weight.
pub(crate) fn lower_to_capacity<'a>(
    weights: &mut [u32],
    columns: impl Iterator<Item = &'a [u32]>,
    demands: &[u32],
    budget: &mut Budget,
) {
    let mut weighted = Lists::default();
    for rows in columns {
        budget.spend(30 + rows.len());
        weighted.push(rows.iter().copied().filter(|&row| weights[row as usize] > 0));
    }
    budget.spend(8 * weighted.items().len());
    let mut columns: Vec<_> = weighted.iter().map(|rows| (excess(rows, weights), rows)).collect();
    columns.sort_by_key(|&(excess, _)| Reverse(excess));

    // For each row, the excess that its columns had at first, among those that are still to come.
    let mut pressures = vec![0u64; weights.len()];
    for &(first_excess, rows) in &columns {
        rows.iter().for_each(|&row| pressures[row as usize] += first_excess);
    }
    for (first_excess, rows) in columns {
        let mut left = excess(rows, weights);
        if left > 0 {
            let mut payers: Vec<_> = rows.iter().map(|&row| row as usize).collect();
            payers.sort_by_cached_key(|&row| Reverse(pressures[row] / u64::from(demands[row])));
            for row in payers {
                let paid = left.min(weights[row].into());
                weights[row] -= paid as u32;
                left -= paid;
            }
        }
        rows.iter().for_each(|&row| pressures[row as usize] -= first_excess);
    }
}

fn excess(rows: &[u32], weights: &[u32]) -> u64 {
    load_of(rows, weights).saturating_sub(CAPACITY)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Control;

    /// Weights in quarters of the capacity, before and after.
    fn lowered<const ROWS: usize>(
        quarters: [u32; ROWS],
        columns: &[&[u32]],
        demands: [u32; ROWS],
    ) -> [u32; ROWS] {
        const QUARTER: u32 = CAPACITY as u32 / 4;
        let mut weights = quarters.map(|quarters| quarters * QUARTER);
        lower_to_capacity(
            &mut weights,
            columns.iter().copied(),
            &demands,
            &mut Control::endless().unlimited(),
        );
        weights.map(|weight| weight.div_ceil(QUARTER))
    }

    #[test]
    fn a_row_that_overloaded_columns_share_pays_for_all() {
        assert_eq!(lowered([3, 3, 3, 2], &[&[0, 3], &[1, 3], &[2, 3]], [1; 4]), [3, 3, 3, 1]);
    }

    #[test]
    fn a_row_of_a_high_demand_pays_last() {
        assert_eq!(lowered([4, 1, 1], &[&[0, 1], &[2]], [5, 1, 1]), [4, 0, 1]);
        assert_eq!(lowered([3, 3, 1], &[&[0, 1, 2]], [5, 4, 1]), [3, 1, 0]);
    }
}
