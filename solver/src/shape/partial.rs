//! Partial covers: roles that leave some required assignments as direct grants.
//!
//! Short local searches run side by side. They start from an exact cover, which suits data with a few stray grants; from
//! nothing, which suits data so noisy that its exact cover says little; and from a role for each permission or each user.
//! The best goes on.

use std::cmp::min_by_key;

use rayon::prelude::*;

use super::lean::lean;
use super::members::settle;
use crate::base::{Random, scramble};
use crate::model::{Problem, Role, Side, granted_by, left_by, line_roles};
use crate::run::Control;
use crate::search::{Goal, PartialSearch, RoleLimits};

/// The moves without a gain, for each role, that end a short search and a long one: direct grants against time.
const HASTY: usize = 1;
const PATIENT: usize = 20;
/// Small inputs get further short searches, until those have had so many assignments in all, or are so many.
const SHORT_SEARCH_SIZE: usize = 1 << 17;
const MOST_SHORT_SEARCHES: usize = 32;

/// Lean roles, with the number of required assignments that they leave.
pub(crate) struct PartialCover {
    pub(crate) roles: Vec<Role>,
    pub(crate) direct: usize,
}

impl PartialCover {
    fn new(problem: &Problem, roles: Vec<Role>) -> Self {
        Self { direct: left_by(problem, &roles).assignment_count(), roles }
    }
}

/// The best partial cover found, given a lean exact one. It is within the limits, unless they ask for so few
/// direct grants that even a role for each permission is too small.
///
/// `control` ends the searches, and `finish` the cutting of links.
pub(crate) fn partial_cover(
    problem: &Problem,
    exact: Vec<Role>,
    limits: RoleLimits,
    seed: u64,
    [control, finish]: [&Control; 2],
) -> PartialCover {
    let settled = |mut roles| {
        if limits.fewest_users > 1 {
            settle(problem, &mut roles, limits, control);
        }
        PartialCover::new(problem, roles)
    };
    let search = |start: &[Role], goal, patience, run| {
        let random = Random::new(seed.wrapping_add(scramble(run)));
        let search = PartialSearch::new(problem, start, RoleLimits { goal, ..limits }, patience, random);
        settled(search.run(&mut control.unlimited()))
    };
    let goal = limits.goal;
    let rank = |partial: &PartialCover| goal.rank(partial.roles.len(), partial.direct);
    let start = settled(exact);
    let starts = (SHORT_SEARCH_SIZE / problem.len().max(1)).clamp(2, MOST_SHORT_SEARCHES) as u64;
    // The first always runs, since it brings the exact cover within the limits.
    let short = |run: u64| {
        let roles = match run % 4 {
            0 => &start.roles,
            1 => &Vec::new(),
            2 => &line_roles(&left_by(problem, &[]), Side::Permissions),
            _ => &line_roles(&left_by(problem, &[]), Side::Users),
        };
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
    lean(&problem.requiring(&granted_by(problem, &roles)), &mut roles, finish);
    if roles.iter().all(|role| role.users.len() >= limits.fewest_users) {
        return PartialCover::new(problem, roles);
    }
    min_by_key(settled(roles), best, rank)
}
