//! The descent: drops the links and roles that do not pay, and adds the links that would.
//!
//! Each step lowers the cost, or keeps it and removes a link or a role, so a descent ends.

use smallvec::SmallVec;

use super::linkage::{LinkName, Linkage};
use super::rules::Parts;
use crate::base::Random;
use crate::model::Side;

pub(super) struct Descent<'a> {
    pub(super) linkage: Linkage<'a>,
    pub(super) random: Random,
    /// Scratch space: a count for each role or line, 0 between uses, and those that are not 0.
    hits: Vec<u32>,
    hit: Vec<u32>,
}

impl<'a> Descent<'a> {
    pub(super) fn new(linkage: Linkage<'a>, random: Random) -> Self {
        let allowed = linkage.problem.allowed();
        let hits = vec![0; allowed.user_count().max(allowed.permission_count())];
        Self { linkage, random, hits, hit: Vec::new() }
    }

    /// Settles every doubt.
    pub(super) fn settle(&mut self) {
        let sides = if self.random.flip() { Side::BOTH } else { [Side::Permissions, Side::Users] };
        loop {
            self.trim(None);
            let next = sides.into_iter().find_map(|side| Some((side, self.linkage.doubts.next_line(side)?)));
            if let Some((side, line)) = next {
                self.join_roles(side, line);
            } else if let Some(slot) = self.linkage.doubts.next_role() {
                self.judge_role(slot);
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
        let worth = role.links[side][place].worth;
        if worth <= 0 || worth <= most_worth && !self.would_cost_more_as_direct(name) {
            self.linkage.unlink(name);
        }
    }

    /// For a link that alone covers one assignment.
    fn would_cost_more_as_direct(&mut self, (slot, side, line): LinkName) -> bool {
        let Linkage { problem, rules, coverage, open, roles, steps, .. } = &mut self.linkage;
        match rules.own_roles {
            _ if coverage.uncovered().len() >= rules.most_direct => true,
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
        if role.links[Side::Users].len() < linkage.rules.fewest_users || loss == 0 {
            linkage.remove_role(slot);
        } else if loss <= role.price() && !self.would_cost_more_without(slot) {
            self.linkage.remove_role(slot);
        }
    }

    /// For a role that does not pay by what it alone covers.
    fn would_cost_more_without(&self, slot: usize) -> bool {
        let Linkage { rules, open, roles, coverage, .. } = &self.linkage;
        let (role, now) = (&roles[slot], self.linkage.parts());
        let opened = rules.own_roles.map_or(0, |own| {
            role.links[own].iter().filter(|link| link.worth > 0 && open[own].count(link.line) == 0).count()
        });
        let without = Parts {
            roles: now.roles - 1,
            links_and_holes: now.links_and_holes + 1 - role.price(),
            uncovered: now.uncovered + coverage.losses()[slot] as usize,
            open_lines: now.open_lines + opened,
        };
        rules.cost(without) > rules.cost(now)
    }

    /// Links a line to the roles that would pay for it, the best first.
    fn join_roles(&mut self, side: Side, line: u32) {
        let least = self.least_hits();
        while self.linkage.open[side].count(line) >= least {
            let Linkage { problem, coverage, open, roles, roles_of, steps, .. } = &mut self.linkage;
            self.hits.resize(self.hits.len().max(roles.len()), 0);
            for &assignment in open[side].of(line, coverage) {
                let slots = &roles_of[side.other()][side.other().line_of(problem, assignment) as usize];
                *steps += 4 + 2 * slots.len();
                slots.iter().for_each(|&slot| tally(&mut self.hits, &mut self.hit, slot));
            }
            let (mut best, mut best_worth) = (None, least - 1);
            for (slot, hits) in self.take_hits(least) {
                if let Some(worth) = self.worth_above(best_worth, (slot as usize, side, line), hits) {
                    (best, best_worth) = (Some(slot as usize), worth);
                }
            }
            let Some(slot) = best else { return };
            if best_worth == 1 && !self.is_worth_covering_one((slot, side, line)) {
                return;
            }
            self.linkage.link((slot, side, line));
        }
    }

    /// Whether a link that would cover one uncovered assignment lowers the cost.
    fn is_worth_covering_one(&mut self, (slot, side, line): LinkName) -> bool {
        let Linkage { problem, rules, coverage, open, roles, .. } = &mut self.linkage;
        match rules.own_roles {
            _ if coverage.uncovered().len() > rules.most_direct => true,
            None => false,
            Some(own) if own == side => open[side].count(line) == 1,
            Some(own) => {
                let mut lines = open[side].of(line, coverage).iter().map(|&at| own.line_of(problem, at));
                let covered = lines.find(|&across| roles[slot].find(own, across).is_ok());
                covered.is_some_and(|across| open[own].count(across) == 1)
            }
        }
    }

    /// Gives a role every line of a side that would pay. Returns whether there was one.
    pub(super) fn extend(&mut self, slot: usize, side: Side) -> bool {
        self.extend_by(self.least_hits(), slot, side)
    }

    /// Gives a role every line of a side whose link would be worth at least so much.
    pub(super) fn extend_by(&mut self, least: usize, slot: usize, side: Side) -> bool {
        let Linkage { problem, coverage, open, roles, steps, .. } = &mut self.linkage;
        for across in roles[slot].lines(side.other()) {
            let uncovered = open[side.other()].of(across, coverage);
            *steps += 2 + 4 * uncovered.len();
            uncovered.iter().for_each(|&at| tally(&mut self.hits, &mut self.hit, side.line_of(problem, at)));
        }
        let mut lines = self.take_hits(least);
        lines.retain(|&mut (line, hits)| self.worth_above(least - 1, (slot, side, line), hits).is_some());
        lines.sort_unstable();
        for &(line, hits) in &lines {
            self.linkage.link((slot, side, line));
            if hits == 1 {
                self.linkage.doubts.links.push((slot, side, line));
            }
        }
        !lines.is_empty()
    }

    /// The fewest uncovered assignments for which a link can pay.
    fn least_hits(&self) -> usize {
        if self.linkage.rules.shuns_direct_grants() { 1 } else { 2 }
    }

    /// Empties the tally, and returns what had at least so many hits.
    pub(super) fn take_hits(&mut self, least: usize) -> SmallVec<[(u32, usize); 16]> {
        let counted =
            self.hit.drain(..).map(|item| (item, std::mem::take(&mut self.hits[item as usize]) as usize));
        counted.filter(|&(_, hits)| hits >= least).collect()
    }

    /// Counts, for each role, how many of a role's lines on one side it has too.
    pub(super) fn tally_overlaps(&mut self, slot: usize, side: Side) {
        let Linkage { roles, roles_of, steps, .. } = &mut self.linkage;
        self.hits.resize(self.hits.len().max(roles.len()), 0);
        for line in roles[slot].lines(side) {
            let others = &roles_of[side][line as usize];
            *steps += 2 + 2 * others.len();
            others.iter().for_each(|&other| tally(&mut self.hits, &mut self.hit, other));
        }
    }

    /// The worth of a link that would cover so many uncovered assignments, if that is above `floor`.
    fn worth_above(&mut self, floor: usize, name: LinkName, hits: usize) -> Option<usize> {
        let most_holes = hits.checked_sub(floor + 1)?;
        Some(hits - self.holes_up_to(most_holes, name)?)
    }

    /// The holes that a link would have, unless they are more than so many, or than the rules allow.
    pub(super) fn holes_up_to(&mut self, most: usize, (slot, side, line): LinkName) -> Option<usize> {
        let Linkage { lookup, rules, roles, steps, .. } = &mut self.linkage;
        let (most, mut holes) = (if rules.allows_holes { most } else { 0 }, 0);
        for across in roles[slot].lines(side.other()) {
            let (user, held) = side.pair(line, across);
            *steps += 2;
            holes += usize::from(!lookup.allows(user, held));
            if holes > most {
                return None;
            }
        }
        Some(holes)
    }
}

#[inline(always)]
fn tally(hits: &mut [u32], hit: &mut Vec<u32>, item: u32) {
    if hits[item as usize] == 0 {
        hit.push(item);
    }
    hits[item as usize] += 1;
}
