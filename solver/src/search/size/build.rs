//! The first roles for what is uncovered, one from each permission in turn.
//!
//! They are sketched on all threads and adopted on one. A poor role breaks up the better ones that it overlaps, so the
//! first pass asks more of each than the second. Without holes, many small roles are left then, which chance seldom
//! meets. Further passes start those from the pairs of lines that have most in common.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::descent::Walk;
use super::linkage::Linkage;
use super::sketch::{Sketch, Sketcher};
use crate::base::Random;
use crate::model::{Assignment, Side};
use crate::run::{Budget, Control};

/// The least that a role must save in each pass.
const LEAST_SAVINGS: [i64; 2] = [20, 1];
/// A role that saves one part in so many of all assignments is built first, since all others would repeat it. Only
/// permissions that have one part in the second number of all assignments are tried for that.
const VAST_ROLE: usize = 256;
const VAST_COLUMN: usize = 4096;
/// The permissions that are sketched side by side: one in so many, up to so many. More share better among threads,
/// and find the same role more often.
const BATCH_SHARE: usize = 64;
const LARGEST_BATCH: usize = 256;
/// The most passes over pairs of lines. Each takes up what the one before found, and lost to a better role.
const MOST_PAIR_PASSES: usize = 6;

impl Walk<'_> {
    pub(super) fn build(&mut self, control: &Control) {
        let problem = self.linkage.problem;
        let mut sketchers: Vec<_> =
            (0..rayon::current_num_threads()).map(|_| Sketcher::new(problem.allowed())).collect();
        let mut pass = |walk: &mut Self, columns: &[u32], batch, fewest_open, least_saving| {
            let mut budget = control.unlimited();
            for columns in columns.chunks(batch).take_while(|_| !control.is_stopped()) {
                let (Linkage { open, coverage, .. }, random) = (&walk.linkage, &mut walk.random);
                let open = &open[Side::Permissions];
                let columns = columns.iter().filter(|&&column| open.count(column) >= fewest_open);
                let seeds: Vec<_> =
                    columns.map(|&column| (open.pick(column, coverage, random), random.fork())).collect();
                let sketch = |(seed, random): &(Assignment, Random), sketcher: &mut Sketcher| {
                    let sketch = best_sketch(&walk.linkage, *seed, sketcher, random.clone())?;
                    (sketch.saving >= least_saving).then_some((*seed, sketch))
                };
                for (seed, sketch) in sketch_all(&seeds, &mut sketchers, sketch) {
                    walk.adopt_unless_stale(seed, &sketch, &mut budget);
                }
            }
        };
        let mut columns: Vec<_> = problem.allowed().permissions().map(|held| held.0).collect();
        columns.sort_by_key(|&column| Reverse(self.linkage.open[Side::Permissions].count(column)));
        let vast = (problem.len() / VAST_ROLE) as i64;
        pass(self, &columns, 1, (problem.len() / VAST_COLUMN).max(2), vast.max(LEAST_SAVINGS[0]));
        for least_saving in LEAST_SAVINGS {
            self.random.shuffle(&mut columns);
            pass(self, &columns, (columns.len() / BATCH_SHARE).clamp(1, LARGEST_BATCH), 2, least_saving);
        }
        self.fold_vast_roles(vast as usize, &mut control.unlimited());
        if !self.linkage.tariff.allows_holes {
            self.build_from_pairs(&mut sketchers, control);
        }
    }

    /// Lets each role whose users nearly all have a vast role take over that one's permissions, where that pays. A kick
    /// could too, but chance seldom aims one at these few roles among many.
    fn fold_vast_roles(&mut self, least_area: usize, budget: &mut Budget) {
        let users = |walk: &Self, slot: usize| walk.linkage.roles[slot].links[Side::Users].len();
        let mut slots: Vec<_> = (0..self.linkage.roles.len()).collect();
        slots.retain(|&slot| self.linkage.roles[slot].area() > least_area);
        slots.sort_by_key(|&slot| Reverse(users(self, slot)));
        for (place, &taker) in slots.iter().enumerate() {
            for &giver in &slots[..place] {
                let roles = &self.linkage.roles;
                let is_shared = |&user: &u32| roles[giver].find(Side::Users, user).is_ok();
                let shared = roles[taker].lines(Side::Users).filter(is_shared).count();
                if 2 * shared > users(self, taker) && !budget.is_stopped() {
                    let cost = self.linkage.cost();
                    self.take_over(taker, Side::Users, giver);
                    self.settle();
                    self.keep_within(cost, budget);
                }
            }
        }
    }

    fn build_from_pairs(&mut self, sketchers: &mut [Sketcher], control: &Control) {
        let matrix = self.linkage.problem.allowed();
        let of_side = |side: Side| (0..side.line_count(matrix) as u32).map(move |line| (side, line));
        let mut lines: Vec<_> = Side::BOTH.into_iter().flat_map(of_side).collect();
        for _ in 0..MOST_PAIR_PASSES {
            let sketch = |&(side, line): &(Side, u32), sketcher: &mut Sketcher| {
                let sketch =
                    control.stop().is_none().then(|| sketcher.with_closest(&self.linkage, side, line))??;
                let (user, held) = side.pair(line, sketch.lines[side.other()][0]);
                Some(((side, line, self.linkage.problem.find(user, held)?), sketch))
            };
            let (found, budget) = (sketch_all(&lines, sketchers, sketch), &mut control.unlimited());
            for ((.., seed), sketch) in &found {
                if !budget.is_stopped() {
                    self.adopt_unless_stale(*seed, sketch, budget);
                }
            }
            lines = found.into_iter().map(|((side, line, _), _)| (side, line)).collect();
        }
    }

    /// Adopts a sketch, unless the roles adopted since it was made have taken its seed, or half of its saving.
    fn adopt_unless_stale(&mut self, seed: Assignment, sketch: &Sketch, budget: &mut Budget) {
        if self.linkage.coverage.is_uncovered(seed) {
            let cost = self.linkage.cost();
            self.adopt(sketch);
            self.trim(None);
            self.linkage.obey();
            self.judge_roles();
            self.keep_within(cost.saturating_sub(sketch.saving.unsigned_abs().div_ceil(2)), budget);
        }
    }
}

/// What can be sketched from each of some starts, the best first.
fn sketch_all<Start: Sync, Note: Send>(
    starts: &[Start],
    sketchers: &mut [Sketcher],
    sketch: impl Fn(&Start, &mut Sketcher) -> Option<(Note, Sketch)> + Sync,
) -> Vec<(Note, Sketch)> {
    let share = starts.len().div_ceil(sketchers.len()).max(1);
    let sketch_each = |(sketcher, starts): (&mut Sketcher, &[Start])| {
        starts.iter().filter_map(|start| sketch(start, sketcher)).collect::<Vec<_>>()
    };
    let mut sketches: Vec<_> =
        sketchers.par_iter_mut().zip(starts.par_chunks(share)).flat_map_iter(sketch_each).collect();
    sketches.sort_by_key(|(_, sketch)| Reverse(sketch.saving));
    sketches
}

/// Takes all who lack the seed's permission for a role. If few of them stay, the permission is in several roles, and
/// what three of those users share may be a better start.
fn best_sketch(
    linkage: &Linkage,
    seed: Assignment,
    sketcher: &mut Sketcher,
    mut random: Random,
) -> Option<Sketch> {
    let lacking = linkage.open[Side::Permissions].count(linkage.problem.permission(seed).0);
    let of_column = sketcher.around(linkage, seed, Side::Permissions, 0, &mut random);
    if of_column.as_ref().is_some_and(|sketch| 4 * sketch.lines[Side::Users].len() >= 3 * lacking) {
        return of_column;
    }
    let of_users = sketcher.around(linkage, seed, Side::Users, 2, &mut random);
    of_column.into_iter().chain(of_users).max_by_key(|sketch| sketch.saving)
}
