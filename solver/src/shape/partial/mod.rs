//! Partial covers: roles that leave some required assignments as direct grants.
//!
//! Short local searches run side by side. Half start from an exact cover, which suits data with a few stray
//! grants; half from nothing, which suits data so noisy that its exact cover says little. The best goes on.

mod coverage;
mod heavy;
mod search;

use std::cmp::min_by_key;

use rayon::prelude::*;

use super::goal::{Goal, Limits};
use super::lean::lean;
use super::members::settle;
use super::scope::Scope;
use crate::control::Control;
use crate::random::{Random, scramble};
use crate::solution::Role;
use search::Search;

/// The moves without a gain, for each role, that end a short search and a long one: direct grants against time.
const HASTY: usize = 1;
const PATIENT: usize = 20;
/// Small inputs get further short searches, until those have had so many assignments in all, or are so many.
const SHORT_SEARCH_SIZE: usize = 1 << 16;
const MOST_SHORT_SEARCHES: usize = 32;

/// Lean roles, with the number of required assignments that they leave.
pub(crate) struct Partial {
    pub(crate) roles: Vec<Role>,
    pub(crate) direct: usize,
}

impl Partial {
    fn new(scope: Scope, roles: Vec<Role>) -> Self {
        Self { direct: scope.left_by(&roles).assignment_count(), roles }
    }
}

/// The best partial cover found, given a lean exact one. It is within the limits, unless they ask for so few
/// direct grants that even a role for each permission is too small.
///
/// `control` ends the searches, and `finish` the cutting of links.
pub(crate) fn partial_cover(
    scope: Scope,
    exact: Vec<Role>,
    limits: Limits,
    seed: u64,
    [control, finish]: [&Control; 2],
) -> Partial {
    let problem = scope.problem();
    let settled = |mut roles| {
        if limits.fewest_users > 1 {
            settle(scope, &mut roles, limits, control);
        }
        Partial::new(scope, roles)
    };
    let search = |start: &[Role], goal, patience, run| {
        let random = Random::new(seed.wrapping_add(scramble(run)));
        let search = Search::new(scope, &problem, start, Limits { goal, ..limits }, patience, random);
        settled(search.run(&mut control.unlimited()))
    };
    let goal = limits.goal;
    let rank = |partial: &Partial| goal.rank(partial.roles.len(), partial.direct);
    let start = settled(exact);
    let starts = (SHORT_SEARCH_SIZE / problem.len().max(1)).clamp(2, MOST_SHORT_SEARCHES) as u64;
    // The first always runs, since it brings the exact cover within the limits.
    let short = |run: u64| {
        let roles = if run.is_multiple_of(2) { &start.roles[..] } else { &[] };
        (run == 0 || !control.is_stopped()).then(|| search(roles, goal, HASTY, run))
    };
    let found: Vec<_> = (0..starts).into_par_iter().filter_map(short).collect();
    let mut best = found.into_iter().fold(start, |best, other| min_by_key(best, other, rank));
    if !control.is_stopped() {
        best = min_by_key(search(&best.roles, goal, PATIENT, starts), best, rank);
    }
    if matches!(goal, Goal::FewestRoles { .. }) && !control.is_stopped() {
        let goal = Goal::FewestDirect { most_roles: best.roles.len() };
        best = min_by_key(search(&best.roles, goal, HASTY, starts + 1), best, rank);
    }

    let mut roles = best.roles.clone();
    lean(Scope { required: &scope.granted_by(&roles), ..scope }, &mut roles, finish);
    if roles.iter().all(|role| role.users.len() >= limits.fewest_users) {
        return Partial::new(scope, roles);
    }
    min_by_key(settled(roles), best, rank)
}
