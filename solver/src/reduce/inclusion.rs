//! Dominators that come from one line lying inside another.
//!
//! If everyone who holds p also holds q, then (u, q) dominates (u, p); likewise for two users. This is
//! how rare assignments remove common ones, such as those that everyone holds, before any step that
//! would walk their long columns.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use rayon::prelude::*;
use smallvec::SmallVec;

use super::removals::Removals;
use super::twins::{Kind, Twins};
use crate::base::{Lists, keep_common, leading_within};
use crate::model::{Permission, Problem, User};
use crate::run::Control;

/// Each side starts with so many steps for each assignment, and goes on past those only with what its finds earn. The
/// dominance sweep finds whatever this leaves.
const FIRST_STEPS: usize = 2;
/// What a removal earns, and each holder of a permission that lies inside another.
const STEPS_PER_REMOVAL: usize = 100;
const STEPS_PER_HOLDER: usize = 24;
/// Small problems get so many steps besides.
const FREE_STEPS: usize = 100_000;
/// The lines of one task.
const CHUNK: usize = 64;
/// The candidates to contain a line come from the rarest few of a sample of its crossings.
const SAMPLED_CROSSINGS: usize = 32;
const SIFTING_CROSSINGS: usize = 3;

fn first_credit(problem: &Problem) -> AtomicI64 {
    AtomicI64::new((FREE_STEPS + FIRST_STEPS * problem.len()) as i64)
}

/// For each kind of permission, others that all its holders have. The shortest columns go first: they lie inside the most.
///
/// Later twins take no part. Otherwise each of a user's own permissions would list the whole row.
pub(super) fn larger_permissions(problem: &Problem, twins: &Twins, control: &Control) -> Lists<Kind> {
    let allowed = problem.allowed();
    let takes_part =
        |held: Permission| twins.is_first(held) && (problem.is_whole() || !problem.column(held).is_empty());
    let mut permissions: Vec<_> = allowed.permissions().filter(|&held| takes_part(held)).collect();
    permissions.sort_by_cached_key(|&held| allowed.users_of(held).len());
    let sides = Sides {
        crossings: |held| allowed.users_of(held),
        lines_through: |user| allowed.permissions_of(user),
        all_crossings: allowed.user_count(),
    };
    let credit = first_credit(problem);
    let find = |permissions: &[Permission]| {
        let (mut pairs, mut larger, mut budget) = (Vec::new(), Vec::new(), control.unlimited());
        let mut balance = credit.load(Relaxed);
        let before = balance;
        for &held in permissions {
            if balance <= 0 || !budget.remains() {
                break;
            }
            let steps = sides.containing(held, takes_part, &mut larger);
            pairs.extend(larger.iter().map(|&other| (twins.kind(held).index(), twins.kind(other))));
            let earned = if larger.is_empty() { 0 } else { STEPS_PER_HOLDER * allowed.users_of(held).len() };
            balance += earned as i64 - steps as i64;
            budget.spend(steps);
        }
        credit.fetch_add(balance - before, Relaxed);
        pairs
    };
    let pairs: Vec<_> = permissions.chunks(CHUNK).par_bridge().flat_map_iter(find).collect();
    Lists::grouped(allowed.permission_count(), pairs.into_iter())
}

/// Removes what a user shares with one whose row lies inside theirs. The shortest rows go first.
pub(super) fn sweep_users(problem: &Problem, removals: &Removals, control: &Control) {
    let allowed = problem.allowed();
    let mut users: Vec<_> = allowed.users().collect();
    users.sort_by_cached_key(|&user| allowed.permissions_of(user).len());
    let sides = Sides {
        crossings: |user| allowed.permissions_of(user),
        lines_through: |held| allowed.users_of(held),
        all_crossings: allowed.permission_count(),
    };
    let credit = first_credit(problem);
    let scratch = || (Vec::new(), Vec::new(), control.unlimited());
    users.chunks(CHUNK).par_bridge().for_each_init(scratch, |(larger, pairs, budget), users| {
        let mut balance = credit.load(Relaxed);
        let before = balance;
        for &user in users {
            let required = || problem.row(user).filter(|&at| removals.is_required(at));
            if balance < 0 || !budget.remains() || required().next().is_none() {
                continue;
            }
            let mut steps = sides.containing(user, |_| true, larger);
            for leader in required().take_while(|_| !larger.is_empty()) {
                let dominators =
                    larger.iter().filter_map(|&other: &User| problem.find(other, problem.permission(leader)));
                pairs.extend(dominators.filter(|&at| removals.is_required(at)).map(|at| (at, leader)));
                steps += larger.len();
            }
            balance += (STEPS_PER_REMOVAL * removals.remove(pairs)) as i64 - steps as i64;
            budget.spend(steps);
        }
        credit.fetch_add(balance - before, Relaxed);
    });
}

/// A matrix as the lines of one side, and those that cross them.
struct Sides<Crossings, LinesThrough> {
    crossings: Crossings,
    lines_through: LinesThrough,
    all_crossings: usize,
}

impl<Crossings, LinesThrough> Sides<Crossings, LinesThrough> {
    /// Fills `larger` with the other lines that take part, and meet all of a line's crossings. Returns the steps taken.
    fn containing<'a, Line: Copy + Ord + 'a, Crossing: Copy + Ord + 'a>(
        &self,
        line: Line,
        takes_part: impl Fn(Line) -> bool,
        larger: &mut Vec<Line>,
    ) -> usize
    where
        Crossings: Fn(Line) -> &'a [Crossing],
        LinesThrough: Fn(Crossing) -> &'a [Line],
    {
        larger.clear();
        let own = (self.crossings)(line);
        let sample = own.iter().step_by(own.len().div_ceil(SAMPLED_CROSSINGS).max(1));
        let mut sample: SmallVec<[_; SAMPLED_CROSSINGS]> =
            sample.map(|&at| (self.lines_through)(at)).collect();
        let mut by_rarity = std::iter::from_fn(|| {
            let rarest = (0..sample.len()).min_by_key(|&at| sample[at].len())?;
            Some(sample.swap_remove(rarest))
        });
        let Some(rarest) = by_rarity.next() else { return 0 };
        let own_place = rarest.partition_point(|&other| other < line);
        larger.extend_from_slice(&rarest[..own_place]);
        larger.extend_from_slice(&rarest[own_place + 1..]);
        let mut steps = larger.len();
        for lines in by_rarity.take(SIFTING_CROSSINGS - 1) {
            steps += larger.len();
            keep_common(larger, lines);
        }
        larger.retain(|&other| takes_part(other));
        if own.len() > SIFTING_CROSSINGS {
            larger.retain(|&other| match (self.crossings)(other) {
                theirs if theirs.len() == self.all_crossings => true,
                theirs if theirs.len() < own.len() => false,
                theirs => {
                    let met = leading_within(own, theirs);
                    steps += met;
                    met == own.len()
                }
            });
        }
        steps
    }
}
