//! The primal heuristic: a greedy cover that follows the fractional one.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::control::Budget;
use crate::exact::master::Master;

/// Columns that cover every row of demand 1, none of them spare; `None` if a row has no column.
pub(crate) fn round(master: &Master, budget: &mut Budget) -> Option<Vec<usize>> {
    let mut counts: Vec<u32> = master.demands.iter().map(|&demand| u32::from(demand > 1) << 16).collect();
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
        rows.iter().for_each(|&row| counts[row as usize] -= u32::from(!is_needed));
        is_needed
    });
    (!counts.contains(&0)).then_some(cover)
}

/// A merit with its column.
#[derive(PartialEq)]
struct Offer(f32, usize);

impl Eq for Offer {}

impl Ord for Offer {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0).then(self.1.cmp(&other.1))
    }
}

impl PartialOrd for Offer {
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
    let mut offer = |column: usize, counts: &[u32]| {
        budget.spend(20 + master.columns[column].len());
        let uncovered = master.columns[column].iter().filter(|&&row| counts[row as usize] == 0);
        let gain: f32 = uncovered.map(|&row| master.dual[row as usize].value + 1e-4).sum();
        (gain > 0.0).then(|| Offer(gain * (master.primal[column].value + 0.05), column))
    };
    let mut offers: BinaryHeap<_> = columns.filter_map(|column| offer(column, counts)).collect();
    while let Some(Offer(_, column)) = offers.pop() {
        match offer(column, counts) {
            Some(fresh) if offers.peek().is_some_and(|next| *next > fresh) => offers.push(fresh),
            Some(_) => {
                master.columns[column].iter().for_each(|&row| counts[row as usize] += 1);
                cover.push(column);
            }
            None => {}
        }
    }
}
