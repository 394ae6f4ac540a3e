//! Whose role each removed assignment joins.

use std::sync::Arc;

use super::twins::Twins;
use crate::base::Lists;
use crate::model::{Assignment, Permission, Problem};
use crate::run::Control;

/// For each assignment of a problem its leader, or itself while it is required. A clone keeps the state of its moment.
#[derive(Clone)]
pub(crate) struct Leaders(Arc<Vec<Assignment>>);

impl Leaders {
    /// Later twins follow the first, and within a row each permission leads those that are `larger`, if there are such
    /// lists. No row depends on another, so this is one pass on all threads. Once stopped, it merges only twins.
    pub(super) fn by_rows(
        problem: &Problem,
        twins: &Twins,
        larger: Option<&Lists<Permission>>,
        control: &Control,
    ) -> Self {
        let scratch = || (vec![0; problem.allowed().permission_count()], control.unlimited());
        Self(Arc::new(problem.map_rows(scratch, |(places, budget), user, leaders| {
            let first = twins.first_user(user);
            leaders.iter_mut().zip(problem.row(first)).for_each(|(leader, at)| *leader = at);
            if let Some(&start) = leaders.first().filter(|_| first == user) {
                let mut row = Row { permissions: problem.required_of(user), start, leaders, places };
                row.merge_twins(twins);
                if let Some(larger) = larger.filter(|_| budget.remains()) {
                    budget.spend(row.remove_larger(larger));
                }
            }
        })))
    }

    #[inline]
    pub(super) fn is_required(&self, assignment: Assignment) -> bool {
        self.0[assignment.index()] == assignment
    }

    /// Notes removals as `(dominator, leader)`, latest first. A leader goes only after those that it leads, so each can
    /// pass on its own leader, and the chains stay short.
    pub(super) fn note(&mut self, removals: impl Iterator<Item = (Assignment, Assignment)>) {
        let leaders = Arc::make_mut(&mut self.0);
        removals.for_each(|(dominator, leader)| leaders[dominator.index()] = leaders[leader.index()]);
    }

    /// The still required assignment whose role an assignment joins.
    ///
    /// Following leaders is sound: when a dominator was removed, it was compatible with every required
    /// neighbour of its leader, and the leader's role is made of those and of dominators removed later.
    #[inline]
    pub(crate) fn representative(&self, mut assignment: Assignment) -> Assignment {
        while !self.is_required(assignment) {
            assignment = self.0[assignment.index()];
        }
        assignment
    }
}

/// One user's required assignments, which all start as their own leaders.
struct Row<'a> {
    permissions: &'a [Permission],
    start: Assignment,
    leaders: &'a mut [Assignment],
    /// The place of each permission in this row, if it is the first of its twins. The others are from earlier rows.
    places: &'a mut [u32],
}

impl Row<'_> {
    fn merge_twins(&mut self, twins: &Twins) {
        for (place, &held) in self.permissions.iter().enumerate() {
            // The first twin is noted again for each later one, which spares a branch.
            let first = twins.first_permission(held);
            let known = &mut self.places[first.index()];
            *known = if first == held { place as u32 } else { *known };
            self.leaders[place] = Assignment(self.start.0 + *known);
        }
    }

    /// Returns the steps taken.
    fn remove_larger(&mut self, larger: &Lists<Permission>) -> usize {
        let mut steps = 4 * self.permissions.len();
        for (place, held) in self.permissions.iter().enumerate() {
            if self.leader_of(place) == place {
                steps += larger[held.index()].len();
                for other in &larger[held.index()] {
                    let beside = self.places[other.index()] as usize;
                    if self.permissions.get(beside) == Some(other) && self.leader_of(beside) == beside {
                        self.leaders[beside] = self.leaders[place];
                    }
                }
            }
        }
        // A leader is removed only by a later one. So this leaves no long chain.
        for place in (0..self.permissions.len()).rev() {
            self.leaders[place] = self.leaders[self.leader_of(place)];
        }
        steps
    }

    #[inline]
    fn leader_of(&self, place: usize) -> usize {
        (self.leaders[place].0 - self.start.0) as usize
    }
}
