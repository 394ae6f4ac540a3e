//! Shares an enumeration out among the threads.

use std::ops::ControlFlow::{self, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::partial::PartialTree;
use super::shift::{Shift, Task, Tree};
use super::visitor::{SomePermissions, Visitor};
use super::whole::WholeTree;
use crate::base::bits::{Tier, with_vectors};
use crate::model::{Permission, Problem, User};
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
    if problem.is_whole() {
        with_vectors!(Tier::chosen(), vectors => {
            walk(problem, &users, budget, || (WholeTree::new(problem, &ranks, vectors), start()))
        })
    } else {
        walk(problem, &users, budget, || (PartialTree::new(problem, &ranks), start()))
    }
}

fn walk<T: Tree, V: Visitor>(
    problem: &Problem,
    roots: &[User],
    budget: &mut Budget,
    start: impl Fn() -> (T, V) + Sync,
) -> Enumeration<V> {
    let (halted, share) = (AtomicBool::new(false), budget.control().budget(budget.left()));
    let tasks =
        roots.iter().map(|&user| Task::Root(user)).chain(problem.allowed().permissions().map(Task::Column));
    let workers = stealing::run(
        tasks,
        || (start(), share.clone()),
        |((tree, visitor), budget), task, tasks| {
            let shift = &mut Shift { problem, budget, halted: &halted, visitor, tasks };
            let flow = match task {
                _ if halted.load(Relaxed) => return,
                Task::Column(permission) => visit_column(permission, shift),
                Task::Root(user) => tree.walk_root(user, shift),
                Task::Branch(branch) => tree.walk(*branch, shift),
            };
            if flow.is_break() {
                halted.store(true, Relaxed);
            }
        },
    );
    workers.iter().for_each(|(_, spent)| budget.spend(spent.spent() as usize));
    let visitors = workers.into_iter().map(|((_, visitor), _)| visitor).collect();
    Enumeration { visitors, is_complete: !halted.load(Relaxed) }
}

/// Visits the biclique that has only this permission, if it is maximal.
fn visit_column<Branch>(permission: Permission, shift: &mut Shift<Branch>) -> ControlFlow<()> {
    let (problem, lookup) = (shift.problem, shift.problem.lookup());
    let users = problem.requirers_of(permission);
    let shared = lookup.shared_by(users);
    let extends = |&other: &Permission| {
        other != permission && problem.requirers_of(other).iter().any(|&user| lookup.allows(user, permission))
    };
    shift.proceed(10 * users.len() + shared.len())?;
    if users.is_empty() || shared.iter().any(extends) {
        return Continue(());
    }
    shift.visit(&|| users.into(), SomePermissions { columns: &[permission], bits: &[1] })
}
