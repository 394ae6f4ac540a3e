//! Zero-half cuts, which close the gaps that odd cycles open.
//!
//! Add up some rows whose demands have an odd sum, halve, and round everything up: every cover meets the
//! result. The fractional cover violates it when the rows' surplus, plus the value of the columns with an
//! odd sum, is below 1. Gaussian elimination modulo 2 looks for such sets, after Koster, Zymolka and
//! Kutschka. Floating point only picks the sets; the cuts themselves are exact.

use std::collections::BTreeSet;

use crate::base::Lists;
use crate::base::bits::{self, BitTable, Word, vectorised};
use crate::exact::master::Master;
use crate::run::Budget;

/// A set must keep its surplus and odd columns below this. Nearer to 1 admits weaker cuts.
const MOST_WASTE: f32 = 0.9;

/// The most rows and columns that take part. Elimination is cubic in these at worst.
const MOST_LINES: usize = 12_000;

/// The most rows in one cut. Larger cuts are dense, and slow every iteration.
const MOST_ROWS: usize = 40;

/// What a pivot's every row counts for beside its surplus. More keeps cuts small, less keeps them violated.
const ROW_PRICE: f32 = 0.01;

/// A cut is left out if most of its rows are in this many of the round's better cuts.
const MOST_USES: u32 = 2;

/// Adds violated cuts to the master. Returns the rows that each was made from.
pub(super) fn add_cuts(master: &mut Master, budget: &mut Budget) -> Vec<Vec<usize>> {
    let mut sets = odd_sets(master, budget);
    sets.sort_by(|left, right| right.0.total_cmp(&left.0));
    let rows = master.columns.transposed(master.demands.len());
    let (mut cuts, mut demands, mut uses) = (Lists::default(), Vec::new(), vec![0; rows.len()]);
    let mut used = Vec::new();
    for (_, set) in sets {
        // Cuts from the same few rows say much the same.
        if set.iter().filter(|&&row| uses[row] >= MOST_USES).count() * 2 > set.len() {
            continue;
        }
        set.iter().for_each(|&row| uses[row] += 1);
        let mut sum: Vec<_> = set.iter().flat_map(|&row| &rows[row]).copied().collect();
        sum.sort_unstable();
        budget.spend(20 * sum.len());
        let demand = set.iter().map(|&row| master.demands[row]).sum::<u32>().div_ceil(2);
        let columns = sum.chunk_by(|left, right| left == right);
        cuts.push(columns.flat_map(|column| column.iter().copied().step_by(2).take(demand as usize)));
        demands.push(demand);
        used.push(set);
        if cuts.items().len() > master.columns.items().len() / 2 + 1000 {
            break;
        }
    }

    master.add_rows(&cuts, &demands);
    budget.spend(10 * master.columns.items().len());
    used
}

/// Sets of rows that give violated cuts, each with its merit.
fn odd_sets(master: &Master, budget: &mut Budget) -> Vec<(f32, Vec<usize>)> {
    let mut columns: Vec<_> = master.support().filter(|&(_, value)| value > 1e-3).collect();
    columns.sort_by(|left, right| right.1.total_cmp(&left.1));
    columns.truncate(MOST_LINES);
    let surpluses = master
        .activities()
        .into_iter()
        .zip(&master.demands)
        .map(|(activity, &demand)| (activity - demand as f32).max(0.0));
    let mut rows: Vec<_> = surpluses
        .enumerate()
        .filter(|&(row, surplus)| surplus < MOST_WASTE / 2.0 && master.dual[row].is_working())
        .collect();
    rows.sort_by(|left, right| {
        (left.1 - master.dual[left.0].value).total_cmp(&(right.1 - master.dual[right.0].value))
    });
    rows.truncate(MOST_LINES);

    // Each sum is a row of bits: its odd columns, its rows, and whether its demand is odd.
    let (first_row, width) =
        (bits::words_for(columns.len()), bits::words_for(columns.len()) + bits::words_for(rows.len()) + 1);
    let mut sums = BitTable::new(rows.len(), 64 * width);
    let mut numbers = vec![None; master.demands.len()];
    for (number, &(row, _)) in rows.iter().enumerate() {
        numbers[row] = Some(number);
        sums.insert(number, 64 * first_row + number);
        sums[number][width - 1] = Word::from(master.demands[row] % 2);
    }
    for (bit, &(column, _)) in columns.iter().enumerate() {
        master.columns[column]
            .iter()
            .filter_map(|&row| numbers[row as usize])
            .for_each(|number| sums[number][bit / 64] ^= 1 << (bit % 64));
    }

    let (mut found, mut seen) = (Vec::new(), BTreeSet::new());
    // The sums still in play, each with its surplus and its number of rows.
    let mut live: Vec<_> =
        rows.iter().enumerate().map(|(number, &(_, surplus))| (number, surplus, 1)).collect();

    vectorised(
        #[inline(always)]
        || {
            for bit in 0..columns.len() {
                budget.spend(3 * live.len());
                let price = |&(_, surplus, size): &(usize, f32, usize)| surplus + ROW_PRICE * size as f32;
                let having = (0..live.len()).filter(|&at| sums.contains(live[at].0, bit));
                let Some(pivot) =
                    having.min_by(|&left, &right| price(&live[left]).total_cmp(&price(&live[right])))
                else {
                    continue;
                };
                if budget.is_stopped() {
                    return;
                }
                // Leaving the column odd can be cheaper than adding the pivot.
                if live[pivot].1 > columns[bit].1 {
                    continue;
                }
                let pivot = sums[live.remove(pivot).0].to_vec();
                live.retain_mut(|(number, surplus, size)| {
                    if !sums.contains(*number, bit) {
                        return true;
                    }
                    let sum = &mut sums[*number];
                    sum.iter_mut().zip(&pivot).for_each(|(word, pivot)| *word ^= pivot);
                    budget.spend(2 * width);
                    let (odd, set) = sum[..width - 1].split_at(first_row);
                    (*surplus, *size) =
                        (bits::ones(set).map(|number| rows[number].1).sum(), bits::count(set));
                    if sum[width - 1] == 1 && *size > 1 && *size <= MOST_ROWS {
                        let waste = bits::ones(odd).try_fold(*surplus, |waste, bit| {
                            Some(waste + columns[bit].1).filter(|&waste| waste < MOST_WASTE)
                        });
                        if let Some(waste) = waste.filter(|&waste| waste < MOST_WASTE) {
                            let set: Vec<_> = bits::ones(set).map(|number| rows[number].0).collect();
                            if seen.insert(set.clone()) {
                                found.push(((1.0 - waste) / (*size as f32).sqrt(), set));
                            }
                        }
                    }
                    *surplus < MOST_WASTE && *size <= 2 * MOST_ROWS
                });
            }
        },
    );
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::exact::master::Duals;
    use crate::run::Control;

    fn solve(master: &mut Master, budget: &mut Budget) -> usize {
        (0..20).for_each(|_| _ = master.round(&Duals::of(master, budget), 100, budget));
        Duals::of(master, budget).bound()
    }

    #[test]
    fn cuts_close_the_gap_of_odd_cycles() {
        // The vertices of two triangles and two pentagons need 2 + 2 + 3 + 3 edges, but only 8 in halves.
        let cycle = |(first, length): (u32, u32)| {
            (0..length).map(move |at| BTreeSet::from([first + at, first + (at + 1) % length]))
        };
        let mut master =
            Master::new([(0, 3), (3, 3), (6, 5), (11, 5)].into_iter().flat_map(cycle).collect(), 16);
        let control = Control::endless();
        assert_eq!(solve(&mut master, &mut control.unlimited()), 8);
        add_cuts(&mut master, &mut control.unlimited());
        assert_eq!(solve(&mut master, &mut control.unlimited()), 10);
    }

    #[test]
    fn every_cover_meets_every_cut() {
        const ROWS: usize = 12;
        let (control, mut cuts) = (Control::endless(), 0);
        for seed in 0..100 {
            let mut random = Random::new(seed);
            let column = |_| (0..3).map(|_| random.below(ROWS) as u32).collect::<BTreeSet<_>>();
            let mut master = Master::new((0..13).map(column).collect(), ROWS);
            for _ in 0..3 {
                solve(&mut master, &mut control.unlimited());
                cuts += add_cuts(&mut master, &mut control.unlimited()).len();
            }
            for chosen in 0..1 << master.columns.len() {
                let mut lacking = master.demands.clone();
                let entries = master.columns.entries().filter(|(column, _)| chosen >> column & 1 == 1);
                entries.for_each(|(_, row)| lacking[row as usize] = lacking[row as usize].saturating_sub(1));
                assert!(lacking[..ROWS].contains(&1) || lacking.iter().all(|&lack| lack == 0), "seed {seed}");
            }
        }
        assert!(cuts > 50, "only {cuts} cuts were checked");
    }
}
