//! Local search for a larger isolated set.
//!
//! A member's stand-ins are the assignments that conflict with it alone. Swapping one in keeps the size,
//! and gains a member if it frees another assignment.

use super::isolated::IsolatedSet;
use crate::boxes::Span;
use crate::control::Budget;
use crate::incumbent::Incumbent;
use crate::index::Assignment;
use crate::monitor::Phase;
use crate::random::Random;

pub(crate) struct BoundSearch<'a> {
    set: IsolatedSet<'a>,
    random: Random,
    best: usize,
    stand_ins: Vec<Assignment>,
    span: Span,
}

impl<'a> BoundSearch<'a> {
    pub(crate) fn new(set: IsolatedSet<'a>, random: Random) -> Self {
        Self { best: set.len(), set, random, stand_ins: Vec::new(), span: Span::default() }
    }

    pub(crate) fn set(&self) -> &IsolatedSet<'a> {
        &self.set
    }

    /// Splits every member that stands in the way of two incompatible assignments, and of nothing else.
    pub(crate) fn split_all(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let mut slot = 0;
        while slot < self.set.slots().len() && incumbent.is_open() && budget.remains() {
            self.find_stand_ins(slot as u32, budget);
            match self.splitter(budget) {
                Some(splitter) => self.swap(slot as u32, splitter, budget),
                None => slot += 1,
            }
        }
        self.publish(incumbent);
    }

    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let force: usize = 100.0 as usize;
        while incumbent.is_open() && budget.remains() {
            if self.set.len() >= self.best && self.random.below(force) == 0 {
                self.force(budget);
            } else {
                let slot = self.random.below(self.set.slots().len()) as u32;
                self.wander(slot, budget);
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

    fn find_stand_ins(&mut self, slot: u32, budget: &mut Budget) {
        self.stand_ins.clear();
        budget.spend(20);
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

    fn wander(&mut self, slot: u32, budget: &mut Budget) {
        self.find_stand_ins(slot, budget);
        if self.stand_ins.is_empty() {
            return;
        }
        let choice = self.splitter(budget).or_else(|| {
            let draws = (0..3).map(|_| self.random.pick(&self.stand_ins));
            draws.min_by_key(|&stand_in| self.set.problem.box_area(stand_in))
        });
        if let Some(choice) = choice {
            self.swap(slot, choice, budget);
        }
    }

    fn swap(&mut self, slot: u32, stand_in: Assignment, budget: &mut Budget) {
        self.set.insert(stand_in, budget);
        self.set.remove(slot);
        self.set.complete(budget);
    }

    /// Forces in an assignment that has two conflicts.
    fn force(&mut self, budget: &mut Budget) {
        let (problem, lookup) = (self.set.problem, self.set.problem.lookup());
        budget.spend(50);
        let mut draws = (0..50).map(|_| Assignment(self.random.below(problem.len()) as u32));
        let Some(intruder) = draws.find(|&assignment| self.set.conflicts(assignment).count == 2) else {
            return;
        };
        budget.spend(self.set.slots().len());
        let conflicts = |member: &super::isolated::Member| lookup.compatible(member.assignment, intruder);
        let Some(first) = self.set.slots().iter().position(|slot| slot.as_ref().is_some_and(conflicts))
        else {
            return;
        };
        let second = self.set.conflicts(intruder).slots ^ first as u32;
        self.set.remove(first as u32);
        self.swap(second, intruder, budget);
    }
}
