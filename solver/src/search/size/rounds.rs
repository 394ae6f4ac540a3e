//! The search on all threads, in rounds of doubling length, until a round gains too little.
//!
//! Many roles are split into shares, one for each thread. Few are kept together, and the threads race each other.

use rayon::prelude::*;

use super::linkage::Linkage;
use super::rules::SizeRules;
use super::split::split_into;
use super::walk::{Description, Walk};
use crate::base::Random;
use crate::model::{Problem, Role, Side};
use crate::run::Control;

/// The fewest roles in a share: enough neighbours for each, against idle threads.
const ROLES_PER_SHARE: usize = 100;
/// The most shares. Each has scratch space for every user and permission.
const MOST_SHARES: usize = 32;

/// How hard to search.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    /// The steps of the first round: so many for each assignment, and so many more.
    steps_per_assignment: u64,
    further_steps: u64,
    /// A round must save one part in so many of the cost to earn the next.
    worthwhile: u64,
    /// A kick that costs this much more is kept with a chance of 1/e, at the start of a round.
    heat: f64,
}

impl Patience {
    /// For telling roles from exceptions, which the last few links do not change.
    pub(crate) const BRISK: Self =
        Self { steps_per_assignment: 16, further_steps: 50_000_000, worthwhile: 300, heat: 0.0 };
    /// For the smallest policy.
    pub(crate) const THOROUGH: Self =
        Self { steps_per_assignment: 200, further_steps: 20_000_000, worthwhile: 3000, heat: 0.5 };
}

pub(crate) struct SizeSearch<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) rules: SizeRules,
    pub(crate) patience: Patience,
    pub(crate) control: &'a Control<'a>,
}

impl SizeSearch<'_> {
    /// Completes each start, gives each a first round, and goes on with the best. `keep` gets each round's roles.
    /// They may have spare links, as may the result's until it is [settled](Self::settled).
    pub(crate) fn run(&self, starts: &[&[Role]], random: &mut Random, keep: impl Fn(&[Role])) -> Vec<Role> {
        let Self { problem, rules, patience, control } = *self;
        let small = (problem.len() as u64).saturating_pow(2).saturating_mul(100);
        let mut steps =
            patience.steps_per_assignment * problem.len() as u64 + patience.further_steps.min(small);
        let first = |(start, random): (&[Role], Random)| {
            let mut walk = self.walk(problem, rules, start, random);
            walk.build(&mut control.unlimited());
            if starts.len() > 1 {
                walk.improve(0.0, &mut control.budget(steps));
            }
            walk.description()
        };
        let starts: Vec<_> = starts.iter().map(|&start| (start, random.fork())).collect();
        let mut best = self.cheapest(starts.into_par_iter().map(first).collect());
        while !control.is_stopped() {
            keep(&best.roles);
            let (before, found) = (rules.cost(best.parts), self.round(&best, steps, random));
            best = self.cheapest(vec![found, best]);
            if (before - rules.cost(best.parts)).saturating_mul(patience.worthwhile) <= before {
                break;
            }
            steps *= 2;
        }
        best.roles
    }

    /// The roles without the links and the roles that do not pay.
    pub(crate) fn settled(&self, roles: &[Role]) -> Description {
        self.walk(self.problem, self.rules, roles, Random::new(0)).description()
    }

    /// The roles with every further link that explains more and costs nothing.
    pub(crate) fn widened(&self, roles: &[Role]) -> Vec<Role> {
        let mut walk = self.walk(self.problem, self.rules, roles, Random::new(0));
        walk.widen();
        walk.description().roles
    }

    fn walk<'p>(
        &'p self,
        problem: &'p Problem,
        rules: SizeRules,
        start: &[Role],
        random: Random,
    ) -> Walk<'p> {
        Walk::new(Linkage::new(problem, self.problem.lookup(), rules), start, random)
    }

    /// The first of the least cost.
    fn cheapest(&self, found: Vec<Description>) -> Description {
        found.into_iter().min_by_key(|found| self.rules.cost(found.parts)).expect("every search has a start")
    }

    fn round(&self, start: &Description, steps: u64, random: &mut Random) -> Description {
        let improve = |problem, rules, roles, random| {
            let mut walk = self.walk(problem, rules, roles, random);
            walk.improve(self.patience.heat, &mut self.control.budget(steps));
            walk.description()
        };
        let threads = rayon::current_num_threads().min(MOST_SHARES);
        let randoms: Vec<_> = (0..threads).map(|_| random.fork()).collect();
        let count = threads.min(start.roles.len() / ROLES_PER_SHARE);
        let has_limits = self.rules.most_roles < usize::MAX || self.rules.most_direct < usize::MAX;
        if count < 2 || has_limits {
            let race =
                randoms.into_par_iter().map(|random| improve(self.problem, self.rules, &start.roles, random));
            return self.cheapest(race.collect());
        }
        let side = self.rules.own_roles.unwrap_or_else(|| random.pick(&Side::BOTH));
        let shares = split_into(count, self.problem, &start.roles, side, random);
        let found = shares
            .par_iter()
            .zip(randoms)
            .map(|(share, random)| improve(&share.problem, self.rules, &share.roles, random));
        found.reduce_with(Description::joined).expect("there are several shares")
    }
}
