//! Local search for a larger isolated set.
//!
//! A member's stand-ins are the assignments that conflict with it alone. Swapping one in keeps the size,
//! and gains a member if it frees another assignment. A set as large as the cover has a member in each
//! role, so the roles that have none show where to make room.

use std::collections::BTreeSet;
use std::sync::Arc;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::chain::{ChainFinder, DRAWS};
use super::set::IsolatedSet;
use super::stand_ins::StandIns;
use crate::base::{Lists, Random};
use crate::bicliques::{Crown, CrownFinder};
use crate::model::{Assignment, Cover};
use crate::run::{Budget, Incumbent, Pace, Phase};

/// The fewest members that are worth another thread's scratch space.
const MEMBERS_PER_TASK: usize = 64;

/// How often a move may lose a role. More often leaves plateaus sooner, and loses more on the way.
#[derive(Clone, Copy)]
struct Daring {
    /// One move in so many may.
    interval: usize,
    /// None may once the set is more than so many roles below its best.
    slack: usize,
}

const AIMED: Daring = Daring { interval: 20, slack: 0 };
const CROWNED: Daring = Daring { interval: 300, slack: 1 };

/// Finding the roles without a member reads all roles. The list is used long enough that a move pays for at most so many.
const ROLES_PER_MOVE: usize = 256;
/// The most of a role's assignments that are looked at to choose one.
const SAMPLE: usize = 12;
/// The most members that are looked at to move one aside.
const LONGEST_CHAIN_SEARCH: usize = 20;
/// Crowns get so many times the steps of the other moves once they have gained one part in so many of the gap. Until then,
/// the other moves get so many times theirs.
const LEADING_SHARES: i64 = 7;
const CROWN_GAIN: usize = 32;
/// Room for crowns is made around an assignment that has at most so many members in its way.
const MOST_DEPOSED: u32 = 6;

pub(crate) struct BoundSearch<'a> {
    set: IsolatedSet<'a>,
    random: Random,
    best: usize,
    stand_ins: StandIns<'a>,
    chains: ChainFinder,
    /// It is there once crowns may be members. One is tried whenever the other moves have earned it the steps.
    crowns: Option<CrownFinder<'a>>,
    crown_credit: i64,
    /// The cover that guides the search, with the assignments of each role.
    guide: (Arc<Cover>, Lists<Assignment>),
}

impl<'a> BoundSearch<'a> {
    pub(crate) fn new(set: IsolatedSet<'a>, random: Random) -> Self {
        Self {
            best: 0,
            stand_ins: StandIns::new(set.problem),
            set,
            random,
            crowns: None,
            crown_credit: 0,
            chains: ChainFinder::default(),
            guide: Default::default(),
        }
    }

    pub(crate) fn set(&self) -> &IsolatedSet<'a> {
        &self.set
    }

    /// Splits every member that stands in the way of two incompatible assignments, and of nothing else.
    pub(crate) fn split_all(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let (set, control) = (&self.set, budget.control());
        let look = |stand_ins: &mut StandIns, slot: u32| {
            let mut budget = control.unlimited();
            (budget.remains() && stand_ins.find(set, slot, &mut budget).is_some(), budget.spent())
        };
        let slots = (0..set.slots().len() as u32).into_par_iter().with_min_len(MEMBERS_PER_TASK);
        let (is_due, spent): (Vec<_>, Vec<_>) = slots.map_init(|| StandIns::new(set.problem), look).unzip();
        budget.spend(spent.into_iter().sum::<u64>() as usize);

        let mut due: BTreeSet<_> =
            (0..).zip(is_due).filter_map(|(slot, is_due)| is_due.then_some(slot)).collect();
        while let Some(slot) =
            due.pop_first().filter(|_| self.set.len() < incumbent.roles() && budget.remains())
        {
            if let Some(splitter) = self.stand_ins.find(&self.set, slot, budget) {
                // What only this member and one other block may become a stand-in of the other.
                let shared = self.set.sole_rivals(slot);
                let newcomers = self.swap(slot, splitter, budget);
                let has_gained = |&(at, _): &(Assignment, u32)| self.set.conflicts(at).count == 1;
                due.extend(
                    shared
                        .into_iter()
                        .filter(has_gained)
                        .map(|(_, rival)| rival)
                        .chain(newcomers)
                        .chain([slot]),
                );
            }
        }
        self.publish(incumbent);
    }

    /// From now on, a crown may be a member. No cover can be grown from the set then.
    pub(crate) fn admit_crowns(&mut self) {
        self.crowns.get_or_insert_with(|| CrownFinder::new(self.set.problem));
    }

    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let mut pace = Pace::for_isolated_set(self.set.len(), self.crown_gain(), budget);
        let mut empty_roles = Vec::new();
        while incumbent.is_open() && budget.remains() {
            if empty_roles.is_empty() {
                empty_roles = self.empty_roles(incumbent, budget);
            }
            let (before, empty_role) = (budget.spent(), empty_roles.pop());
            let crowns_lead = CROWN_GAIN * self.crown_gain() >= incumbent.gap();
            let weighed = |steps: u64, leads| (1 + steps) as i64 * if leads { 1 } else { LEADING_SHARES };
            if self.crowns.is_some() && self.crown_credit >= 0 {
                let any_role = self.random.below(self.guide.1.len());
                let role = empty_role.filter(|_| self.random.flip()).unwrap_or(any_role);
                self.try_crowns(role, budget);
                self.crown_credit -= weighed(budget.spent() - before, crowns_lead);
            } else {
                empty_role.into_iter().for_each(|role| self.aim_at(role, budget));
                let slot = self.random.below(self.set.slots().len()) as u32;
                self.replace(slot, budget);
                if self.crowns.is_some() {
                    self.crown_credit += weighed(budget.spent() - before, !crowns_lead);
                }
            }
            if self.set.value() > self.best && pace.admits(self.set.value() >= incumbent.roles(), budget) {
                self.publish(incumbent);
            }
        }
        self.publish(incumbent);
    }

    /// The roles that its crowns need beyond those of their isolated assignments.
    pub(crate) fn crown_gain(&self) -> usize {
        self.set.crown_gain()
    }

    /// How far its best is below the lower bound.
    pub(crate) fn lag(&self, incumbent: &Incumbent) -> usize {
        incumbent.lower_bound().saturating_sub(self.best)
    }

    fn publish(&mut self, incumbent: &Incumbent) {
        if self.set.value() > self.best {
            self.best = self.set.value();
            incumbent.offer_isolated(self.set.members(), Phase::BoundSearch);
            if self.crown_gain() > 0 {
                incumbent.offer_counted(self.set.counted(), Phase::CountingBound);
            }
        }
    }

    /// The roles that the next move may lose: one now and then, and otherwise none.
    fn allowed_loss(&mut self, Daring { interval, slack }: Daring) -> usize {
        usize::from(self.set.value() + slack >= self.best && self.random.below(interval) == 0)
    }

    /// Takes out some members around a role, and fills their room with crowns, and then with plain members. It takes
    /// that back if the set loses by it.
    fn try_crowns(&mut self, role: usize, budget: &mut Budget) {
        let target = self.random.pick(&self.guide.1[role]);
        budget.spend(50);
        if self.set.conflicts(target).count > MOST_DEPOSED {
            return;
        }
        let least = self.set.value() - self.allowed_loss(CROWNED);
        self.set.begin();
        self.set.blockers(target, budget).into_iter().for_each(|slot| self.set.remove(slot));
        while let Some(slot) = self.last_blocker_in(role).filter(|_| self.random.flip()) {
            self.set.remove(slot);
        }

        while let Some(crown) = self.find_crown(budget) {
            self.set.insert_crown(crown, budget);
        }
        for slot in self.set.complete(budget) {
            self.split(slot, budget);
        }
        if self.set.value() < least {
            self.set.undo(budget);
        }
        self.set.commit();
    }

    /// A member that alone stands in the way of one of a role's assignments. The more it blocks, the likelier it is.
    fn last_blocker_in(&mut self, role: usize) -> Option<u32> {
        let mut sample = (0..SAMPLE).map(|_| self.set.conflicts(self.random.pick(&self.guide.1[role])));
        sample.find(|conflicts| conflicts.count == 1).map(|conflicts| conflicts.slots)
    }

    fn find_crown(&mut self, budget: &mut Budget) -> Option<Crown> {
        self.crowns.as_mut()?.among(self.set.free(budget), &mut self.random, budget)
    }

    /// Swaps a member for its splitter, if it has one.
    fn split(&mut self, slot: u32, budget: &mut Budget) {
        if let Some(splitter) = self.stand_ins.find(&self.set, slot, budget) {
            self.swap(slot, splitter, budget);
        }
    }

    /// The roles of the best cover that have no member, in random order. If they are few, each comes several times.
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
        roles.repeat(cover.len().div_ceil(ROLES_PER_MOVE * roles.len().max(1)))
    }

    /// An assignment of a role, most often one with few conflicts. The easiest of all is the member that the role has just
    /// lost, so the sample's size varies: two small roles would otherwise take one place from each other for ever.
    fn target_in(&mut self, role: usize) -> Option<Assignment> {
        let size = 1 + self.random.below(SAMPLE);
        let sample = (0..size).map(|_| self.random.pick(&self.guide.1[role]));
        sample.min_by_key(|&at| (self.set.conflicts(at).count, self.set.problem.box_area(at)))
    }

    /// Moves the members out of the way of one of a role's assignments.
    fn aim_at(&mut self, role: usize, budget: &mut Budget) {
        let Some(target) = self.target_in(role) else { return };
        budget.spend(100);
        let mut blocking = self.set.blockers(target, budget);
        let is_movable = |set: &IsolatedSet, slot| {
            set.member(slot).is_some_and(|member| member.assignment != target && member.crown.is_none())
        };
        if !blocking.iter().all(|&slot| is_movable(&self.set, slot)) {
            return;
        }

        let most_evicted = 1 + self.allowed_loss(AIMED);
        let mut stuck = SmallVec::<[u32; 3]>::new();
        while let Some(slot) = blocking.pop().filter(|_| stuck.len() <= most_evicted) {
            if self.set.blocks(slot, target) && !self.move_aside(slot, target, budget) {
                stuck.push(slot);
            }
        }
        // A swap may have freed a newcomer that conflicts with the target as well.
        if (1..=most_evicted).contains(&stuck.len())
            && stuck.iter().all(|&slot| self.set.blocks(slot, target) && is_movable(&self.set, slot))
            && self.set.conflicts(target).count as usize == stuck.len()
        {
            stuck[1..].iter().for_each(|&slot| self.set.remove(slot));
            self.swap(stuck[0], target, budget);
        }
    }

    /// Moves a member out of an assignment's way, by a chain of swaps. Returns whether there was one.
    fn move_aside(&mut self, slot: u32, target: Assignment, budget: &mut Budget) -> bool {
        let Some(chain) =
            self.chains.find(&self.set, slot, target, LONGEST_CHAIN_SEARCH, &mut self.random, budget)
        else {
            return false;
        };
        chain.iter().for_each(|&(slot, _)| self.set.remove(slot));
        chain.iter().for_each(|&(_, newcomer)| self.set.insert(newcomer, budget));
        self.set.complete(budget);
        true
    }

    /// Swaps a member for a stand-in, if it has one.
    fn replace(&mut self, slot: u32, budget: &mut Budget) {
        let splitter = self.stand_ins.find(&self.set, slot, budget);
        if !self.stand_ins.found.is_empty() {
            let draws = (0..DRAWS).map(|_| self.random.pick(&self.stand_ins.found));
            if let Some(choice) = splitter.or_else(|| draws.min_by_key(|&at| self.set.problem.box_area(at))) {
                self.swap(slot, choice, budget);
            }
        }
    }

    /// Returns the slots of those that it freed.
    fn swap(&mut self, slot: u32, stand_in: Assignment, budget: &mut Budget) -> SmallVec<[u32; 8]> {
        self.set.remove(slot);
        self.set.insert(stand_in, budget);
        self.set.complete(budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Problem;
    use crate::reduce::count_groups;
    use crate::run::Control;
    use crate::testing::{crown, matrix_where, side_by_side};

    /// Returns what it claims, and what its assignments prove when they are counted afresh.
    fn search(problem: &Problem) -> (usize, usize) {
        let (control, incumbent) =
            (Control::endless(), Incumbent::new(Cover::by_lines(problem), Vec::new(), None));
        let mut search =
            BoundSearch::new(IsolatedSet::greedy(problem, &[], &mut control.unlimited()), Random::new(0));
        search.admit_crowns();
        search.run(&incumbent, &mut control.budget(3_000_000));
        let counted =
            count_groups(problem, incumbent.best().counted().groups.into_items(), &mut control.unlimited());
        (incumbent.lower_bound(), counted.unwrap().bound)
    }

    #[test]
    fn each_of_several_crowns_counts_in_full() {
        assert_eq!(search(&Problem::whole(&side_by_side(&[3, 4, 7, 11, 16].map(crown)))), (24, 24));
    }

    #[test]
    fn the_harder_assignment_of_a_small_role_is_a_target_now_and_then() {
        // The first user's second permission is the only one that another user shares, so it has the larger box.
        let problem = Problem::whole(&matrix_where(2, 3, |user, held| (user..user + 2).contains(&held)));
        let control = Control::endless();
        let set = IsolatedSet::greedy(&problem, &[], &mut control.unlimited());
        let mut search = BoundSearch::new(set, Random::new(0));
        search.guide.1.push([Assignment(0), Assignment(1)]);
        let harder = (0..1000).filter(|_| search.target_in(0) == Some(Assignment(1))).count();
        assert!((40..200).contains(&harder), "{harder}");
    }

    #[test]
    fn members_stay_apart_where_roles_with_holes_overlap() {
        for seed in 0..20 {
            let mut random = Random::new(seed);
            let jobs: Vec<_> = (0..150).map(|_| [random.below(8) as u32, random.below(8) as u32]).collect();
            let matrix = matrix_where(150, 70, |user, held| {
                jobs[user as usize].iter().any(|job| (8 * job..8 * job + 11).contains(&held))
                    && random.below(40) > 0
            });
            let (claimed, counted) = search(&Problem::whole(&matrix));
            assert_eq!(claimed, counted, "seed {seed}");
        }
    }
}
