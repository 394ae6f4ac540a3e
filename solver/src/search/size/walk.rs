//! One thread's walk: kicks, of which it keeps those that cost nothing, and while it is warm a few that do.

use super::descent::Descent;
use super::kicks::Kick;
use super::linkage::Linkage;
use super::rules::Parts;
use crate::base::Random;
use crate::model::{Role, Side};
use crate::run::Budget;

/// The build asks half as much of a role after so many seeds in a row have given none.
const FAILURES: usize = 50;

/// Roles with what they are made of.
#[derive(Clone)]
pub(crate) struct Description {
    pub(crate) roles: Vec<Role>,
    pub(crate) parts: Parts,
}

impl Description {
    /// The roles of two shares together.
    pub(super) fn joined(mut self, other: Self) -> Self {
        self.roles.extend(other.roles);
        self.parts.roles += other.parts.roles;
        self.parts.links_and_holes += other.parts.links_and_holes;
        self.parts.uncovered += other.parts.uncovered;
        self.parts.open_lines += other.parts.open_lines;
        self
    }
}

pub(super) struct Walk<'a>(Descent<'a>);

impl<'a> Walk<'a> {
    /// Begins from these roles, less what does not pay in them.
    pub(super) fn new(linkage: Linkage<'a>, start: &[Role], random: Random) -> Self {
        let mut descent = Descent::new(linkage, random);
        let linkage = &mut descent.linkage;
        for role in start {
            linkage.add_role(role);
            linkage.commit();
        }
        for (slot, role) in linkage.roles.iter().enumerate() {
            linkage.doubts.doubt_role(slot);
            for side in Side::BOTH {
                let weak = role.links[side].iter().filter(|link| link.worth <= 1);
                linkage.doubts.links.extend(weak.map(|link| (slot, side, link.line)));
            }
        }
        descent.settle();
        while descent.linkage.coverage.len() > descent.linkage.rules.most_roles {
            descent.drop_surplus_role();
        }
        descent.linkage.commit();
        descent.linkage.steps = 0;
        Self(descent)
    }

    pub(super) fn description(&self) -> Description {
        Description { roles: self.0.linkage.to_roles(), parts: self.0.linkage.parts() }
    }

    /// Grows roles from uncovered assignments, until that has failed for a while.
    ///
    /// At first only roles that save much are kept, since a poor one breaks up the better ones that it overlaps.
    pub(super) fn build(&mut self, budget: &mut Budget) {
        let (mut failures, mut least_saving) = (0, 256);
        while least_saving > 0 && budget.remains() {
            let before = self.0.linkage.cost();
            self.0.grow_anywhere();
            self.0.trim(None);
            self.0.judge_roles();
            let is_kept = self.keep_within(before.saturating_sub(least_saving), budget);
            failures = if is_kept { 0 } else { failures + 1 };
            if failures > FAILURES {
                (failures, least_saving) = (0, least_saving / 2);
            }
        }
    }

    /// Kicks until the budget ends. The temperature falls from `heat` to nothing on the way.
    ///
    /// Each kind of kick gets the same steps, so that the cheap ones come more often.
    pub(super) fn improve(&mut self, heat: f64, budget: &mut Budget) {
        let (steps, mut spent) = (budget.left() as f64, Kick::ALL.map(|kick| (0, kick)));
        while budget.remains() {
            let temperature = heat * budget.left() as f64 / steps;
            let slack = -temperature * (1.0 - self.0.random.unit()).ln();
            let (cost, spent_before) = (self.0.linkage.cost(), budget.spent());
            let (spent, kick) = spent.iter_mut().min_by_key(|(spent, _)| *spent).expect("there are kicks");
            self.0.kick(*kick);
            self.keep_within(cost + slack as u64, budget);
            *spent += budget.spent() - spent_before;
        }
    }

    /// Also gives each line the roles for which it breaks even without a hole. That explains more at no cost.
    pub(super) fn widen(&mut self) {
        for side in Side::BOTH {
            for slot in 0..self.0.linkage.roles.len() {
                self.0.extend_by(1, slot, side);
                self.0.linkage.commit();
            }
        }
    }

    /// Takes the latest changes back if they cost more than this. Returns whether they stay.
    fn keep_within(&mut self, most_cost: u64, budget: &mut Budget) -> bool {
        let linkage = &mut self.0.linkage;
        let is_kept = linkage.cost() <= most_cost;
        if !is_kept {
            linkage.undo();
        }
        linkage.commit();
        budget.spend(20 + std::mem::take(&mut linkage.steps));
        is_kept
    }
}
