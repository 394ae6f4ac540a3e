//! The search on all threads, in rounds of doubling length, until they gain too little.
//!
//! Many roles are split into shares, one for each thread. Few are kept together, and the threads race each other. So
//! are roles under limits, which bind all shares at once.

use rayon::prelude::*;

use super::descent::Walk;
use super::kicks::Kicks;
use super::linkage::Linkage;
use super::purpose::Purpose;
use super::split::split_into;
use super::tariff::{Description, Tariff};
use crate::base::Random;
use crate::model::{Problem, Role, Rules, Side};
use crate::run::Control;

/// The fewest roles in a share: enough neighbours for each, against idle threads.
const ROLES_PER_SHARE: usize = 100;
/// The most shares. Each has scratch space for every user and permission.
const MOST_SHARES: usize = 32;

/// Each racer has tables of all assignments, and together they have at most so many, unless they are only two.
const RACING_ASSIGNMENTS: usize = 1 << 24;

/// The steps of the first round. A small input gets only so many for the square of its assignments.
const FIRST_STEPS: u64 = 40_000_000;
const SMALL_STEPS: u64 = 200;
/// A sketch gets at most so many steps for each assignment.
const SKETCH_STEPS: u64 = 1000;
/// What a small input saves that way goes to up to so many tries of each start, since no kick takes a search far.
const MOST_TRIES: u64 = 8;
/// Later rounds have at least so many steps for each assignment, since setting one up takes about as long.
const STEPS_PER_ASSIGNMENT: u64 = 16;
/// Rounds grow up to so many steps. Longer ones would leave the same roles apart for longer.
const LONGEST_ROUND: u64 = 1_000_000_000;

#[derive(Clone, Copy)]
pub(crate) struct SizeSearch<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) rules: &'a Rules,
    pub(crate) purpose: Purpose,
    pub(crate) control: &'a Control<'a>,
}

impl SizeSearch<'_> {
    /// Completes each start under its tariff, gives each a first round, and goes on with the cheapest. `keep` gets the
    /// roles before each further round. Those, and the result of a search for size, may have spare links until they
    /// are [settled](Self::settled).
    pub(crate) fn run(
        &self,
        starts: &[(Tariff, &[Role])],
        random: &mut Random,
        keep: impl Fn(&[Role]),
    ) -> Vec<Role> {
        let Self { problem, purpose, control, .. } = *self;
        let (mut steps, tries) = self.first_round();
        let first_round = |(place, ((tariff, start), random)): (usize, ((Tariff, &[Role]), Random))| {
            if place > 0 && control.is_stopped() {
                return None;
            }
            let mut walk = self.walk(problem, tariff, start, random);
            match purpose {
                Purpose::Roles { most_direct, .. } => {
                    let budget = &mut control.budget(if place == 0 { u64::MAX } else { LONGEST_ROUND });
                    walk.complete(most_direct, budget, place > 0).then_some(())?;
                }
                _ if tariff.counts_links => walk.build(control),
                _ => {}
            }
            let built = walk.linkage.parts();
            let found = self.improved(&mut walk, steps);
            // Only exceptions need the walk again.
            Some((tariff, built, found, matches!(purpose, Purpose::Exceptions).then_some(walk)))
        };
        let tries = (0..tries).flat_map(|_| starts);
        let starts: Vec<_> = tries.map(|&start| (start, random.fork())).collect();
        let found = starts.into_par_iter().enumerate().filter_map(first_round);
        let found = found.min_by_key(|(tariff, _, found, _)| purpose.rank(*tariff, found.parts));
        let (tariff, mut before, mut best, mut walk) = found.expect("every search has a start");
        let mut idle = 0;
        loop {
            idle = if purpose.is_worthwhile(tariff, before, best.parts) { 0 } else { idle + 1 };
            if idle == purpose.idle_rounds() || purpose.is_met(tariff, best.parts) || control.is_stopped() {
                break;
            }
            walk = None;
            keep(&best.roles);
            steps = (2 * steps).min(LONGEST_ROUND).max(STEPS_PER_ASSIGNMENT * problem.len() as u64);
            before = best.parts;
            best = self.round(tariff, &best.roles, steps, random);
        }
        match purpose {
            Purpose::Exceptions => {
                walk.unwrap_or_else(|| self.walk(problem, tariff, &best.roles, Random::new(0))).widened()
            }
            _ => best.roles,
        }
    }

    /// The steps of the first round, and how often each start is tried.
    fn first_round(&self) -> (u64, u64) {
        let assignments = self.problem.len() as u64;
        let steps = FIRST_STEPS.min(SMALL_STEPS.saturating_mul(assignments.pow(2)));
        match self.purpose {
            Purpose::Sketch => (steps.min(SKETCH_STEPS * assignments), 1),
            _ => (steps, MOST_TRIES.min(FIRST_STEPS / steps.max(1))),
        }
    }

    /// The roles without the links and the roles that do not pay.
    pub(crate) fn settled(&self, tariff: Tariff, roles: &[Role]) -> Description {
        self.walk(self.problem, tariff, roles, Random::new(0)).description()
    }

    fn walk<'p>(&'p self, problem: &'p Problem, tariff: Tariff, start: &[Role], random: Random) -> Walk<'p> {
        Walk::new(Linkage::new(problem, self.problem.lookup(), self.rules, tariff, start), random)
    }

    /// The best that a walk finds in so many steps.
    fn improved(&self, walk: &mut Walk, steps: u64) -> Description {
        let mut kicks = Kicks::new(walk, steps, self.control);
        if let Purpose::Roles { most_direct, least } = self.purpose {
            return kicks.squeeze(most_direct, least);
        }
        while kicks.try_one() {}
        walk.description()
    }

    fn round(&self, tariff: Tariff, start: &[Role], steps: u64, random: &mut Random) -> Description {
        let improve =
            |problem, roles, random| self.improved(&mut self.walk(problem, tariff, roles, random), steps);
        let threads = rayon::current_num_threads().min(MOST_SHARES);
        let randoms: Vec<_> = (0..threads).map(|_| random.fork()).collect();
        let count = threads.min(start.len() / ROLES_PER_SHARE);
        let found = if count < 2 || tariff.has_limits() || self.rules.limit_users() {
            let racers = (RACING_ASSIGNMENTS / self.problem.len().max(1)).max(2);
            let race =
                randoms.into_par_iter().take(racers).map(|random| improve(self.problem, start, random));
            race.min_by_key(|found| self.purpose.rank(tariff, found.parts))
        } else {
            let side = tariff.own_roles.unwrap_or_else(|| random.pick(&Side::BOTH));
            let shares = split_into(count, self.problem, start, side, random);
            let found = shares
                .par_iter()
                .zip(randoms)
                .map(|(share, random)| improve(&share.problem, &share.roles, random));
            found.reduce_with(Description::joined)
        };
        found.expect("there is a thread")
    }
}
