//! Sets of rows that give violated zero-half cuts, by Gaussian elimination modulo 2, after Koster, Zymolka and Kutschka.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::base::Random;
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

/// Each set with its merit. Every look eliminates the columns in another order, and finds other sets.
pub(super) fn odd_sets(master: &Master, looks: usize, budget: &mut Budget) -> Vec<(f32, Vec<usize>)> {
    let mut columns: Vec<_> = master.support().filter(|&(_, value)| value > 1e-3).collect();
    columns.sort_by(|left, right| right.1.total_cmp(&left.1));
    columns.truncate(MOST_LINES);
    let (rows, mut random) = (tightest_rows(master), Random::new(master.columns.items().len() as u64));
    let mut found = BTreeMap::new();
    for look in 0..looks {
        if look > 0 {
            // Each value counts from once to twice, at random.
            columns.sort_by_cached_key(|&(_, value)| {
                Reverse((value * ((1 << 20) + random.below(1 << 20)) as f32) as u32)
            });
        }
        let mut elimination = Elimination::new(master, &rows, &columns, &mut found);
        budget.spend(4 * master.demands.len() + elimination.sums.len() * elimination.odd.width());
        vectorised(
            #[inline(always)]
            || {
                for word in 0..elimination.odd.width() {
                    if budget.is_stopped() {
                        break;
                    }
                    elimination.eliminate(word, budget);
                }
            },
        );
    }
    let named = |set: Vec<u32>| set.into_iter().map(|place| rows[place as usize].0).collect();
    found.into_iter().map(|(set, merit)| (merit, named(set))).collect()
}

/// The rows that take part, each with its surplus.
fn tightest_rows(master: &Master) -> Vec<(usize, f32)> {
    let activities = master.activities().into_iter().zip(&master.demands);
    let mut rows: Vec<_> =
        (activities.map(|(activity, &demand)| (activity - demand as f32).max(0.0)).enumerate())
            .filter(|&(row, surplus)| surplus < MOST_WASTE / 2.0 && master.dual[row].is_working())
            .collect();
    let looseness = |&(row, surplus): &(usize, f32)| surplus - master.dual[row].value;
    rows.sort_by(|left, right| looseness(left).total_cmp(&looseness(right)));
    rows.truncate(MOST_LINES);
    rows
}

/// A sum of rows, each named by its place among those that take part.
struct Sum {
    /// In rising order. There are none once the sum is out of play.
    rows: Vec<u32>,
    surplus: f32,
    has_odd_demand: bool,
}

struct Elimination<'a> {
    /// The master's number of each row that takes part, with its surplus.
    rows: &'a [(usize, f32)],
    /// The value of each column that takes part, in the order of elimination.
    values: Vec<f32>,
    sums: Vec<Sum>,
    /// The odd columns of each sum.
    odd: BitTable,
    /// The rows of each violated sum, with its merit.
    found: &'a mut BTreeMap<Vec<u32>, f32>,
}

impl<'a> Elimination<'a> {
    /// Starts from a sum for each row.
    fn new(
        master: &Master,
        rows: &'a [(usize, f32)],
        columns: &[(usize, f32)],
        found: &'a mut BTreeMap<Vec<u32>, f32>,
    ) -> Self {
        let (mut odd, mut places) =
            (BitTable::new(rows.len(), columns.len()), vec![None; master.demands.len()]);
        rows.iter().enumerate().for_each(|(place, &(row, _))| places[row] = Some(place));
        for (bit, &(column, _)) in columns.iter().enumerate() {
            for place in master.columns[column].iter().filter_map(|&row| places[row as usize]) {
                odd[place][bit / 64] ^= 1 << (bit % 64);
            }
        }
        let sum = |(&(row, surplus), place): (&(usize, f32), u32)| Sum {
            rows: vec![place],
            surplus,
            has_odd_demand: master.demands[row] % 2 == 1,
        };
        let sums = rows.iter().zip(0..).map(sum).collect();
        let values = columns.iter().map(|&(_, value)| value).collect();
        Self { rows, values, sums, odd, found }
    }

    /// Eliminates the columns of one word. Only the few sums that have one of them are looked at again.
    #[inline(always)]
    fn eliminate(&mut self, word: usize, budget: &mut Budget) {
        let in_play = (0..self.sums.len()).filter(|&sum| !self.sums[sum].rows.is_empty());
        let mut words: Vec<(usize, Word)> =
            in_play.map(|sum| (sum, self.odd[sum][word])).filter(|&(_, bits)| bits != 0).collect();
        let mut having = Vec::new();
        budget.spend(3 * self.sums.len());
        for bit in 0..Word::BITS as usize {
            having.clear();
            having.extend((0..words.len()).filter(|&at| words[at].1 >> bit & 1 == 1));
            budget.spend(words.len());
            let price = |&at: &usize| {
                let Sum { rows, surplus, .. } = &self.sums[words[at].0];
                surplus + ROW_PRICE * rows.len() as f32
            };
            let Some(&pivot_at) = having.iter().min_by(|left, right| price(left).total_cmp(&price(right)))
            else {
                continue;
            };
            // Leaving the column odd can be cheaper than adding the pivot.
            let pivot = words[pivot_at].0;
            if budget.is_stopped() || self.sums[pivot].surplus > self.values[64 * word + bit] {
                continue;
            }
            let pivot_odd = self.odd[pivot].to_vec();
            for &at in having.iter().filter(|&&at| at != pivot_at) {
                let sum = words[at].0;
                self.odd[sum].iter_mut().zip(&pivot_odd).for_each(|(word, pivot)| *word ^= pivot);
                budget.spend(40 + pivot_odd.len() + 4 * self.sums[sum].rows.len());
                words[at].1 = if self.add(pivot, sum) { self.odd[sum][word] } else { 0 };
            }
            (self.sums[pivot].rows, words[pivot_at].1) = (Vec::new(), 0);
        }
    }

    /// Adds the rows of the pivot to a sum that has its columns already. Returns whether that stays in play.
    #[inline(always)]
    fn add(&mut self, pivot: usize, sum: usize) -> bool {
        let rows = in_one_only(&self.sums[sum].rows, &self.sums[pivot].rows);
        let surplus = rows.iter().map(|&row| self.rows[row as usize].1).sum();
        let has_odd_demand = self.sums[sum].has_odd_demand != self.sums[pivot].has_odd_demand;
        let is_in_play = surplus < MOST_WASTE && rows.len() <= 2 * MOST_ROWS;
        if is_in_play && has_odd_demand && (2..=MOST_ROWS).contains(&rows.len()) {
            let add_column =
                |waste: f32, bit: usize| Some(waste + self.values[bit]).filter(|&waste| waste < MOST_WASTE);
            if let Some(waste) = bits::ones(&self.odd[sum]).try_fold(surplus, add_column) {
                self.found.insert(rows.clone(), (1.0 - waste) / (rows.len() as f32).sqrt());
            }
        }
        self.sums[sum] = Sum { rows: if is_in_play { rows } else { Vec::new() }, surplus, has_odd_demand };
        is_in_play
    }
}

/// For lists in rising order.
fn in_one_only(mut left: &[u32], mut right: &[u32]) -> Vec<u32> {
    let mut merged = Vec::with_capacity(left.len() + right.len());
    while let (Some(&first), Some(&second)) = (left.first(), right.first()) {
        if first != second {
            merged.push(first.min(second));
        }
        (left, right) = (&left[usize::from(first <= second)..], &right[usize::from(second <= first)..]);
    }
    merged.extend(left.iter().chain(right));
    merged
}
