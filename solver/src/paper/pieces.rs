//! Splitting the users into pieces, as the paper does for its hardest instances.
//!
//! A role for some users is a role of the whole matrix, so the pieces' covers add up to a cover. Roles that
//! several pieces found apart are then merged by the lattice.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::bound::{isolate, tighten};
use super::nested::{Nested, Outer};
use super::{lattice, nested};
use crate::model::{Cover, Problem, Subproblem};
use crate::run::{Control, Milestone, Phase, Stop, lock, with_threads};
use crate::schedule::{Job, Outcome, Solver, on_distinct};

/// The pieces leave one part in so many of the time limit for the merge and the bound.
const TIME_SHARES: u32 = 10;

/// Solves each piece with `solver`.
pub(crate) fn in_pieces(whole: &Problem, job: &Job, solver: Solver) -> Outcome {
    let Job { settings, control, .. } = job;
    let shortened = control.share(TIME_SHARES - 1, TIME_SHARES);
    on_distinct(whole, job, |problem, incumbent| {
        let pieces = solve_each(problem, solver, &shortened, Outer { job, incumbent });
        let roles = || pieces.iter().flat_map(|piece| piece.roles.iter());
        let merged = lattice::flatten(problem, &Cover::from_bicliques(problem.len(), roles()), control);
        let milestone =
            Milestone::Merged { pieces: pieces.len(), before: roles().count(), after: merged.len() };
        incumbent.offer_cover(merged, Phase::Lattice);
        tighten(isolate(problem, incumbent, settings.seed, control), problem, incumbent, control);
        if pieces.iter().any(|piece| piece.stop == Stop::TimeLimit) {
            control.end(Stop::TimeLimit);
        }
        vec![milestone]
    })
}

/// Solves runs of equally many users, side by side. Each lane has threads of its own, and gives each piece an
/// equal share of the time that is left, so that a hard piece starves no other.
fn solve_each(problem: &Problem, solver: Solver, control: &Control, outer: Outer) -> Vec<Nested> {
    let settings = outer.job.settings;
    let (users, threads) = (problem.allowed().users(), rayon::current_num_threads());
    let count = settings.pieces.get().min(users.len());
    let (lanes, next, solved) = (count.min(threads), AtomicUsize::new(0), Mutex::new(Vec::new()));
    let first_user = |piece: usize| (piece as u64 * users.len() as u64 / count as u64) as usize;
    let work = || {
        for piece in std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&piece| piece < count)
        {
            let users = users.clone().take(first_user(piece + 1)).skip(first_user(piece));
            let subproblem = Subproblem::new(problem, users.flat_map(|user| problem.row(user)).collect());
            let turns = (count - piece).div_ceil(lanes) as u32;
            let share = control.share(1, turns);
            let share = share.reporting_to(|progress| control.announce(progress.phase));
            let nested = nested::solve(&subproblem, solver, settings, &share, outer);
            lock(&solved).push((piece, nested));
        }
    };
    (0..lanes)
        .into_par_iter()
        .for_each(|lane| with_threads(NonZeroUsize::new((threads + lane) / lanes), work));
    let mut solved = std::mem::take(&mut *lock(&solved));
    solved.sort_by_key(|&(piece, _)| piece);
    solved.into_iter().map(|(_, nested)| nested).collect()
}
