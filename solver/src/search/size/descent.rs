//! The descent: drops the links and roles that do not pay, and adds the links that would.
//!
//! Once the rules hold, each step removes a role, or lowers the cost, or keeps it and removes a link. So a descent ends.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::linkage::{LinkName, Linkage};
use super::sketch::{Sketch, Sketcher};
use super::tariff::{Description, Parts};
use crate::base::Random;
use crate::model::{Role, Side};
use crate::run::Budget;

/// Rules can put a line into very many roles. Only so many of those are looked at, against time that would be quadratic.
const MOST_TALLIED: usize = 64;
/// Under rules, a descent joins no more after so many steps, since it cannot be stopped.
const LONGEST_DESCENT: usize = 50_000_000;
/// A line with more than so much uncovered is long.
const LONG_LINE: usize = 1000;
/// Of the roles beyond a limit, one in so many go at once. More take fewer passes, and judge each less well.
const DROPPED_SHARE: usize = 8;

/// One thread's search.
pub(super) struct Walk<'a> {
    pub(super) linkage: Linkage<'a>,
    pub(super) random: Random,
    pub(super) sketcher: Sketcher,
    /// The most pairs of a role that is kicked.
    pub(super) largest_kicked: usize,
}

impl<'a> Walk<'a> {
    /// Begins from the roles of the linkage, less what does not pay in them.
    pub(super) fn new(mut linkage: Linkage<'a>, random: Random) -> Self {
        (0..linkage.roles.len()).for_each(|slot| linkage.doubt_weak_links(slot));
        if linkage.rules.bind() {
            linkage.doubt_all_rules();
        }
        let mut walk =
            Self { sketcher: Sketcher::new(linkage.problem.allowed()), linkage, random, largest_kicked: 0 };
        walk.settle();
        walk.linkage.commit();
        walk.sketcher.steps = 0;
        walk
    }

    pub(super) fn description(&self) -> Description {
        Description { roles: self.linkage.to_roles(), parts: self.linkage.parts() }
    }

    /// The roles with every further link that explains more and costs nothing.
    pub(super) fn widened(mut self) -> Vec<Role> {
        for side in Side::BOTH {
            for slot in 0..self.linkage.roles.len() {
                if !self.linkage.is_vacant(slot) {
                    self.extend(slot, side, 1);
                    self.linkage.commit();
                }
            }
        }
        self.linkage.to_roles()
    }

    /// Takes the latest changes back if they cost more than this, and pays for the steps either way.
    pub(super) fn keep_within(&mut self, most_cost: u64, budget: &mut Budget) {
        if self.linkage.cost() > most_cost {
            self.linkage.undo();
        }
        self.linkage.commit();
        self.pay(budget);
    }

    /// Pays for the steps since the last time.
    pub(super) fn pay(&mut self, budget: &mut Budget) {
        budget.spend(20 + std::mem::take(&mut self.linkage.steps) + std::mem::take(&mut self.sketcher.steps));
    }

    /// Settles every doubt.
    pub(super) fn settle(&mut self) {
        let mut sides = if self.random.flip() { Side::BOTH } else { [Side::Permissions, Side::Users] };
        loop {
            self.trim(None);
            if self.linkage.obey() {
                continue;
            }
            let next = sides.into_iter().find_map(|side| Some((side, self.linkage.doubts.next_line(side)?)));
            if let Some((side, line)) = next {
                self.join_roles(side, line);
                // Under rules, a join on one side uncovers lines of the other, which would be counted again each time.
                if self.linkage.rules.bind() {
                    sides = [side, side.other()];
                }
            } else if let Some(slot) = self.linkage.doubts.next_role() {
                self.judge_role(slot);
            } else if self.linkage.coverage.len() > self.linkage.tariff.most_roles {
                self.drop_poorest_roles();
            } else {
                return;
            }
        }
    }

    /// Drops the doubted links that do not pay, but none of a role that is spared.
    pub(super) fn trim(&mut self, spared: Option<usize>) {
        let mut postponed = Vec::new();
        while !self.linkage.doubts.links.is_empty() {
            let mut links = std::mem::take(&mut self.linkage.doubts.links);
            if self.random.flip() {
                links.reverse();
            }
            self.linkage.steps += 10 * links.len();
            postponed.extend(links.extract_if(.., |name| Some(name.0) == spared));
            // What is worth nothing goes first, which can make a link that only breaks even pay again.
            for most_worth in [0, 1] {
                links.iter().for_each(|&name| self.judge_link(name, most_worth));
            }
        }
        self.linkage.doubts.links = postponed;
    }

    fn judge_link(&mut self, name @ (slot, side, line): LinkName, most_worth: i32) {
        let role = &self.linkage.roles[slot];
        let Ok(place) = role.find(side, line) else { return };
        let (worth, fewest) = (role.links[side][place].worth, self.linkage.rules.fewest_permissions);
        if side == Side::Permissions && fewest > 1 && role.links[side].len() <= fewest {
            return;
        }
        if worth <= 0 || worth <= most_worth && !self.would_cost_more_as_direct(name) {
            self.linkage.unlink(name);
        }
    }

    /// For a link that alone covers one assignment.
    fn would_cost_more_as_direct(&mut self, (slot, side, line): LinkName) -> bool {
        let Linkage { problem, tariff, coverage, open, roles, steps, .. } = &mut self.linkage;
        match tariff.own_roles {
            _ if coverage.uncovered_count() >= tariff.most_direct => true,
            None => false,
            Some(own) if own == side => open[side].count(line) == 0,
            Some(own) => {
                let is_sole = |&across: &u32| {
                    let (user, held) = side.pair(line, across);
                    problem.find(user, held).is_some_and(|at| coverage.owner(at).is_some())
                };
                *steps += 2 * roles[slot].links[own].len();
                roles[slot]
                    .lines(own)
                    .filter(|&across| open[own].count(across) == 0)
                    .any(|across| is_sole(&across))
            }
        }
    }

    /// Drops the doubted roles that do not pay.
    pub(super) fn judge_roles(&mut self) {
        while let Some(slot) = self.linkage.doubts.next_role() {
            self.judge_role(slot);
        }
    }

    fn judge_role(&mut self, slot: usize) {
        let linkage = &mut self.linkage;
        if linkage.is_vacant(slot) {
            return;
        }
        let (role, loss) = (&linkage.roles[slot], linkage.coverage.losses()[slot] as usize);
        let (users, price) = (role.links[Side::Users].len(), role.price());
        if users < linkage.tariff.fewest_users || loss == 0 || !linkage.pad(slot) {
            linkage.remove_role(slot);
        } else if linkage.tariff.counts_links && loss <= price && !self.would_cost_more_without(slot) {
            self.linkage.remove_role(slot);
        }
    }

    fn drop_poorest_roles(&mut self) {
        let Linkage { tariff, coverage, roles, steps, .. } = &mut self.linkage;
        *steps += 4 * roles.len();
        let price = |slot: usize| if tariff.counts_links { roles[slot].price() as i64 } else { 0 };
        // Of equals, any may go.
        let first = self.random.below(roles.len());
        let mut slots: Vec<_> = (first..roles.len()).chain(0..first).collect();
        let count = (coverage.len() - tariff.most_roles).div_ceil(DROPPED_SHARE);
        slots.select_nth_unstable_by_key(count - 1, |&slot| coverage.losses()[slot] as i64 - price(slot));
        slots[..count].iter().for_each(|&slot| self.linkage.remove_role(slot));
    }

    /// For a role that does not pay by what it alone covers.
    fn would_cost_more_without(&self, slot: usize) -> bool {
        let Linkage { tariff, open, roles, coverage, .. } = &self.linkage;
        let (role, now) = (&roles[slot], self.linkage.parts());
        let opened = tariff.own_roles.map_or(0, |own| {
            role.links[own].iter().filter(|link| link.worth > 0 && open[own].count(link.line) == 0).count()
        });
        let without = Parts {
            roles: now.roles - 1,
            links: now.links - role.link_count(),
            holes: now.holes - role.holes,
            uncovered: now.uncovered + coverage.losses()[slot] as usize,
            open_lines: now.open_lines + opened,
        };
        tariff.cost(without) > tariff.cost(now)
    }

    /// Links a line to the roles that would pay for it, the best first.
    pub(super) fn join_roles(&mut self, side: Side, line: u32) {
        let (least, has_rules) = (self.linkage.tariff.least_worth(), self.linkage.rules.bind());
        let has_steps = |walk: &Self| !has_rules || walk.sketcher.steps < LONGEST_DESCENT;
        if has_rules && has_steps(self) && self.linkage.open[side].count(line) > LONG_LINE {
            self.join_many(side, line);
        }
        while self.linkage.open[side].count(line) >= least && has_steps(self) {
            let (mut best, mut best_worth) = (None, least - 1);
            for (slot, hits) in self.roles_met(side, line, least) {
                let (linkage, slot) = (&self.linkage, slot as usize);
                let across = linkage.roles[slot].lines(side.other());
                if hits > best_worth
                    && let Some(holes) =
                        self.sketcher.holes(linkage, side, line, across, hits, hits - best_worth - 1)
                    && (!has_rules || self.pays_for_displacing((slot, side, line), 0))
                {
                    (best, best_worth) = (Some(slot), hits - holes);
                }
            }
            let Some(slot) = best else { return };
            if best_worth == 1 && !self.is_worth_covering_one((slot, side, line)) {
                return;
            }
            self.linkage.link((slot, side, line));
            self.linkage.obey();
        }
    }

    /// Rules can uncover all of a long line, which then joins thousands of roles. This counts only once for them all.
    fn join_many(&mut self, side: Side, line: u32) {
        let mut met = self.roles_met(side, line, 1);
        met.sort_by_key(|&(_, hits)| Reverse(hits));
        let price = i64::from(self.linkage.tariff.counts_links);
        for name in met.into_iter().map(|(slot, _)| (slot as usize, side, line)) {
            if self.fits(name, 0) && self.pays_for_displacing(name, price) {
                self.linkage.link(name);
                self.linkage.obey();
            }
        }
    }

    fn pays_for_displacing(&mut self, name @ (slot, side, line): LinkName, price: i64) -> bool {
        let Linkage { roles, roles_of, .. } = &self.linkage;
        let rivals = if side == Side::Users {
            roles_of[side][line as usize].len()
        } else {
            roles[slot].links[side].len()
        };
        self.sketcher.steps += 16 * (roles[slot].links[side.other()].len() + rivals);
        self.linkage.gain_after_displacing(name) > price
    }

    /// The roles that have at least so many of the lines across in which a line is uncovered, with that number.
    fn roles_met(&mut self, side: Side, line: u32, least: usize) -> SmallVec<[(u32, usize); 16]> {
        let (linkage, sketcher) = (&self.linkage, &mut self.sketcher);
        let most = if linkage.rules.bind() { MOST_TALLIED } else { usize::MAX };
        sketcher.tally.make_room(linkage.roles.len());
        for assignment in linkage.open[side].of(line, &linkage.coverage) {
            let slots =
                &linkage.roles_of[side.other()][side.other().line_of(linkage.problem, assignment) as usize];
            sketcher.steps += 10 + 2 * slots.len().min(most);
            slots.iter().take(most).for_each(|&slot| sketcher.tally.add(slot));
        }
        sketcher.tally.take(least)
    }

    /// Whether a link that would cover one uncovered assignment lowers the cost.
    fn is_worth_covering_one(&self, (slot, side, line): LinkName) -> bool {
        let Linkage { problem, tariff, coverage, open, roles, .. } = &self.linkage;
        match tariff.own_roles {
            _ if coverage.uncovered_count() > tariff.most_direct => true,
            None => false,
            Some(own) if own == side => open[side].count(line) == 1,
            Some(own) => {
                let mut lines = open[side].of(line, coverage).map(|at| own.line_of(problem, at));
                let covered = lines.find(|&across| roles[slot].find(own, across).is_ok());
                covered.is_some_and(|across| open[own].count(across) == 1)
            }
        }
    }

    /// Gives a role every line of a side whose link would be worth at least so much. Returns whether there was one.
    pub(super) fn extend(&mut self, slot: usize, side: Side, least: usize) -> bool {
        let across: Vec<_> = self.linkage.roles[slot].lines(side.other()).collect();
        let offers = self.sketcher.offers(&self.linkage, side, &across, least);
        offers.iter().for_each(|offer| self.force((slot, side, offer.line)));
        !offers.is_empty()
    }

    /// Adds a link that need not pay yet.
    pub(super) fn force(&mut self, name: LinkName) {
        self.linkage.link(name);
        self.linkage.doubts.links.push(name);
    }

    /// Opens the role of a sketch.
    pub(super) fn adopt(&mut self, Sketch { lines, .. }: &Sketch) {
        let slot = self.linkage.open_role(Side::Permissions, lines[Side::Permissions].iter().copied());
        lines[Side::Users].iter().for_each(|&user| self.linkage.link((slot, Side::Users, user)));
        self.linkage.doubt_weak_links(slot);
    }
}
