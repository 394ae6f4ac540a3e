//! Roles that come and go whole, each as the list of its assignments.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Deref;

use super::coverage::VACANT;
use super::tracked::Tracked;
use crate::model::{Assignment, Problem};

/// It can be read as its [`Tracked`] coverage.
pub(crate) struct ListedRoles {
    coverage: Tracked,
    /// The assignments of the role in each slot. A vacant slot has none.
    slots: Vec<Vec<Assignment>>,
    area: usize,
}

impl Deref for ListedRoles {
    type Target = Tracked;

    #[inline(always)]
    fn deref(&self) -> &Tracked {
        &self.coverage
    }
}

impl ListedRoles {
    /// No roles.
    pub(crate) fn new(problem: &Problem) -> Self {
        Self { coverage: Tracked::new(problem.len()), slots: Vec::new(), area: 0 }
    }

    /// Drops every role. The weights stay.
    pub(crate) fn clear(&mut self) {
        for slot in 0..self.slots.len() {
            self.remove(slot);
        }
        self.slots.clear();
        self.coverage.forget_slots();
    }

    /// The assignments of all roles, each counted as often as it is covered.
    pub(crate) fn area(&self) -> usize {
        self.area
    }

    pub(crate) fn slots(&self) -> &[Vec<Assignment>] {
        &self.slots
    }

    pub(crate) fn roles(&self) -> impl Iterator<Item = &[Assignment]> {
        self.slots.iter().map(Vec::as_slice).filter(|role| !role.is_empty())
    }

    /// Adds 1 to the weight of all that is uncovered.
    pub(crate) fn raise_uncovered(&mut self) {
        self.coverage.raise_uncovered();
    }

    /// Adds a role, and returns its slot.
    pub(crate) fn add(&mut self, role: Vec<Assignment>) -> usize {
        let slot = self.coverage.add(role.iter().copied(), |_, _| ());
        self.area += role.len();
        self.slots.resize(self.slots.len().max(slot + 1), Vec::new());
        self.slots[slot] = role;
        slot
    }

    /// Takes out the role in a slot, if there is one, and returns its assignments.
    pub(crate) fn remove(&mut self, slot: usize) -> Vec<Assignment> {
        let role = std::mem::take(&mut self.slots[slot]);
        if self.losses()[slot] != VACANT {
            self.coverage.remove(slot, role.iter().copied(), |_, _| ());
        }
        self.area -= role.len();
        role
    }

    /// Drops roles until each that is left covers something alone.
    pub(crate) fn drop_spare(&mut self) {
        if self.losses().contains(&0) {
            self.drop_while(|_, loss| loss == 0);
        }
    }

    /// Drops a role of least loss, again and again, while `goes_on` agrees to that loss.
    pub(crate) fn drop_while(&mut self, goes_on: impl Fn(&Self, u64) -> bool) {
        // Losses only rise as roles go, so a stale entry is met early, and put back.
        let slots = (0..self.losses().len()).filter(|&slot| self.losses()[slot] != VACANT);
        let mut queue: BinaryHeap<_> = slots.map(|slot| Reverse((self.losses()[slot], slot))).collect();
        while let Some(Reverse((loss, slot))) = queue.pop() {
            if loss < self.losses()[slot] {
                queue.push(Reverse((self.losses()[slot], slot)));
            } else if goes_on(self, loss) {
                self.remove(slot);
            } else {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::testing::matrix_where;

    #[test]
    fn the_counts_equal_a_recount_after_any_changes() {
        let problem = Problem::whole(&matrix_where(5, 15, |_, _| true));
        let (mut coverage, mut random) = (ListedRoles::new(&problem), Random::new(0));
        for _ in 0..3000 {
            match random.below(20) {
                0 => coverage.clear(),
                1..=3 => coverage.raise_uncovered(),
                4..=10 if coverage.len() > 0 => drop(coverage.remove(random.below(coverage.slots().len()))),
                _ => {
                    _ = coverage
                        .add(problem.assignments().filter(|at| at.0 == 0 || random.below(4) == 0).collect())
                }
            }
            let slots = coverage.slots();
            let covering = |at| Vec::from_iter((0..slots.len()).filter(|&slot| slots[slot].contains(&at)));
            let mut losses: Vec<_> =
                slots.iter().map(|role| if role.is_empty() { VACANT } else { 0 }).collect();
            for at in problem.assignments() {
                let covering = covering(at);
                assert_eq!(coverage.owner(at), (covering.len() == 1).then(|| covering[0]));
                assert_eq!(coverage.uncovered().contains(&at), covering.is_empty());
                assert_eq!(coverage.uncovered_set().contains(at.index()), covering.is_empty());
                if let [owner] = covering[..] {
                    losses[owner] += coverage.weight(at);
                }
            }
            assert_eq!((coverage.losses(), coverage.len()), (&losses[..], coverage.roles().count()));
        }
    }
}
