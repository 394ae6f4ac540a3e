//! The search on all threads, in rounds of doubling length, until they gain too little.
//!
//! Many roles are split into shares, one for each thread. Few are kept together, and the threads race each other. So
//! are roles under limits, which bind all shares at once.

use rayon::prelude::*;

use super::descent::Walk;
use super::linkage::Linkage;
use super::rules::{Description, Parts, SizeRules};
use super::split::split_into;
use crate::base::Random;
use crate::model::{Problem, Role, Side};
use crate::run::Control;

/// The fewest roles in a share: enough neighbours for each, against idle threads.
const ROLES_PER_SHARE: usize = 100;
/// The most shares. Each has scratch space for every user and permission.
const MOST_SHARES: usize = 32;

/// The steps of the first round. A small input gets only so many for the square of its assignments.
const FIRST_STEPS: u64 = 40_000_000;
const SMALL_STEPS: u64 = 200;
/// What a small input saves that way goes to up to so many tries of each start, since no kick takes a search far.
const MOST_TRIES: u64 = 8;
/// Later rounds have at least so many steps for each assignment, since setting one up takes about as long.
const STEPS_PER_ASSIGNMENT: u64 = 16;
/// Rounds grow up to so many steps. Longer ones would leave the same roles apart for longer.
const LONGEST_ROUND: u64 = 1_000_000_000;

/// What the search is for, which says when it ends.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// Telling roles from exceptions, which fewer links alone do not change.
    Exceptions,
    /// The smallest policy.
    Size,
}

impl Purpose {
    /// Whether a round gained enough to count.
    fn is_worthwhile(self, rules: SizeRules, before: Parts, after: Parts) -> bool {
        let falls_by_one_in = |so_many: u64, measure: &dyn Fn(Parts) -> u64| {
            measure(after) + measure(before) / so_many < measure(before)
        };
        match self {
            Self::Exceptions => {
                falls_by_one_in(200, &|parts| parts.roles as u64)
                    || falls_by_one_in(50, &|parts| (parts.uncovered + parts.holes) as u64)
            }
            Self::Size => falls_by_one_in(10_000, &|parts| rules.cost(parts)),
        }
    }

    /// So many rounds in a row that are not worthwhile end the search.
    fn idle_rounds(self) -> usize {
        match self {
            Self::Exceptions => 1,
            Self::Size => 3,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct SizeSearch<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) purpose: Purpose,
    pub(crate) control: &'a Control<'a>,
}

impl SizeSearch<'_> {
    /// Completes each start under its rules, gives each a first round, and goes on with the cheapest. `keep` gets the
    /// roles before each further round. Those, and the result of a search for size, may have spare links until they
    /// are [settled](Self::settled).
    pub(crate) fn run(
        &self,
        starts: &[(SizeRules, &[Role])],
        random: &mut Random,
        keep: impl Fn(&[Role]),
    ) -> Vec<Role> {
        let Self { problem, purpose, control } = *self;
        let mut steps = FIRST_STEPS.min(SMALL_STEPS.saturating_mul((problem.len() as u64).pow(2)));
        let first_round = |((rules, start), random): ((SizeRules, &[Role]), Random)| {
            let mut walk = self.walk(problem, rules, start, random);
            walk.build(control);
            let built = walk.linkage.parts();
            walk.improve(steps, control);
            (built, walk)
        };
        let tries = (0..MOST_TRIES.min(FIRST_STEPS / steps.max(1))).flat_map(|_| starts);
        let starts: Vec<_> = tries.map(|&start| (start, random.fork())).collect();
        let found = starts.into_par_iter().map(first_round).min_by_key(|(_, walk)| walk.linkage.cost());
        let (mut before, walk) = found.expect("every search has a start");
        let (rules, mut best, mut walk) = (walk.linkage.rules, walk.description(), Some(walk));
        let mut idle = 0;
        loop {
            idle = if purpose.is_worthwhile(rules, before, best.parts) { 0 } else { idle + 1 };
            if idle == purpose.idle_rounds() || control.is_stopped() {
                break;
            }
            walk = None;
            keep(&best.roles);
            steps = (2 * steps).min(LONGEST_ROUND).max(STEPS_PER_ASSIGNMENT * problem.len() as u64);
            before = best.parts;
            best = self.round(rules, &best.roles, steps, random);
        }
        match purpose {
            Purpose::Size => best.roles,
            Purpose::Exceptions => {
                walk.unwrap_or_else(|| self.walk(problem, rules, &best.roles, Random::new(0))).widened()
            }
        }
    }

    /// The roles without the links and the roles that do not pay.
    pub(crate) fn settled(&self, rules: SizeRules, roles: &[Role]) -> Description {
        self.walk(self.problem, rules, roles, Random::new(0)).description()
    }

    fn walk<'p>(
        &'p self,
        problem: &'p Problem,
        rules: SizeRules,
        start: &[Role],
        random: Random,
    ) -> Walk<'p> {
        Walk::new(Linkage::new(problem, self.problem.lookup(), rules, start), random)
    }

    fn round(&self, rules: SizeRules, start: &[Role], steps: u64, random: &mut Random) -> Description {
        let improve = |problem, roles, random| {
            let mut walk = self.walk(problem, rules, roles, random);
            walk.improve(steps, self.control);
            walk.description()
        };
        let threads = rayon::current_num_threads().min(MOST_SHARES);
        let randoms: Vec<_> = (0..threads).map(|_| random.fork()).collect();
        let count = threads.min(start.len() / ROLES_PER_SHARE);
        let found = if count < 2 || rules.has_limits() {
            let race = randoms.into_par_iter().map(|random| improve(self.problem, start, random));
            race.min_by_key(|found| rules.cost(found.parts))
        } else {
            let side = rules.own_roles.unwrap_or_else(|| random.pick(&Side::BOTH));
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
