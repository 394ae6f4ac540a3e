//! The bit kernels and the phases, one at a time, for the benchmarks and the tests.
//!
//! **Unstable.** This module is no part of the library's API: any release may change or drop it.
//!
//! Each phase's function does the earlier phases that it needs, and returns the time of its own alone.

use std::hint::black_box;
use std::time::{Duration, Instant};

use super::monitor::Monitor;
use super::solution::Solution;
use crate::base::Random;
use crate::base::bits::{self, BitTable, Tier, Word};
use crate::model::{Cover, Matrix, Problem};
use crate::reduce::Reduction;
use crate::run::{Control, Incumbent, Settings};
use crate::schedule::{Job, auto, pricing_alone};
use crate::search::{BoundSearch, CoverSearch, IsolatedSet, grow_cover};
use crate::shape::lean;

/// Random rows of bits, and a CPU tier with which to sweep them.
pub struct Rows {
    tier: Tier,
    table: BitTable,
    count: usize,
    other: Vec<Word>,
}

impl Rows {
    /// So many rows of so many bits, for each named tier of this CPU.
    pub fn by_tier(count: usize, length: usize) -> impl Iterator<Item = (&'static str, Self)> {
        Tier::supported().map(move |tier| {
            let (mut table, mut random) = (BitTable::new(count, length), Random::new(0));
            (0..count).for_each(|row| table[row].fill_with(|| random.next()));
            (tier.name(), Self { tier, other: table[0].to_vec(), table, count })
        })
    }

    /// Counts the bits of each row.
    pub fn count(&mut self) -> usize {
        self.sweep(|row, _| bits::count(row))
    }

    /// Counts the bits that each row shares with another.
    pub fn count_common(&mut self) -> usize {
        self.sweep(|row, other| bits::count_common(row, other))
    }

    /// Tests whether each row lies inside another.
    pub fn is_subset(&mut self) -> usize {
        self.sweep(|row, other| bits::is_subset(row, other).into())
    }

    /// Intersects each row with another.
    pub fn intersect(&mut self) -> usize {
        self.sweep(|row, other| {
            bits::intersect(row, other);
            1
        })
    }

    fn sweep(&mut self, kernel: impl Fn(&mut [Word], &[Word]) -> usize) -> usize {
        self.tier.run(
            #[inline(always)]
            || {
                let mut sum = 0;
                for row in 0..self.count {
                    sum += kernel(&mut self.table[row], &self.other);
                }
                sum
            },
        )
    }
}

fn timed<R>(phase: impl FnOnce() -> R) -> Duration {
    let started = Instant::now();
    let _result = black_box(phase());
    started.elapsed()
}

fn without_inclusions(matrix: &Matrix) -> Reduction {
    Reduction::without_inclusions(&Problem::whole(matrix), &Control::endless())
}

/// Gives `phase` what the cheap reductions leave, and its greedy isolated set.
fn seeded(matrix: &Matrix, phase: impl FnOnce(&Problem, IsolatedSet) -> Duration) -> Duration {
    let reduction = without_inclusions(matrix);
    let problem = &reduction.remainder().problem;
    phase(problem, IsolatedSet::greedy(problem, &[], &mut Control::endless().unlimited()))
}

/// An incumbent whose gap does not close.
fn wide_open(problem: &Problem) -> Incumbent<'static> {
    Incumbent::new(Cover::by_lines(problem), Vec::new(), None)
}

/// Merging equal users and equal permissions.
pub fn twins(matrix: &Matrix) -> Duration {
    let whole = Problem::whole(matrix);
    timed(|| Reduction::new(&whole))
}

/// Removing what shows as one row or column inside another.
pub fn inclusions(matrix: &Matrix) -> Duration {
    let whole = Problem::whole(matrix);
    timed(|| Reduction::without_inclusions(&whole, &Control::endless()))
}

/// The dominance reduction, to its end.
pub fn dominance(matrix: &Matrix) -> Duration {
    let mut reduction = without_inclusions(matrix);
    timed(|| reduction.remove_dominators(&Control::endless()))
}

/// The greedy isolated set.
pub fn isolated_set(matrix: &Matrix) -> Duration {
    let (reduction, control) = (without_inclusions(matrix), Control::endless());
    timed(|| IsolatedSet::greedy(&reduction.remainder().problem, &[], &mut control.unlimited()))
}

/// Growing a role from each member of that set.
pub fn growing(matrix: &Matrix) -> Duration {
    seeded(matrix, |problem, set| {
        timed(|| {
            grow_cover(problem, &set, usize::MAX, &mut Random::new(0), &mut Control::endless().unlimited())
        })
    })
}

/// So many steps of the local search for a larger isolated set.
pub fn bound_search(matrix: &Matrix, steps: u64) -> Duration {
    seeded(matrix, |problem, set| {
        let (mut search, incumbent) = (BoundSearch::new(set, Random::new(0)), wide_open(problem));
        timed(|| search.run(&incumbent, &mut Control::endless().budget(steps)))
    })
}

/// So many steps of the local search for a smaller cover.
pub fn cover_search(matrix: &Matrix, steps: u64) -> Duration {
    seeded(matrix, |problem, _| {
        let (mut search, incumbent) = (CoverSearch::new(problem, Random::new(0)), wide_open(problem));
        timed(|| search.run(&incumbent, &mut Control::endless().budget(steps)))
    })
}

/// A minimum cover with its proof, by a tree that lists nothing. Otherwise only vast inputs come to that.
pub fn by_pricing_alone(matrix: &Matrix) -> Solution {
    let (whole, settings, control) =
        (Problem::whole(matrix), Settings::default(), Control::endless().proving(|| ().spool()));
    Solution::of(&whole, pricing_alone(&whole, &Job::plain(&settings, &control)))
}

/// Cutting the links of a minimum cover.
pub fn lean_roles(matrix: &Matrix) -> Duration {
    let (whole, settings, control) = (Problem::whole(matrix), Settings::default(), Control::endless());
    let mut roles = Solution::of(&whole, auto(&whole, &Job::plain(&settings, &control))).roles;
    timed(|| lean(&whole, &mut roles, &control))
}
