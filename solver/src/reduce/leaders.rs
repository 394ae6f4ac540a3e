//! Whose role each removed assignment joins.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::twins::{Kind, Twins};
use crate::base::{ITEMS_PER_TASK, Lists};
use crate::model::{Assignment, Cover, Matrix, Problem};
use crate::run::Control;

/// A bit that no assignment's number has. It marks a role that has taken the place of a leader.
const IS_ROLE: u32 = Matrix::LIMIT.next_power_of_two() as u32;

/// For each assignment of a problem its leader, or itself while it is required. A clone keeps the state of its moment.
#[derive(Clone, Default)]
pub(crate) struct Leaders(Arc<Vec<Assignment>>);

impl Leaders {
    /// Later twins follow the first, and within a row each permission leads those that are `larger`, if there are such
    /// lists. No row depends on another, so this is one pass on all threads. Once stopped, it merges only twins.
    pub(super) fn by_rows(
        problem: &Problem,
        twins: &Twins,
        larger: Option<&Lists<Kind>>,
        control: &Control,
    ) -> Self {
        let scratch = || (Vec::new(), vec![0; problem.allowed().permission_count()], control.unlimited());
        Self(Arc::new(problem.map_rows(scratch, |(kinds, places, budget), user, leaders| {
            let first = twins.first_user(user);
            leaders.iter_mut().zip(problem.row(first)).for_each(|(leader, at)| *leader = at);
            if let Some(&start) = leaders.first().filter(|_| first == user) {
                kinds.clear();
                kinds.extend(problem.required_of(user).iter().map(|&held| twins.kind(held)));
                let mut row = Row { kinds, start, leaders, places };
                row.merge_twins();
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

    /// The cover in which each assignment has the role of its representative. Those are `labelled` with all the numbers
    /// below `roles`. The cover takes over the memory, unless there is a clone.
    pub(crate) fn into_cover(self, roles: usize, labelled: &[(Assignment, u32)]) -> Cover {
        let entries: Vec<_> =
            Arc::unwrap_or_clone(self.0).into_iter().map(|at| AtomicU32::new(at.0)).collect();
        labelled.iter().for_each(|&(at, role)| entries[at.index()].store(IS_ROLE | role, Relaxed));
        entries.par_iter().with_min_len(ITEMS_PER_TASK).for_each(|own| {
            let mut entry = own.load(Relaxed);
            while entry & IS_ROLE == 0 {
                let next = entries[entry as usize].load(Relaxed);
                assert!(next != entry, "a required assignment has no role");
                entry = next;
            }
            own.store(entry, Relaxed);
        });
        Cover::from_roles(entries.into_iter().map(|entry| entry.into_inner() & !IS_ROLE).collect(), roles)
    }
}

/// One user's required assignments, which all start as their own leaders.
struct Row<'a> {
    kinds: &'a [Kind],
    start: Assignment,
    leaders: &'a mut [Assignment],
    /// The first place of each kind that is in this row. The others are from earlier rows.
    places: &'a mut [u32],
}

impl Row<'_> {
    fn merge_twins(&mut self) {
        for (place, kind) in self.kinds.iter().enumerate().rev() {
            self.places[kind.index()] = place as u32;
        }
        for (leader, kind) in self.leaders.iter_mut().zip(self.kinds) {
            *leader = Assignment(self.start.0 + self.places[kind.index()]);
        }
    }

    /// Returns the steps taken.
    fn remove_larger(&mut self, larger: &Lists<Kind>) -> usize {
        let mut steps = 4 * self.kinds.len();
        for (place, kind) in self.kinds.iter().enumerate() {
            if self.leader_of(place) == place {
                steps += larger[kind.index()].len();
                for other in &larger[kind.index()] {
                    let beside = self.places[other.index()] as usize;
                    if self.kinds.get(beside) == Some(other) && self.leader_of(beside) == beside {
                        self.leaders[beside] = self.leaders[place];
                    }
                }
            }
        }
        // A leader is removed only by a later one. So this leaves no long chain.
        for place in (0..self.kinds.len()).rev() {
            self.leaders[place] = self.leaders[self.leader_of(place)];
        }
        steps
    }

    #[inline]
    fn leader_of(&self, place: usize) -> usize {
        (self.leaders[place].0 - self.start.0) as usize
    }
}
