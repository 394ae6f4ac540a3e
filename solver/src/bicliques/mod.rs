//! The maximal bicliques of a problem: the maximal sets of pairwise compatible required assignments.
//!
//! Where everything allowed is required, these are the matrix's maximal bicliques in the usual sense.
//! They are streamed, in memory that does not grow with their number.

mod rules;
mod tree;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::bits::{self, Word};
use crate::control::Control;
use crate::index::{Assignment, Permission, User};
use crate::problem::Problem;
use crate::stealing;
use tree::{Branch, Enumerator, Task};

/// One thread's consumer of bicliques.
pub(crate) trait Visitor: Send {
    /// `Break` ends the enumeration on every thread.
    fn visit(&mut self, found: Found) -> ControlFlow<()>;
}

/// A maximal biclique, spelled out only on request.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    problem: &'a Problem,
    /// Its users, and perhaps some who have no required assignment in it.
    users: &'a [User],
    /// Its permissions are those of `columns` that `bits` picks.
    columns: &'a [Permission],
    bits: &'a [Word],
}

impl Found<'_> {
    /// In rising order.
    pub(crate) fn permissions(&self) -> impl Iterator<Item = Permission> {
        bits::ones(self.bits).map(|bit| self.columns[bit])
    }

    pub(crate) fn users(&self) -> impl Iterator<Item = User> {
        self.users
            .iter()
            .copied()
            .filter(|&user| self.permissions().any(|held| self.problem.find(user, held).is_some()))
    }

    pub(crate) fn assignments(&self) -> impl Iterator<Item = Assignment> {
        self.users
            .iter()
            .flat_map(move |&user| self.permissions().filter_map(move |held| self.problem.find(user, held)))
    }
}

/// What an enumeration leaves.
pub(crate) struct Enumeration<V> {
    pub(crate) visitors: Vec<V>,
    /// False if a visitor or the control stopped it.
    pub(crate) is_complete: bool,
}

/// Shows each maximal biclique once, to one of the visitors that `start` makes.
pub(crate) fn enumerate<V: Visitor>(
    problem: &Problem,
    control: &Control,
    start: impl Fn() -> V + Sync,
) -> Enumeration<V> {
    let allowed = problem.allowed();
    let mut users: Vec<_> = allowed.users().collect();
    users.sort_by_key(|&user| allowed.permissions_of(user).len());
    let mut ranks = vec![0; users.len()];
    users.iter().zip(0..).for_each(|(user, rank)| ranks[user.index()] = rank);
    let halted = AtomicBool::new(false);
    let tasks = users.iter().map(|&user| Task::Root(user)).chain(allowed.permissions().map(Task::Column));
    let enumerators = stealing::run(
        tasks,
        || Enumerator::new(problem, &ranks, control.unlimited(), &halted, start()),
        |enumerator, task, tasks| {
            let flow = match task {
                _ if halted.load(Relaxed) => return,
                Task::Column(permission) => enumerator.visit_column(permission),
                Task::Root(user) => enumerator.explore(Branch::root(problem, user), tasks),
                Task::Branch(branch) => enumerator.explore(*branch, tasks),
            };
            if flow.is_break() {
                halted.store(true, Relaxed);
            }
        },
    );
    let visitors = enumerators.into_iter().map(Enumerator::into_visitor).collect();
    Enumeration { visitors, is_complete: !halted.load(Relaxed) }
}
