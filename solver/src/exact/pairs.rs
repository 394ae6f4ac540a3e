//! What to branch on: two rows that the fractional cover grants together only in part (Ryan and Foster).

use fixedbitset::FixedBitSet;

use super::master::Master;
use crate::base::Lists;
use crate::run::Budget;

/// How many of the heaviest rows are paired up. More find better pairs, at quadratic cost in each column.
const HEAVIEST: usize = 1600;
/// A working row counts as weighing this much more. Where cuts carry all the weight, the rows that need a split have none.
const LEAST_WEIGHT: f32 = 0.05;

/// Up to `count` pairs of rows of demand 1, the most promising first, each with the value of the columns
/// that have both. No row is in two pairs.
pub(super) fn fractional_pairs(master: &Master, count: usize, budget: &mut Budget) -> Vec<(u32, u32, f32)> {
    let weight = |row: u32| match master.dual[row as usize] {
        dual if dual.is_working() => dual.value + LEAST_WEIGHT,
        _ => 0.0,
    };
    let support: Vec<_> = master.support().filter(|&(_, value)| value > 1e-3).collect();
    let weighted = |column: usize| {
        master.columns[column]
            .iter()
            .copied()
            .filter(|&row| weight(row) > 0.0 && master.demands[row as usize] == 1)
    };
    let columns: Lists<u32> = support.iter().map(|&(column, _)| weighted(column)).collect();
    let rows = columns.transposed(master.demands.len());
    let mut heaviest: Vec<_> = (0..rows.len() as u32).filter(|&row| rows[row as usize].len() > 1).collect();
    heaviest.sort_by(|&left, &right| weight(right).total_cmp(&weight(left)));
    let (mut together, mut partners, mut pairs) = (vec![0.0f32; rows.len()], Vec::new(), Vec::new());
    for &row in heaviest.iter().take(HEAVIEST) {
        for &column in &rows[row as usize] {
            budget.spend(3 * columns[column as usize].len());
            for &other in &columns[column as usize] {
                if together[other as usize] == 0.0 {
                    partners.push(other);
                }
                together[other as usize] += support[column as usize].1;
            }
        }
        let scored = partners.drain(..).map(|other| {
            let value = std::mem::take(&mut together[other as usize]);
            let merit = if other == row {
                0.0
            } else {
                value.min(1.0 - value) * (weight(row) * weight(other)).sqrt()
            };
            (merit, (row, other, value))
        });
        pairs.extend(scored.max_by(|left, right| left.0.total_cmp(&right.0)).filter(|best| best.0 > 0.0));
    }
    pairs.sort_by(|left, right| right.0.total_cmp(&left.0));
    let mut is_used = FixedBitSet::with_capacity(rows.len());
    pairs.retain(|&(_, (left, right, _))| {
        let is_new = !is_used[left as usize] && !is_used[right as usize];
        if is_new {
            is_used.extend([left as usize, right as usize]);
        }
        is_new
    });
    pairs.into_iter().map(|(_, pair)| pair).take(count).collect()
}
