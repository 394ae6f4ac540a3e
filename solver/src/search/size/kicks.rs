//! The kicks. Each changes the roles in a way that no single link would pay for, and leaves the rest to the descent.

use smallvec::SmallVec;

use super::descent::Descent;
use super::linkage::{LinkName, Linkage};
use crate::model::{Assignment, Permission, Side, User};

/// The most times that a new role is fitted to each side in turn. It has nearly always settled by then.
const MOST_FITTINGS: usize = 4;
/// The most roles that one kick takes out. More escape deeper traps, and succeed less often.
const MOST_REMOVED: usize = 3;
/// A neighbour may have so many times a role's area, and so much more, before it is mostly passed over. A role that
/// everybody has is everybody's neighbour, and would otherwise take all of the time.
const NEIGHBOUR_AREA: usize = 4;
const SMALL_AREA: usize = 1000;
/// Where holes are allowed, a line is taken to fit a role if it lacks at most one in so many of its pairs.
const HOLE_SHARE: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Kick {
    Grow,
    Rebuild,
    Share,
    Nest,
    Merge,
    Stretch,
}

impl Kick {
    pub(super) const ALL: [Self; 6] =
        [Self::Grow, Self::Rebuild, Self::Share, Self::Nest, Self::Merge, Self::Stretch];
}

impl Descent<'_> {
    /// Kicks at a random place, and descends.
    pub(super) fn kick(&mut self, kick: Kick) {
        let side = self.random_side();
        match (kick, self.random_role()) {
            (Kick::Grow, _) => self.grow_anywhere(),
            (_, None) => {}
            (Kick::Rebuild, Some(slot)) => self.rebuild(slot),
            (Kick::Share, Some(slot)) => self.share(slot, side),
            (Kick::Nest, Some(slot)) => self.nest(slot, side),
            (Kick::Merge, Some(slot)) => self.merge(slot, side),
            (Kick::Stretch, Some(slot)) => self.stretch(slot, side),
        }
        self.settle();
        self.drop_surplus_role();
    }

    pub(super) fn grow_anywhere(&mut self) {
        if !self.linkage.coverage.uncovered().is_empty() {
            let seed = self.random.pick(self.linkage.coverage.uncovered());
            self.grow(seed);
        }
    }

    fn random_side(&mut self) -> Side {
        self.random.pick(&Side::BOTH)
    }

    fn random_role(&mut self) -> Option<usize> {
        let slots = self.linkage.roles.len();
        (slots > 0).then(|| self.random.below(slots)).filter(|&slot| self.linkage.roles[slot].area() > 0)
    }

    /// Another role that shares a line of this side with a role, if a few draws meet one.
    fn neighbour(&mut self, slot: usize, side: Side) -> Option<usize> {
        let (Linkage { roles, roles_of, .. }, random) = (&self.linkage, &mut self.random);
        (0..MOST_REMOVED).find_map(|_| {
            let line = random.pick(&roles[slot].links[side]).line;
            let other = random.pick(&roles_of[side][line as usize]) as usize;
            let affordable = SMALL_AREA + NEIGHBOUR_AREA * roles[slot].area();
            (other != slot && random.below(roles[other].area()) < affordable).then_some(other)
        })
    }

    /// Opens a role from what the line of an uncovered assignment has uncovered in common with others like it.
    fn grow(&mut self, seed: Assignment) {
        let side = if self.linkage.rules.fewest_users > 1 { Side::Users } else { self.random_side() };
        let (Linkage { problem, lookup, rules, coverage, open, steps, .. }, random) =
            (&mut self.linkage, &mut self.random);
        let (line, across) = (side.line_of(problem, seed), side.other().line_of(problem, seed));
        let mut core: Vec<_> =
            open[side].of(line, coverage).iter().map(|&at| side.other().line_of(problem, at)).collect();
        let fellows = open[side.other()].of(across, coverage);
        for _ in 0..=random.below(rules.fewest_users.clamp(2, fellows.len().max(2))) {
            let fellow = side.line_of(problem, random.pick(fellows));
            *steps += 10 + 3 * core.len();
            core.retain(|&other| {
                let (user, held) = side.pair(fellow, other);
                lookup.allows(user, held)
            });
        }
        if core.len() > 1 || rules.shuns_direct_grants() {
            core.sort_unstable();
            let slot = self.linkage.open_role(side.other(), core);
            self.fit(slot, side);
        }
    }

    /// Gives a role the best lines of one side for those of the other, and then the reverse, until it has settled.
    fn fit(&mut self, slot: usize, mut side: Side) {
        for turn in 0..MOST_FITTINGS {
            if !self.extend(slot, side) && turn > 0 {
                return;
            }
            side = side.other();
            let links = &self.linkage.roles[slot].links[side];
            let useless: Vec<_> =
                links.iter().rev().filter(|link| link.worth <= 1).map(|link| link.line).collect();
            self.linkage.steps += links.len();
            for line in useless {
                if self.linkage.rules.shuns_direct_grants() {
                    self.linkage.doubts.links.push((slot, side, line));
                } else {
                    self.linkage.unlink((slot, side, line));
                }
            }
        }
    }

    /// Takes out a role and perhaps some neighbours. Other roles and new ones take over what they covered.
    fn rebuild(&mut self, slot: usize) {
        let mut slots = SmallVec::<[usize; MOST_REMOVED]>::from_slice(&[slot]);
        for _ in 0..self.random.below(MOST_REMOVED) {
            let (from, side) = (self.random.pick(&slots), self.random_side());
            let neighbour = self.neighbour(from, side).filter(|other| !slots.contains(other));
            slots.extend(neighbour);
        }
        let before = self.linkage.coverage.uncovered().len();
        slots.iter().for_each(|&slot| self.linkage.remove_role(slot));
        let mut seeds = self.linkage.coverage.uncovered()[before..].to_vec();
        if self.random.flip() {
            self.settle();
        }
        for _ in 0..=slots.len() {
            seeds.retain(|&seed| self.linkage.coverage.uncovered_set().contains(seed.index()));
            if seeds.is_empty() {
                return;
            }
            let seed = self.random.pick(&seeds);
            self.grow(seed);
        }
    }

    /// Moves what a role and a neighbour have in common on one side into a new role.
    fn share(&mut self, slot: usize, side: Side) {
        let Some(other) = self.neighbour(slot, side) else { return };
        let roles = &self.linkage.roles;
        let core: Vec<_> =
            roles[slot].lines(side).filter(|&line| roles[other].find(side, line).is_ok()).collect();
        self.linkage.steps += 4 * roles[slot].links[side].len();
        if core.len() > 1 {
            let across: Vec<_> = roles[slot].lines(side.other()).collect();
            let shared = self.linkage.open_role(side, core);
            across.into_iter().for_each(|line| self.force((shared, side.other(), line)));
            self.take_over(shared, side, other);
        }
    }

    /// Lets a role take over what it has in common with a neighbour.
    fn nest(&mut self, slot: usize, side: Side) {
        if let Some(other) = self.neighbour(slot, side) {
            self.take_over(slot, side, other);
        }
    }

    /// Gives a role the lines across of `first`, and of every role that can then give up more lines of this side than
    /// it took.
    fn take_over(&mut self, slot: usize, side: Side, first: usize) {
        let across = side.other();
        self.tally_overlaps(slot, side);
        for (giver, overlap) in self.take_hits(1) {
            let (giver, roles) = (giver as usize, &self.linkage.roles);
            let most = if giver == first { usize::MAX } else { overlap };
            let lacking = roles[giver].lines(across).filter(|&line| roles[slot].find(across, line).is_err());
            let lacking: SmallVec<[_; 16]> = lacking.take(most.saturating_add(1)).collect();
            let most_holes = roles[slot].links[side].len() / HOLE_SHARE;
            self.linkage.steps += 10 + 4 * lacking.len();
            let fits = |&line: &u32| self.holes_up_to(most_holes, (slot, across, line)).is_some();
            if lacking.len() <= most && lacking.iter().all(fits) {
                lacking.into_iter().for_each(|line| self.force((slot, across, line)));
            }
        }
        self.trim(Some(slot));
        self.fit(slot, across);
    }

    /// Takes out a neighbour on one side, and gives the role its lines of the other.
    fn merge(&mut self, slot: usize, side: Side) {
        let Some(other) = self.neighbour(slot, side) else { return };
        let lines: Vec<_> = self.linkage.roles[other].lines(side.other()).collect();
        self.linkage.remove_role(other);
        let before = self.linkage.coverage.uncovered().len();
        lines.into_iter().for_each(|line| self.make_room_for((slot, side.other(), line)));
        self.fit(slot, side);
        if let Some(&seed) = self.linkage.coverage.uncovered().get(before..).and_then(<[_]>::last) {
            self.grow(seed);
        }
    }

    /// Gives a role one more line, or takes one away, and fits the other side to that.
    fn stretch(&mut self, slot: usize, side: Side) {
        let (Linkage { problem, roles, .. }, random) = (&self.linkage, &mut self.random);
        let (across, allowed) = (random.pick(&roles[slot].links[side.other()]).line, problem.allowed());
        let line = match side {
            Side::Users => allowed
                .users_of(Permission(across))
                .get(random.below(allowed.users_of(Permission(across)).len()))
                .map(|user| user.0),
            Side::Permissions => allowed
                .permissions_of(User(across))
                .get(random.below(allowed.permissions_of(User(across)).len()))
                .map(|held| held.0),
        };
        let Some(line) = line else { return };
        if roles[slot].find(side, line).is_ok() {
            self.linkage.unlink((slot, side, line));
            self.fit(slot, side.other());
        } else if self.holes_up_to(0, (slot, side, line)).is_some() {
            self.force((slot, side, line));
            self.trim(Some(slot));
        } else if self.random.below(4) == 0 {
            self.make_room_for((slot, side, line));
            self.trim(Some(slot));
            self.fit(slot, side);
        }
    }

    /// Adds a link that need not pay yet.
    fn force(&mut self, name: LinkName) {
        self.linkage.link(name);
        self.linkage.doubts.links.push(name);
    }

    /// As [`Self::force`]. Where holes are forbidden, the role first loses the lines that would make some.
    fn make_room_for(&mut self, name @ (slot, side, line): LinkName) {
        let Linkage { lookup, rules, roles, .. } = &self.linkage;
        if !rules.allows_holes {
            let is_hole = |&across: &u32| {
                let (user, held) = side.pair(line, across);
                !lookup.allows(user, held)
            };
            let holes: Vec<_> = roles[slot].lines(side.other()).rev().filter(is_hole).collect();
            holes.into_iter().for_each(|across| self.linkage.unlink((slot, side.other(), across)));
        }
        self.force(name);
    }

    /// Past the limit on roles, drops the one that pays least.
    pub(super) fn drop_surplus_role(&mut self) {
        let Linkage { coverage, rules, roles, steps, .. } = &mut self.linkage;
        if coverage.len() > rules.most_roles {
            *steps += 4 * roles.len();
            let profit = |&slot: &usize| coverage.losses()[slot] as i64 - roles[slot].price() as i64;
            if let Some(slot) = (0..roles.len()).min_by_key(profit) {
                self.linkage.remove_role(slot);
                self.settle();
            }
        }
    }
}
