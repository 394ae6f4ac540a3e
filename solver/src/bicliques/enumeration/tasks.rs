//! Shares an enumeration out among the threads.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::tree::{Enumerator, Task};
use super::visitor::Visitor;
use crate::model::Problem;
use crate::run::{Budget, stealing};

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
