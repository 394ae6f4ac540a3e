//! Local search for the roles that cover most.
//!
//! A move either adds a role through an uncovered assignment and drops the cheapest, or takes out a few
//! neighbouring roles and builds as many anew. No move leaves more uncovered, and those that leave as much
//! let the search drift. It ends when many in a row have gained nothing. A patient search then kicks the roles out of shape
//! a few times.

use smallvec::SmallVec;

use super::goal::{Goal, RoleLimits};
use crate::base::Random;
use crate::bicliques::{Aim, Grower, Walker};
use crate::model::{Assignment, Problem, Role};
use crate::run::Budget;
use crate::search::coverage::cheapest;
use crate::search::listed_roles::ListedRoles;

/// The roles that are added to the count when patience is measured, so that few get a fair search too.
const FEW_ROLES: usize = 25;
/// The most roles that one move builds anew. More escape deeper traps, and succeed less often.
const MOST_REBUILT: usize = 3;
/// The most roles that a kick takes out. The search goes on from a result that is worse by up to one part in the second
/// number, and a gain counts from one part in the third.
const MOST_KICKED: usize = 20;
const DETOUR: usize = 10;
const WORTHWHILE: usize = 1000;
/// Roles are made maximal only until they cover the average assignment so many times, or that of a small
/// input. Deeply nested roles would otherwise take cubic memory.
const MOST_OVERLAP: usize = 8;
const SMALL_INPUT: usize = 1 << 20;

pub(crate) struct PartialSearch<'a> {
    problem: &'a Problem,
    goal: Goal,
    /// The moves without a gain, for each role, that end the search.
    patience: usize,
    coverage: ListedRoles,
    grower: Grower<'a>,
    random: Random,
}

impl<'a> PartialSearch<'a> {
    /// Each role of the start must grant a required assignment.
    pub(crate) fn new(
        problem: &'a Problem,
        start: &[Role],
        limits: RoleLimits,
        patience: usize,
        random: Random,
    ) -> Self {
        let (coverage, grower) = (ListedRoles::new(problem), Grower::new(problem, limits.fewest_users));
        let mut search = Self { problem, goal: limits.goal, patience, coverage, grower, random };
        for role in start {
            search.coverage.add(search.maximal(role, true));
        }
        search
    }

    pub(crate) fn run(mut self, budget: &mut Budget) -> Vec<Role> {
        match self.goal {
            Goal::FewestDirect { most_roles } => self.fewest_direct(most_roles, budget),
            Goal::Balanced => self.fewest_direct(usize::MAX, budget),
            Goal::FewestRoles { most_direct } => self.fewest_roles(most_direct, budget),
        }
    }

    fn fewest_direct(&mut self, most_roles: usize, budget: &mut Budget) -> Vec<Role> {
        self.coverage.drop_while(|coverage, _| coverage.len() > most_roles);
        self.improve(most_roles, 0, budget);
        if self.patience > 1 {
            self.wander(most_roles, budget);
        }
        self.coverage.drop_spare();
        self.roles()
    }

    /// Takes out some roles and searches hastily from there, again and again. It goes on from results that are a little
    /// worse too, and ends with the best that it met.
    fn wander(&mut self, most_roles: usize, budget: &mut Budget) {
        let snapshot = |search: &Self| Vec::from_iter(search.coverage.roles().map(<[_]>::to_vec));
        let (mut best, mut least, mut idle) = (snapshot(self), self.direct(), 0);
        let patience = std::mem::replace(&mut self.patience, 1);
        while idle < patience && least > 0 && self.coverage.len() > 0 && budget.remains() {
            for _ in 0..=self.random.below(MOST_KICKED) {
                self.coverage.remove(self.random.below(self.coverage.slots().len()));
            }
            self.improve(most_roles, 0, budget);
            idle = if self.direct() + least / WORTHWHILE < least { 0 } else { idle + 1 };
            if self.direct() <= least {
                (best, least) = (snapshot(self), self.direct());
            } else if self.direct() > least + least / DETOUR {
                self.restore(&best);
            }
        }
        if self.direct() > least {
            self.restore(&best);
        }
    }

    fn restore(&mut self, roles: &[Vec<Assignment>]) {
        self.coverage.clear();
        roles.iter().for_each(|role| _ = self.coverage.add(role.clone()));
    }

    /// Gets within the limit, and then tries for one role fewer until that fails.
    fn fewest_roles(&mut self, most_direct: usize, budget: &mut Budget) -> Vec<Role> {
        self.improve(usize::MAX, most_direct, budget);
        let mut best = None;
        while self.direct() <= most_direct {
            self.coverage
                .drop_while(|coverage, loss| coverage.uncovered().len() + loss as usize <= most_direct);
            best = Some(self.roles());
            if self.coverage.len() == 0 {
                break;
            }
            self.coverage.remove(cheapest(self.coverage.losses(), 0));
            self.improve(self.coverage.len(), most_direct, budget);
        }
        best.unwrap_or_else(|| self.roles())
    }

    fn direct(&self) -> usize {
        self.coverage.uncovered().len()
    }

    /// Searches with up to so many roles, until no more than `enough` is uncovered or patience ends.
    fn improve(&mut self, most_roles: usize, enough: usize, budget: &mut Budget) {
        let mut idle = 0;
        while most_roles > 0
            && self.direct() > enough
            && idle < self.patience * (FEW_ROLES + self.coverage.len())
            && budget.remains()
        {
            let before = self.direct();
            let is_filling_up = self.coverage.len() < most_roles && idle == 0;
            if is_filling_up || self.coverage.len() == 0 || self.random.flip() {
                self.swap(most_roles, budget);
            } else {
                self.rebuild(budget);
            }
            idle = if self.direct() < before { 0 } else { idle + 1 };
        }
    }

    fn swap(&mut self, most_roles: usize, budget: &mut Budget) {
        let seed = self.random.pick(self.coverage.uncovered());
        if self.add_through(seed, budget).is_some() && self.coverage.len() > most_roles {
            let slots = self.coverage.slots().len();
            budget.spend(slots);
            self.coverage.remove(cheapest(self.coverage.losses(), self.random.below(slots)));
        }
    }

    fn rebuild(&mut self, budget: &mut Budget) {
        let before = self.direct();
        let removed = self.remove_neighbouring_roles();
        let mut seeds = removed.concat();
        budget.spend(100 + 4 * seeds.len());
        let mut added = SmallVec::<[usize; MOST_REBUILT]>::new();
        for _ in &removed {
            seeds.retain(|&seed| self.coverage.is_uncovered(seed));
            let seeds = if seeds.is_empty() { self.coverage.uncovered() } else { &seeds };
            if !seeds.is_empty() {
                let seed = self.random.pick(seeds);
                added.extend(self.add_through(seed, budget));
            }
        }
        if self.direct() > before {
            for slot in added {
                self.coverage.remove(slot);
            }
            for role in removed {
                self.coverage.add(role);
            }
        }
    }

    fn remove_neighbouring_roles(&mut self) -> SmallVec<[Vec<Assignment>; MOST_REBUILT]> {
        let mut next = Some(self.random.below(self.coverage.slots().len()));
        let mut removed = SmallVec::new();
        for _ in 0..=self.random.below(MOST_REBUILT) {
            let Some(slot) = next.filter(|&slot| !self.coverage.slots()[slot].is_empty()) else { break };
            let role = self.coverage.remove(slot);
            next = self.neighbour(&role);
            removed.push(role);
        }
        removed
    }

    /// A role that shares a user or a permission with this one, if a few draws meet any.
    fn neighbour(&mut self, role: &[Assignment]) -> Option<usize> {
        (0..MOST_REBUILT).find_map(|_| {
            let (user, permission) = self.problem.pair(self.random.pick(role));
            let other = if self.random.flip() {
                let mut row = self.problem.row(user);
                row.nth(self.random.below(row.len()))?
            } else {
                self.random.pick(self.problem.column(permission))
            };
            self.coverage.owner(other)
        })
    }

    fn add_through(&mut self, seed: Assignment, budget: &mut Budget) -> Option<usize> {
        let role = self.grower.through(
            seed,
            self.coverage.uncovered_set(),
            Aim::Heaviest,
            &mut self.random,
            budget,
        )?;
        let favours_users = self.grower.has_sampled() || self.random.flip();
        let assignments = self.maximal(&role, favours_users);
        budget.spend(20 * assignments.len());
        Some(self.coverage.add(assignments))
    }

    /// A maximal biclique around a role: the one with the most users, or the one with the most permissions.
    fn maximal(&self, role: &Role, favours_users: bool) -> Vec<Assignment> {
        let allowed = self.problem.allowed();
        let maximal = if self.coverage.area() > MOST_OVERLAP * SMALL_INPUT.max(self.problem.len()) {
            role
        } else if favours_users {
            &Role::of_holders(allowed, &role.permissions)
        } else {
            &Role::of_shared(allowed, &role.users)
        };
        maximal.assignments(self.problem).collect()
    }

    fn roles(&self) -> Vec<Role> {
        let mut walker = Walker::new(self.problem);
        self.coverage.roles().map(|assignments| walker.role(assignments)).collect()
    }
}
