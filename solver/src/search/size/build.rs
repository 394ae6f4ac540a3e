//! The first roles for what is uncovered, one from each permission in turn.
//!
//! They are sketched on all threads and adopted on one. A poor role breaks up the better ones that it overlaps, so the
//! first pass asks more of each than the second.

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
                for (seed, sketch) in sketch_all(&walk.linkage, &seeds, least_saving, &mut sketchers) {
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

/// The seeds' sketches that save at least so much, the best first.
fn sketch_all(
    linkage: &Linkage,
    seeds: &[(Assignment, Random)],
    least_saving: i64,
    sketchers: &mut [Sketcher],
) -> Vec<(Assignment, Sketch)> {
    let share = seeds.len().div_ceil(sketchers.len()).max(1);
    let sketch_each = |(sketcher, seeds): (&mut Sketcher, &[(Assignment, Random)])| {
        let sketches = seeds.iter().filter_map(|(seed, random)| {
            Some((*seed, best_sketch(linkage, *seed, sketcher, random.clone())?))
        });
        sketches.filter(|(_, sketch)| sketch.saving >= least_saving).collect::<Vec<_>>()
    };
    let mut sketches: Vec<_> =
        sketchers.par_iter_mut().zip(seeds.par_chunks(share)).flat_map_iter(sketch_each).collect();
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
