//! Local search for a larger isolated set.
//!
//! A member's stand-ins are the assignments that conflict with it alone. Swapping one in keeps the size,
//! and gains a member if it frees another assignment. A set as large as the cover has a member in each
//! role, so the roles that have none show where to make room.

use std::sync::Arc;

use smallvec::SmallVec;

use super::set::IsolatedSet;
use crate::base::{Lists, Random};
use crate::bicliques::Span;
use crate::model::{Assignment, Cover};
use crate::run::{Budget, Incumbent, Phase};

/// One move in so many is aimed at a role without a member. Those cost more than a plain swap.
const AIM_INTERVAL: usize = 2;

/// One aimed move in so many may lose a member, if the set is at its best. More leave plateaus sooner.
const FORCE_INTERVAL: usize = 20;

/// A stand-in is the smallest of so many random ones. More favour few neighbours over variety.
const DRAWS: usize = 3;

/// How many of a role's assignments are looked at to choose one to aim for.
const SAMPLE: usize = 12;

pub(crate) struct BoundSearch<'a> {
    set: IsolatedSet<'a>,
    random: Random,
    best: usize,
    stand_ins: Vec<Assignment>,
    span: Span,
    /// The cover that guides the search, with the assignments of each role.
    guide: (Arc<Cover>, Lists<Assignment>),
}

impl<'a> BoundSearch<'a> {
    pub(crate) fn new(set: IsolatedSet<'a>, random: Random) -> Self {
        Self {
            best: set.len(),
            set,
            random,
            stand_ins: Vec::new(),
            span: Span::default(),
            guide: Default::default(),
        }
    }

    pub(crate) fn set(&self) -> &IsolatedSet<'a> {
        &self.set
    }

    /// Splits every member that stands in the way of two incompatible assignments, and of nothing else.
    pub(crate) fn split_all(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let mut slot = 0;
        while slot < self.set.slots().len() && self.set.len() < incumbent.roles() && budget.remains() {
            self.find_stand_ins(slot as u32, budget);
            match self.splitter(budget) {
                Some(splitter) => self.swap(slot as u32, splitter, budget),
                None => slot += 1,
            }
        }
        self.publish(incumbent);
    }

    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let mut empty_roles = Vec::new();
        while incumbent.is_open() && budget.remains() {
            if empty_roles.is_empty() {
                empty_roles = self.empty_roles(incumbent, budget);
            }
            if let Some(role) = empty_roles.pop() {
                self.aim_at(role, budget);
            }
            for _ in 1..AIM_INTERVAL {
                let slot = self.random.below(self.set.slots().len()) as u32;
                self.replace(slot, None, budget);
            }
            self.publish(incumbent);
        }
    }

    fn publish(&mut self, incumbent: &Incumbent) {
        if self.set.len() > self.best {
            self.best = self.set.len();
            incumbent.offer_isolated(self.set.members(), Phase::BoundSearch);
        }
    }

    /// The roles of the best cover that have no member, in random order.
    fn empty_roles(&mut self, incumbent: &Incumbent, budget: &mut Budget) -> Vec<usize> {
        let cover = incumbent.best().cover;
        if !Arc::ptr_eq(&cover, &self.guide.0) {
            budget.spend(4 * self.set.problem.len());
            self.guide = (cover.clone(), cover.roles());
        }
        let mut is_empty = vec![true; cover.len()];
        self.set.members().into_iter().for_each(|member| is_empty[cover.role_of(member) as usize] = false);
        budget.spend(4 * cover.len());
        let mut roles: Vec<_> = (0..cover.len()).filter(|&role| is_empty[role]).collect();
        self.random.shuffle(&mut roles);
        roles
    }

    /// Picks an assignment of the role that has few conflicts, and moves those members out of its way.
    fn aim_at(&mut self, role: usize, budget: &mut Budget) {
        let (problem, lookup) = (self.set.problem, self.set.problem.lookup());
        let sample = (0..SAMPLE).map(|_| self.random.pick(&self.guide.1[role]));
        let Some(target) = sample.min_by_key(|&at| (self.set.conflicts(at).count, problem.box_area(at)))
        else {
            return;
        };
        budget.spend(100 + 3 * self.set.slots().len());
        let slots = self.set.slots().iter().zip(0..);
        let blocking = slots.filter_map(|(member, slot)| Some((member.as_ref()?.assignment, slot)));
        let mut blocking: SmallVec<[_; 8]> =
            blocking.filter(|&(member, _)| lookup.compatible(target, member)).collect();
        if blocking.iter().any(|&(member, _)| member == target) {
            return;
        }
        let may_lose_one = self.set.len() >= self.best && self.random.below(FORCE_INTERVAL) == 0;
        let most_evicted = if may_lose_one { 2 } else { 1 };
        let mut stuck = SmallVec::<[u32; 3]>::new();
        while let Some((_, slot)) = blocking.pop().filter(|_| stuck.len() <= most_evicted) {
            if !self.replace(slot, Some(target), budget) {
                stuck.push(slot);
            }
        }
        // A swap may have freed a newcomer that conflicts with the target as well.
        if (1..=most_evicted).contains(&stuck.len())
            && self.set.conflicts(target).count as usize == stuck.len()
        {
            stuck[1..].iter().for_each(|&slot| self.set.remove(slot));
            self.swap(stuck[0], target, budget);
        }
    }

    /// Swaps a member for a stand-in, which must be incompatible with `avoided`. Returns whether there was one.
    fn replace(&mut self, slot: u32, avoided: Option<Assignment>, budget: &mut Budget) -> bool {
        let (problem, lookup) = (self.set.problem, self.set.problem.lookup());
        self.find_stand_ins(slot, budget);
        self.stand_ins
            .retain(|&stand_in| avoided.is_none_or(|avoided| !lookup.compatible(avoided, stand_in)));
        if self.stand_ins.is_empty() {
            return false;
        }
        let choice = self.splitter(budget).or_else(|| {
            (0..DRAWS)
                .map(|_| self.random.pick(&self.stand_ins))
                .min_by_key(|&stand_in| problem.box_area(stand_in))
        });
        let Some(choice) = choice else { return false };
        self.swap(slot, choice, budget);
        true
    }

    fn find_stand_ins(&mut self, slot: u32, budget: &mut Budget) {
        self.stand_ins.clear();
        budget.spend(50);
        if let Some(member) = &self.set.slots()[slot as usize] {
            budget.spend(2 * member.neighbours.len());
            let is_stand_in =
                |&&at: &&Assignment| self.set.conflicts(at).count == 1 && at != member.assignment;
            self.stand_ins.extend(member.neighbours.iter().filter(is_stand_in));
        }
    }

    /// The stand-in with the smallest box among those that are incompatible with another.
    fn splitter(&mut self, budget: &mut Budget) -> Option<Assignment> {
        let (problem, lookup) = (self.set.problem, self.set.problem.lookup());
        self.set.walker.span(&self.stand_ins, &mut self.span);
        let Span { users, permissions } = &mut self.span;
        budget.spend(users.len() * permissions.len());
        users.retain(|&user| !permissions.iter().all(|&held| lookup.allows(user, held)));
        users.sort_unstable();
        let splitters = self.stand_ins.iter().filter(|&&at| users.binary_search(&problem.user(at)).is_ok());
        splitters.copied().min_by_key(|&splitter| problem.box_area(splitter))
    }

    fn swap(&mut self, slot: u32, stand_in: Assignment, budget: &mut Budget) {
        self.set.insert(stand_in, budget);
        self.set.remove(slot);
        self.set.complete(budget);
    }
}
