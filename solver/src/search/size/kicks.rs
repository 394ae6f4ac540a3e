//! The kicks. Each changes the roles in a way that no single link would pay for, and leaves the rest to the descent.

use smallvec::SmallVec;

use super::descent::Walk;
use super::linkage::{LinkName, Linkage};
use super::sketch::allows;
use crate::model::{Assignment, Permission, Side, User};
use crate::run::{Budget, Control};

/// The most times that a changed role is fitted to each side in turn.
const MOST_REFITS: usize = 3;
/// A new role is tried if it would cost at most so much by itself. Other roles may get cheaper by it.
const MOST_OUTLAY: i64 = 3;
/// The most roles that one kick takes out. More escape deeper traps, and succeed less often.
const MOST_REMOVED: usize = 3;
/// The most further lines that a new role starts from. More make a narrower role, which more lines fit.
const MOST_FELLOWS: usize = 8;
/// The assignments that are drawn from a role before it goes, to grow others from.
const SAMPLE: usize = 32;
/// A neighbour may have so many times a role's area, and so much more, before it is mostly passed over. A role that
/// everybody has is everybody's neighbour, and would otherwise take all of the time.
const NEIGHBOUR_AREA: usize = 4;
const SMALL_AREA: usize = 1000;
/// A kick takes about so many steps for each pair of its role, and cannot be cut short. A role that would overrun the
/// whole budget waits for a longer one.
const STEPS_PER_PAIR: u64 = 100;
/// Where holes are allowed, a line is taken to fit a role if it lacks at most one in so many of its pairs.
const HOLE_SHARE: usize = 4;

#[derive(Clone, Copy)]
enum Kick {
    Grow,
    Rebuild,
    Share,
    Nest,
    Merge,
    Stretch,
}

impl Kick {
    const ALL: [Self; 6] = [Self::Grow, Self::Rebuild, Self::Share, Self::Nest, Self::Merge, Self::Stretch];
}

/// A walk with so many steps to kick for.
pub(super) struct Kicks<'w, 'a> {
    pub(super) walk: &'w mut Walk<'a>,
    pub(super) budget: Budget<'w>,
    /// Each kind gets the same steps, so that the cheap ones come more often.
    spent: [(u64, Kick); Kick::ALL.len()],
}

impl<'w, 'a> Kicks<'w, 'a> {
    pub(super) fn new(walk: &'w mut Walk<'a>, steps: u64, control: &'w Control<'w>) -> Self {
        walk.largest_kicked = (steps / STEPS_PER_PAIR) as usize;
        (walk.linkage.steps, walk.sketcher.steps) = (0, 0);
        Self { walk, budget: control.budget(steps), spent: Kick::ALL.map(|kick| (0, kick)) }
    }

    /// Kicks once, unless the steps are spent. A kick that costs nothing is kept, which lets the roles drift.
    pub(super) fn try_one(&mut self) -> bool {
        let Self { walk, budget, spent } = self;
        if !budget.remains() {
            return false;
        }
        let (cost, spent_before) = (walk.linkage.cost(), budget.spent());
        let (spent, kick) = spent.iter_mut().min_by_key(|(spent, _)| *spent).expect("there are kicks");
        walk.kick(*kick);
        walk.keep_within(cost, budget);
        *spent += budget.spent() - spent_before;
        true
    }
}

impl Walk<'_> {
    /// Kicks at a random place, and descends.
    fn kick(&mut self, kick: Kick) {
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
    }

    fn grow_anywhere(&mut self) {
        let Some(seed) = self.random_uncovered() else { return };
        let (user, linkage) = (self.linkage.problem.user(seed), &self.linkage);
        let own = &linkage.roles_of[Side::Users][user.index()];
        if own.len() >= linkage.rules.room(user).max(1) {
            let slot = self.random.pick(own) as usize;
            self.linkage.unlink((slot, Side::Users, user.0));
        }
        self.grow(seed);
    }

    pub(super) fn random_uncovered(&mut self) -> Option<Assignment> {
        let Linkage { problem, coverage, steps, .. } = &mut self.linkage;
        *steps += problem.len() / (16 * coverage.uncovered_count() + 16);
        coverage.next_uncovered(Assignment(self.random.below(problem.len()) as u32))
    }

    fn random_side(&mut self) -> Side {
        self.random.pick(&Side::BOTH)
    }

    fn random_role(&mut self) -> Option<usize> {
        let slots = self.linkage.roles.len();
        // Where links are free, there is nothing to gain but near what is uncovered. Elsewhere the roles only drift.
        let slot = if !self.linkage.tariff.counts_links && self.random.flip() {
            self.role_near_uncovered()?
        } else {
            (slots > 0).then(|| self.random.below(slots))?
        };
        (1..=self.largest_kicked).contains(&self.linkage.roles[slot].area()).then_some(slot)
    }

    fn role_near_uncovered(&mut self) -> Option<usize> {
        let (seed, side) = (self.random_uncovered()?, self.random_side());
        let slots = &self.linkage.roles_of[side][side.line_of(self.linkage.problem, seed) as usize];
        (!slots.is_empty()).then(|| self.random.pick(slots) as usize)
    }

    /// Another role that shares a line of this side with a role, if a few draws meet one.
    fn neighbour(&mut self, slot: usize, side: Side) -> Option<usize> {
        let (Linkage { roles, roles_of, .. }, random) = (&self.linkage, &mut self.random);
        (0..MOST_REMOVED).find_map(|_| {
            let line = random.pick(&roles[slot].links[side]).line;
            let other = random.pick(&roles_of[side][line as usize]) as usize;
            let affordable = SMALL_AREA + NEIGHBOUR_AREA * roles[slot].area();
            let area = roles[other].area();
            (other != slot && area <= self.largest_kicked && random.below(area) < affordable).then_some(other)
        })
    }

    /// Opens a role around an uncovered assignment, if one is found that may pay.
    fn grow(&mut self, seed: Assignment) {
        let tariff = self.linkage.tariff;
        let side = if tariff.fewest_users > 1 { Side::Users } else { self.random_side() };
        let fellows = self.random.below(tariff.fewest_users.clamp(3, MOST_FELLOWS));
        let sketch = self.sketcher.around(&self.linkage, seed, side, fellows, &mut self.random);
        if let Some(sketch) = sketch.filter(|sketch| sketch.saving >= -MOST_OUTLAY || !tariff.counts_links) {
            self.adopt(&sketch);
        }
    }

    /// Gives a role the best lines of one side for those of the other, and then the reverse, until it has settled.
    fn fit(&mut self, slot: usize, mut side: Side) {
        for turn in 0..MOST_REFITS {
            if !self.extend(slot, side, self.linkage.tariff.least_worth()) && turn > 0 {
                return;
            }
            side = side.other();
            let links = &self.linkage.roles[slot].links[side];
            let useless: Vec<_> =
                links.iter().rev().filter(|link| link.worth <= 1).map(|link| link.line).collect();
            self.linkage.steps += links.len();
            for line in useless {
                if self.linkage.tariff.shuns_direct_grants() {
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
        let mut seeds: Vec<_> = slots.iter().flat_map(|&slot| self.sample(slot)).collect();
        slots.iter().for_each(|&slot| self.linkage.remove_role(slot));
        if self.random.flip() {
            self.settle();
        }
        self.random.shuffle(&mut seeds);
        self.grow_from(&seeds, slots.len() + 1);
    }

    /// Some assignments of a role.
    fn sample(&mut self, slot: usize) -> SmallVec<[Assignment; SAMPLE]> {
        let (Linkage { problem, roles, .. }, random) = (&self.linkage, &mut self.random);
        let mut draw = |side| random.pick(&roles[slot].links[side]).line;
        (0..SAMPLE)
            .filter_map(|_| problem.find(User(draw(Side::Users)), Permission(draw(Side::Permissions))))
            .collect()
    }

    /// Grows up to so many roles, each from the next seed that is still uncovered.
    fn grow_from(&mut self, seeds: &[Assignment], most: usize) {
        let mut seeds = seeds.iter().copied();
        for _ in 0..most {
            let Some(seed) = seeds.find(|&seed| self.linkage.coverage.is_uncovered(seed)) else { return };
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
    pub(super) fn take_over(&mut self, slot: usize, side: Side, first: usize) {
        let across = side.other();
        let (Linkage { roles, roles_of, .. }, sketcher) = (&self.linkage, &mut self.sketcher);
        sketcher.tally.make_room(roles.len());
        for others in roles[slot].lines(side).map(|line| &roles_of[side][line as usize]) {
            sketcher.steps += 4 + 2 * others.len();
            others.iter().for_each(|&other| sketcher.tally.add(other));
        }
        for (giver, overlap) in self.sketcher.tally.take(1) {
            let (giver, roles) = (giver as usize, &self.linkage.roles);
            let most = if giver == first { usize::MAX } else { overlap };
            let lacking = roles[giver].lines(across).filter(|&line| roles[slot].find(across, line).is_err());
            let lacking: SmallVec<[_; 16]> = lacking.take(most.saturating_add(1)).collect();
            let most_holes = roles[slot].links[side].len() / HOLE_SHARE;
            self.linkage.steps += 10 + 4 * lacking.len();
            let fits = |&line: &u32| self.fits((slot, across, line), most_holes);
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
        let seeds = [self.sample(slot), self.sample(other)].concat();
        self.linkage.remove_role(other);
        lines.into_iter().for_each(|line| self.make_room_for((slot, side.other(), line)));
        self.fit(slot, side);
        self.grow_from(&seeds, 1);
    }

    /// Gives a role one more line, or takes one away, and fits the other side to that.
    fn stretch(&mut self, slot: usize, side: Side) {
        let (Linkage { problem, roles, .. }, random) = (&self.linkage, &mut self.random);
        let across = random.pick(&roles[slot].links[side.other()]).line;
        let line = side.other().random_crossing(problem.allowed(), across, random);
        if roles[slot].find(side, line).is_ok() {
            self.linkage.unlink((slot, side, line));
            self.fit(slot, side.other());
        } else if self.fits((slot, side, line), 0) {
            self.force((slot, side, line));
            self.trim(Some(slot));
        } else if self.random.below(4) == 0 {
            self.make_room_for((slot, side, line));
            self.trim(Some(slot));
            self.fit(slot, side);
        }
    }

    /// Whether a link would have at most so many holes.
    pub(super) fn fits(&mut self, (slot, side, line): LinkName, most_holes: usize) -> bool {
        let across = self.linkage.roles[slot].lines(side.other());
        self.sketcher.holes(&self.linkage, side, line, across, 0, most_holes).is_some()
    }

    /// As [`Self::force`]. Where holes are forbidden, the role first loses the lines that would make some.
    fn make_room_for(&mut self, name @ (slot, side, line): LinkName) {
        let Linkage { lookup, tariff, roles, .. } = &self.linkage;
        if !tariff.allows_holes {
            let is_hole = |&across: &u32| !allows(*lookup, side, line, across);
            let holes: Vec<_> = roles[slot].lines(side.other()).rev().filter(is_hole).collect();
            holes.into_iter().for_each(|across| self.linkage.unlink((slot, side.other(), across)));
        }
        self.force(name);
    }
}
