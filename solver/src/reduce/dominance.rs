//! The dominance reduction: Algorithm 1 of the paper, after Ene et al.
//!
//! Let Us and Ps be the users and permissions of an assignment's required neighbours. Its dominators are
//! the required (v, q) with Ps ⊆ P(v) and Us ⊆ U(q). An assignment that is left with no neighbour but
//! itself forces a role; it stays required, and becomes a component of its own.

use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::removals::Removals;
use super::user_view::UserView;
use crate::bicliques::{Span, Walker};
use crate::model::{Assignment, Problem};
use crate::run::{Budget, Control, lock};

/// The most words in one user's dense view (32 MiB). Past that, each box is walked on its own.
const VIEW_WORDS: usize = 1 << 22;

/// The steps that each removal earns for a sweep that must pay its way. It is about what the searches then save.
const STEPS_PER_REMOVAL: i64 = 3_000;

/// Examines every assignment, and then those whose neighbours went, while they are few. It takes its steps from
/// `credit`, and ends once that is overdrawn. Returns whether no dominator is left.
pub(super) fn sweep(problem: &Problem, removals: &Removals, credit: &AtomicI64, control: &Control) -> bool {
    let is_overdrawn = || credit.load(Relaxed) < 0;
    let mut pending: Vec<_> = problem.assignments().collect();
    let (mut removed, mut queued) = (0, FixedBitSet::with_capacity(problem.len()));
    let mut walker = Walker::new(problem);
    let examiners: Vec<_> = (0..rayon::current_num_threads()).map(|_| Mutex::new(None)).collect();
    while !pending.is_empty() {
        let mut rows: Vec<_> =
            pending.chunk_by(|&left, &right| problem.user(left) == problem.user(right)).collect();
        // Users who hold little have small boxes, and remove the most.
        rows.sort_by_key(|row| problem.allowed().permissions_of(problem.user(row[0])).len());
        rows.into_iter().take_while(|_| !is_overdrawn()).par_bridge().for_each(|row| {
            let mut examiner = lock(&examiners[rayon::current_thread_index().unwrap_or(0)]);
            let examiner = examiner.get_or_insert_with(|| Examiner::new(problem, removals, control));
            let before = examiner.budget.spent();
            examiner.examine(row);
            let earned = STEPS_PER_REMOVAL * std::mem::take(&mut examiner.removed) as i64;
            credit.fetch_add(earned - (examiner.budget.spent() - before) as i64, Relaxed);
        });
        let fresh = removals.since(removed);
        removed += fresh.len();
        // Walking the boxes of the removed costs more than a new sweep unless they are this few.
        if fresh.len() > 8 + problem.len() / 64 || is_overdrawn() || control.is_stopped() {
            return false;
        }
        pending.clear();
        let mut budget = control.unlimited();
        for dominator in fresh {
            if !budget.remains() {
                return false;
            }
            let neighbours = walker.neighbours(dominator, &mut budget).iter();
            pending.extend(neighbours.filter(|&&at| removals.is_required(at) && !queued.put(at.index())));
        }
        pending.iter().for_each(|assignment| queued.remove(assignment.index()));
        pending.sort_unstable();
    }
    true
}

/// One thread's search for dominators.
struct Examiner<'a> {
    problem: &'a Problem,
    removals: &'a Removals,
    budget: Budget<'a>,
    walker: Walker<'a>,
    view: UserView<'a>,
    pairs: Vec<(Assignment, Assignment)>,
    /// Its removals that have earned no steps yet.
    removed: usize,
}

impl<'a> Examiner<'a> {
    fn new(problem: &'a Problem, removals: &'a Removals, control: &'a Control<'a>) -> Self {
        Self {
            problem,
            removals,
            budget: control.unlimited(),
            walker: Walker::new(problem),
            view: UserView::new(problem, removals),
            pairs: Vec::new(),
            removed: 0,
        }
    }

    /// Removes the dominators of some assignments of one user, by the cheaper of two routes.
    fn examine(&mut self, row: &[Assignment]) {
        let (problem, removals) = (self.problem, self.removals);
        let required = || row.iter().copied().filter(|&assignment| removals.is_required(assignment));
        let (allowed, user) = (problem.allowed(), problem.user(row[0]));
        let held = allowed.permissions_of(user);
        let cells: usize = held.iter().map(|&permission| allowed.users_of(permission).len()).sum();
        let (rows, width) = (cells.min(allowed.user_count()) + 1, UserView::width_for(held.len()));
        let walks: usize =
            required().map(|at| problem.walk(at)).map(|walk| walk.by_rows.min(walk.by_columns)).sum();
        if walks > 2 * cells + rows * width / 2 && 2 * rows * width <= VIEW_WORDS && self.budget.remains() {
            self.budget.spend(cells + rows * width);
            self.removed += self.view.examine(user, row, rows, &mut self.budget);
        } else {
            required().for_each(|assignment| self.examine_alone(assignment));
        }
    }

    fn examine_alone(&mut self, leader: Assignment) {
        if !self.budget.remains() {
            return;
        }
        let (problem, lookup) = (self.problem, self.problem.lookup());
        let neighbours = self.walker.neighbours(leader, &mut self.budget).iter().copied();
        let neighbours: Vec<_> = neighbours.filter(|&at| self.removals.is_required(at)).collect();
        let mut span = Span::default();
        self.walker.span(&neighbours, &mut span);
        let Span { users, permissions } = &span;
        let mut full_users = users.clone();
        full_users.retain(|&user| permissions.iter().all(|&held| lookup.allows(user, held)));
        full_users.sort_unstable();
        let mut full_permissions = permissions.clone();
        full_permissions.retain(|&held| users.iter().all(|&user| lookup.allows(user, held)));
        full_permissions.sort_unstable();
        let dominators = neighbours.into_iter().filter(|&neighbour| {
            let (user, held) = problem.pair(neighbour);
            full_users.binary_search(&user).is_ok() && full_permissions.binary_search(&held).is_ok()
        });
        self.pairs.extend(dominators.map(|dominator| (dominator, leader)));
        self.removed += self.removals.remove(&mut self.pairs);
    }
}
