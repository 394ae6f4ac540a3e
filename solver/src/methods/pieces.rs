//! Splitting the users into pieces, as the paper does for its hardest instances.
//!
//! A role for some users is a role of the whole matrix, so the pieces' covers add up to a cover. Roles that
//! several pieces found apart are then merged by the lattice.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use rayon::prelude::*;

use super::nested::{self, Nested};
use super::{isolate, lattice, on_distinct, tighten};
use crate::control::{Control, lock, with_threads};
use crate::cover::Cover;
use crate::incumbent::Incumbent;
use crate::monitor::Phase;
use crate::problem::Problem;
use crate::settings::Settings;
use crate::solution::{Milestone, Solution, Stop};
use crate::subproblem::Subproblem;

/// The pieces leave one part in so many of the time limit for the merge and the bound.
const TIME_SHARES: u32 = 10;

pub(crate) fn in_pieces(whole: &Problem, settings: &Settings, control: &Control) -> Solution {
    let deadline =
        settings.time_limit.and_then(|limit| Instant::now().checked_add(limit - limit / TIME_SHARES));
    on_distinct(whole, control, |problem, incumbent| {
        let pieces = solve_each(problem, (settings, deadline), incumbent, control);
        let roles = || pieces.iter().flat_map(|piece| piece.roles.iter());
        let merged = lattice::flatten(problem, &Cover::from_bicliques(problem.len(), roles()), control);
        let milestone =
            Milestone::Merged { pieces: pieces.len(), before: roles().count(), after: merged.len() };
        incumbent.offer_cover(merged, Phase::Lattice);
        tighten(isolate(problem, incumbent, settings.seed, control), problem, incumbent, control);
        let mut stops = pieces.iter().map(|piece| piece.stop);
        if let Some(reason) = stops.find(|stop| matches!(stop, Stop::TimeLimit | Stop::MemoryLimit)) {
            control.end(reason);
        }
        vec![milestone]
    })
}

/// Solves runs of equally many users, side by side. Each lane has threads of its own, and gives each piece an
/// equal share of the time that is left, so that a hard piece starves no other.
fn solve_each(
    problem: &Problem,
    (settings, deadline): (&Settings, Option<Instant>),
    incumbent: &Incumbent,
    control: &Control,
) -> Vec<Nested> {
    let (users, threads) = (problem.allowed().users(), rayon::current_num_threads());
    let count = settings.pieces.get().min(users.len());
    let (lanes, next, solved) = (count.min(threads), AtomicUsize::new(0), Mutex::new(Vec::new()));
    let memory_limit = settings.memory_limit / lanes.max(1);
    let settings = Settings { pieces: NonZeroUsize::MIN, memory_limit, ..settings.clone() };
    let first_user = |piece: usize| (piece as u64 * users.len() as u64 / count as u64) as usize;
    let work = || {
        for piece in std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&piece| piece < count)
        {
            let users = users.clone().take(first_user(piece + 1)).skip(first_user(piece));
            let subproblem = Subproblem::new(problem, users.flat_map(|user| problem.row(user)).collect());
            let turns = (count - piece).div_ceil(lanes) as u32;
            let time = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()) / turns);
            let nested = nested::solve(&subproblem, (&settings, time), (incumbent, control), &|progress| {
                control.announce(progress.phase);
            });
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
