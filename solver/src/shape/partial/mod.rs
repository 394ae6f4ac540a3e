//! Partial covers: roles that leave some required assignments as direct grants.
//!
//! Two local searches run side by side. One starts from an exact cover, which suits data with a few stray
//! grants; the other from nothing, which suits data so noisy that its exact cover says little.

mod coverage;
mod heavy;
mod search;

use super::lean::lean;
use super::members::settle;
use super::scope::Scope;
use crate::control::Control;
use crate::random::Random;
use crate::solution::Role;
use search::Search;

#[derive(Clone, Copy)]
pub(crate) enum Goal {
    FewestDirect { most_roles: usize },
    FewestRoles { most_direct: usize },
}

impl Goal {
    /// Lower is better. The first number is how far the limit is passed.
    pub(crate) fn rank(self, roles: usize, direct: usize) -> (usize, usize, usize) {
        match self {
            Self::FewestDirect { most_roles } => (roles.saturating_sub(most_roles), direct, roles),
            Self::FewestRoles { most_direct } => (direct.saturating_sub(most_direct), roles, direct),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) goal: Goal,
    /// The fewest users that must need a role.
    pub(crate) fewest_users: usize,
}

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
    let search = |start: &[Role], random| {
        settled(Search::new(scope, &problem, start, limits, random).run(&mut control.unlimited()))
    };
    let start = settled(exact);
    let mut random = Random::new(seed);
    let randoms = (random.fork(), random.fork());
    let (cut, built) = rayon::join(|| search(&start.roles, randoms.0), || search(&[], randoms.1));
    let rank = |partial: &Partial| limits.goal.rank(partial.roles.len(), partial.direct);
    let best = [cut, built].into_iter().fold(start, |best, other| std::cmp::min_by_key(best, other, rank));

    let mut roles = best.roles.clone();
    lean(Scope { required: &scope.granted_by(&roles), ..scope }, &mut roles, finish);
    if roles.iter().all(|role| role.users.len() >= limits.fewest_users) {
        return Partial::new(scope, roles);
    }
    std::cmp::min_by_key(settled(roles), best, rank)
}
