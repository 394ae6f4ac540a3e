//! The maximal bicliques of a problem: the maximal sets of pairwise compatible required assignments.
//!
//! Where everything allowed is required, these are the matrix's maximal bicliques in the usual sense.
//! They are streamed, in memory that does not grow with their number.

mod branch;
mod rules;
#[cfg(test)]
mod tests;
mod tree;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::bits::{self, Word};
use crate::control::Budget;
use crate::index::{Assignment, Permission, User};
use crate::problem::Problem;
use crate::stealing;
use tree::{Enumerator, Task};

/// One thread's consumer of bicliques.
pub(crate) trait Visitor: Send {
    /// `Break` ends the enumeration on every thread.
    fn visit(&mut self, found: Found) -> ControlFlow<()>;

    /// Whether any biclique below a node could be of interest. Each lies within the users and permissions given.
    fn wants(&mut self, _users: &mut dyn Iterator<Item = User>, _permissions: Picked) -> bool {
        true
    }
}

/// Some permissions of a view.
#[derive(Clone, Copy)]
pub(crate) struct Picked<'a> {
    columns: &'a [Permission],
    bits: &'a [Word],
}

impl Picked<'_> {
    /// In rising order.
    pub(crate) fn iter(self) -> impl Iterator<Item = Permission> {
        bits::ones(self.bits).map(move |bit| self.columns[bit])
    }
}

/// A maximal biclique, spelled out only on request.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    problem: &'a Problem,
    /// Its users, and perhaps some who have no required assignment in it.
    users: &'a [User],
    pub(crate) permissions: Picked<'a>,
}

impl Found<'_> {
    pub(crate) fn users(self) -> impl Iterator<Item = User> {
        let is_in =
            move |&user: &User| self.permissions.iter().any(|held| self.problem.find(user, held).is_some());
        self.users.iter().copied().filter(is_in)
    }

    pub(crate) fn assignments(self) -> impl Iterator<Item = Assignment> {
        self.users.iter().flat_map(move |&user| {
            self.permissions.iter().filter_map(move |held| self.problem.find(user, held))
        })
    }
}

/// What an enumeration leaves.
pub(crate) struct Enumeration<V> {
    pub(crate) visitors: Vec<V>,
    /// False if a visitor stopped it, or a thread used up the budget.
    pub(crate) is_complete: bool,
}

/// Shows each maximal biclique once, to one of the visitors that `start` makes.
pub(crate) fn enumerate<V: Visitor>(
    problem: &Problem,
    budget: &mut Budget,
    start: impl Fn() -> V + Sync,
) -> Enumeration<V> {
    let allowed = problem.allowed();
    let mut users: Vec<_> = allowed.users().collect();
    users.sort_by_key(|&user| allowed.permissions_of(user).len());
    let mut ranks = vec![0; users.len()];
    users.iter().zip(0..).for_each(|(user, rank)| ranks[user.index()] = rank);
    let halted = AtomicBool::new(false);
    let share = budget.control().budget(budget.left());
    let tasks = users.iter().map(|&user| Task::Root(user)).chain(allowed.permissions().map(Task::Column));
    let workers = stealing::run(
        tasks,
        || (Enumerator::new(problem, &ranks, share.clone(), &halted), start()),
        |(enumerator, visitor), task, tasks| {
            if !halted.load(Relaxed) && enumerator.perform(task, visitor, tasks).is_break() {
                halted.store(true, Relaxed);
            }
        },
    );
    workers.iter().for_each(|(enumerator, _)| budget.spend(enumerator.spent()));
    let visitors = workers.into_iter().map(|(_, visitor)| visitor).collect();
    Enumeration { visitors, is_complete: !halted.load(Relaxed) }
}
