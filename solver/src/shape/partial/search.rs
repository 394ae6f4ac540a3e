//! Local search for the roles that cover most.
//!
//! A move either adds a role through an uncovered assignment and drops the cheapest, or takes out a few
//! neighbouring roles and builds as many anew. No move leaves more uncovered, and those that leave as much
//! let the search drift. It ends when many in a row have gained nothing.

use super::coverage::{Block, Coverage};
use super::heavy::Finder;
use crate::control::Budget;
use crate::index::Assignment;
use crate::problem::Problem;
use crate::random::Random;
use crate::shape::goal::{Goal, Limits};
use crate::shape::scope::Scope;
use crate::solution::Role;

/// The roles that are added to the count when patience is measured, so that few get a fair search too.
const FEW_ROLES: usize = 25;
/// The most roles that one move builds anew. More escape deeper traps, and succeed less often.
const MOST_REBUILT: usize = 3;
/// Roles are made maximal only until they cover the average assignment so many times, or that of a small
/// input. Deeply nested roles would otherwise take cubic memory.
const MOST_OVERLAP: usize = 8;
const SMALL_INPUT: usize = 1 << 20;

pub(super) struct Search<'a> {
    scope: Scope<'a>,
    problem: &'a Problem,
    goal: Goal,
    /// The moves without a gain, for each role, that end the search.
    patience: usize,
    coverage: Coverage<'a>,
    finder: Finder<'a>,
    random: Random,
}

impl<'a> Search<'a> {
    /// `problem` is that of the scope.
    pub(super) fn new(
        scope: Scope<'a>,
        problem: &'a Problem,
        start: &[Role],
        limits: Limits,
        patience: usize,
        random: Random,
    ) -> Self {
        let (coverage, finder) = (Coverage::new(problem), Finder::new(problem, limits.fewest_users));
        let mut search = Self { scope, problem, goal: limits.goal, patience, coverage, finder, random };
        for role in start {
            search.coverage.add(search.maximal(role, true));
        }
        search
    }

    pub(super) fn run(mut self, budget: &mut Budget) -> Vec<Role> {
        match self.goal {
            Goal::FewestDirect { most_roles } => self.fewest_direct(most_roles, budget),
            Goal::Balanced => self.fewest_direct(usize::MAX, budget),
            Goal::FewestRoles { most_direct } => self.fewest_roles(most_direct, budget),
        }
    }

    fn fewest_direct(&mut self, most_roles: usize, budget: &mut Budget) -> Vec<Role> {
        self.coverage.drop_while(|coverage, _| coverage.len() > most_roles);
        self.improve(most_roles, 0, budget);
        self.coverage.drop_while(|_, loss| loss == 0);
        self.coverage.roles()
    }

    /// Gets within the limit, and then tries for one role fewer until that fails.
    fn fewest_roles(&mut self, most_direct: usize, budget: &mut Budget) -> Vec<Role> {
        self.improve(usize::MAX, most_direct, budget);
        let mut best = None;
        while self.direct() <= most_direct {
            self.coverage.drop_while(|coverage, loss| coverage.uncovered().len() + loss <= most_direct);
            best = Some(self.coverage.roles());
            let Some(cheapest) = self.coverage.cheapest(0) else { break };
            self.coverage.remove(cheapest);
            self.improve(self.coverage.len(), most_direct, budget);
        }
        best.unwrap_or_else(|| self.coverage.roles())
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
            if self.coverage.len() < most_roles && idle == 0
                || self.coverage.len() == 0
                || self.random.below(2) == 0
            {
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
            let slots = self.coverage.blocks().len();
            budget.spend(slots);
            if let Some(cheapest) = self.coverage.cheapest(self.random.below(slots)) {
                self.coverage.remove(cheapest);
            }
        }
    }

    fn rebuild(&mut self, budget: &mut Budget) {
        let before = self.direct();
        let mut slot = Some(self.random.below(self.coverage.blocks().len()));
        let mut removed: Vec<Block> = Vec::new();
        for _ in 0..=self.random.below(MOST_REBUILT) {
            let Some(taken) = slot.filter(|&slot| !self.coverage.blocks()[slot].assignments.is_empty())
            else {
                break;
            };
            let block = self.coverage.remove(taken);
            slot = self.neighbour(&block);
            removed.push(block);
        }
        let mut seeds: Vec<_> = removed.iter().flat_map(|block| &block.assignments).copied().collect();
        budget.spend(100 + 4 * seeds.len());
        let mut added = Vec::new();
        for _ in &removed {
            seeds.retain(|&seed| self.coverage.is_uncovered(seed));
            let seeds = if seeds.is_empty() { self.coverage.uncovered() } else { &seeds };
            if !seeds.is_empty() {
                let seed = self.random.pick(seeds);
                added.extend(self.add_through(seed, budget));
            }
        }
        if self.direct() > before {
            added.into_iter().for_each(|slot| drop(self.coverage.remove(slot)));
            removed.into_iter().for_each(|block| _ = self.coverage.add(block));
        }
    }

    /// A role that shares a user or a permission with this one, if a few draws meet any.
    fn neighbour(&mut self, block: &Block) -> Option<usize> {
        (0..MOST_REBUILT).find_map(|_| {
            let (user, permission) = self.problem.pair(self.random.pick(&block.assignments));
            let mut row = self.problem.row(user);
            let other = match self.random.below(2) {
                0 => row.nth(self.random.below(row.len()))?,
                _ => self.random.pick(self.problem.column(permission)),
            };
            self.coverage.owner(other)
        })
    }

    fn add_through(&mut self, seed: Assignment, budget: &mut Budget) -> Option<usize> {
        let role = self.finder.through(seed, &self.coverage, &mut self.random, budget)?;
        let favours_users = self.finder.has_sampled() || self.random.below(2) == 0;
        let block = self.maximal(&role, favours_users);
        budget.spend(20 * block.assignments.len());
        Some(self.coverage.add(block))
    }

    /// A maximal biclique around a role: the one with the most users, or the one with the most permissions.
    fn maximal(&self, role: &Role, favours_users: bool) -> Block {
        let (users, permissions);
        if self.coverage.area() > MOST_OVERLAP * SMALL_INPUT.max(self.problem.len()) {
            Role { users, permissions } = role.clone();
        } else if favours_users {
            users = self.scope.holders(&role.permissions);
            permissions = self.scope.shared(&users);
        } else {
            permissions = self.scope.shared(&role.users);
            users = self.scope.holders(&permissions);
        }
        Block::new(self.problem, Role { users, permissions })
    }
}
