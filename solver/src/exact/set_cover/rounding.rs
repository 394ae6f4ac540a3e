//! The primal heuristic: a greedy cover that follows the fractional one.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::exact::master::{Master, Variable};
use crate::run::Budget;

/// The count that a cut starts with, since every cover meets it: so high that it never makes a column needed.
const NEEDS_NOTHING: u32 = 1 << 16;

/// Columns that cover every row of demand 1, none of them spare; `None` if a row has no column.
pub(crate) fn rounded_cover(master: &Master, budget: &mut Budget) -> Option<Vec<usize>> {
    let mut counts: Vec<u32> =
        master.demands.iter().map(|&demand| if demand > 1 { NEEDS_NOTHING } else { 0 }).collect();
    let mut cover = Vec::new();
    let working = (0..master.primal.len()).filter(|&column| master.primal[column].is_working());
    extend(master, working, &mut counts, &mut cover, budget);
    if counts.contains(&0) {
        extend(master, 0..master.primal.len(), &mut counts, &mut cover, budget);
    }
    cover.reverse();
    cover.retain(|&column| {
        let rows = &master.columns[column];
        let is_needed = rows.iter().any(|&row| counts[row as usize] == 1);
        if !is_needed {
            rows.iter().for_each(|&row| counts[row as usize] -= 1);
        }
        is_needed
    });
    (!counts.contains(&0)).then_some(cover)
}

/// A merit with its column.
#[derive(PartialEq)]
struct Bid(f32, usize);

impl Eq for Bid {}

impl Ord for Bid {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0).then(self.1.cmp(&other.1))
    }
}

impl PartialOrd for Bid {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Takes the column of the highest merit while any covers something new. Merits only fall, so a column's
/// is brought up to date only when it comes first.
fn extend(
    master: &Master,
    columns: impl Iterator<Item = usize>,
    counts: &mut [u32],
    cover: &mut Vec<usize>,
    budget: &mut Budget,
) {
    let worth = |(&count, dual): (&u32, &Variable)| if count == 0 { dual.value + 1e-4 } else { 0.0 };
    let mut worths: Vec<_> = counts.iter().zip(&master.dual).map(worth).collect();
    let mut bid = |column: usize, worths: &[f32]| {
        budget.spend(20 + master.columns[column].len() / 2);
        let gain = sum_over(&master.columns[column], worths);
        (gain > 0.0).then(|| Bid(gain * (master.primal[column].value + 0.05), column))
    };
    let mut bids: BinaryHeap<_> = columns.filter_map(|column| bid(column, &worths)).collect();
    while let Some(Bid(_, column)) = bids.pop() {
        match bid(column, &worths) {
            Some(fresh) if bids.peek().is_some_and(|next| *next > fresh) => bids.push(fresh),
            Some(_) => {
                for row in master.columns[column].iter().map(|&row| row as usize) {
                    (counts[row], worths[row]) = (counts[row] + 1, 0.0);
                }
                cover.push(column);
            }
            None => {}
        }
    }
}

/// Adds up the values of some rows in four sums, so that no addition waits for the one before.
fn sum_over(rows: &[u32], values: &[f32]) -> f32 {
    let ((fours, rest), mut sums) = (rows.as_chunks::<4>(), [0.0; 4]);
    for four in fours {
        sums.iter_mut().zip(four).for_each(|(sum, &row)| *sum += values[row as usize]);
    }
    rest.iter().map(|&row| values[row as usize]).chain(sums).sum()
}
