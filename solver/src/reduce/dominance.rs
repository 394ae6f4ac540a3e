//! The dominance reduction: Algorithm 1 of the paper, after Ene et al.
//!
//! Let Us and Ps be the users and permissions of an assignment's required neighbours. Its dominators are
//! the required (v, q) with Ps ⊆ P(v) and Us ⊆ U(q). An assignment that is left with no neighbour but
//! itself forces a role; it stays required, and becomes a component of its own.

use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};

use super::removals::Removals;
use crate::base::bits::{self, BitTable, Word, vectorised, with_fixed_width};
use crate::bicliques::{Span, Walker};
use crate::model::{Assignment, Problem, User};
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
    /// For each user who shares a permission with the one in view, two bit rows over that one's
    /// permissions: what is allowed, then what is required.
    view: BitTable,
    /// Each user's place in the view, or 0, which is unused.
    slots: Vec<u32>,
    viewed: Vec<User>,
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
            view: BitTable::default(),
            slots: vec![0; problem.allowed().user_count()],
            viewed: Vec::new(),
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
        let (rows, width) = (cells.min(allowed.user_count()) + 1, bits::words_for(held.len()));
        let walks: usize =
            required().map(|at| problem.walk(at)).map(|walk| walk.by_rows.min(walk.by_columns)).sum();
        if walks > 2 * cells + rows * width / 2 && 2 * rows * width <= VIEW_WORDS && self.budget.remains() {
            self.budget.spend(cells + rows * width);
            self.view.reset(2 * rows, held.len());
            vectorised(
                #[inline(always)]
                || with_fixed_width!(width => self.examine_in_view(user, required(), width)),
            );
        } else {
            required().for_each(|assignment| self.examine_alone(assignment));
        }
    }

    #[inline(always)]
    fn examine_in_view(&mut self, user: User, leaders: impl Iterator<Item = Assignment>, width: usize) {
        let (problem, removals) = (self.problem, self.removals);
        let held = problem.allowed().permissions_of(user);
        self.fill_view(user);
        let (view, slots) = (&self.view, &self.slots[..]);
        let mut rows: SmallVec<[Word; 16]> = smallvec![0; 2 * width];
        let (needed, shared) = rows[..2 * width].split_at_mut(width);
        for leader in leaders {
            let holders = problem.allowed().users_of(problem.permission(leader));
            self.budget.spend(2 * holders.len() * width);
            if !self.budget.remains() {
                break;
            }
            needed.fill(0);
            bits::fill_first(shared, held.len());
            for holder in holders {
                let slot = 2 * slots[holder.index()] as usize;
                let (allowed, required) = (view.row(slot, width), view.row(slot + 1, width));
                // A holder who requires nothing here is no neighbour, and narrows nothing.
                let exempt = if bits::is_empty(required) { !0 } else { 0 };
                bits::unite(needed, required);
                shared.iter_mut().zip(allowed).for_each(|(word, allowed)| *word &= allowed | exempt);
            }
            for &holder in holders {
                let slot = 2 * slots[holder.index()] as usize;
                if bits::is_subset(needed, view.row(slot, width)) {
                    let dominators = bits::ones(shared)
                        .filter(|&bit| view.contains(slot + 1, bit))
                        .filter_map(|bit| problem.find(holder, held[bit]))
                        .filter(|&dominator| dominator != leader && removals.is_required(dominator));
                    self.pairs.extend(dominators.map(|dominator| (dominator, leader)));
                }
            }
            self.removed += removals.remove(&mut self.pairs);
        }
        self.viewed.drain(..).for_each(|user| self.slots[user.index()] = 0);
    }

    #[inline(always)]
    fn fill_view(&mut self, user: User) {
        let problem = self.problem;
        for (bit, &permission) in problem.allowed().permissions_of(user).iter().enumerate() {
            for &holder in problem.allowed().users_of(permission) {
                let slot = &mut self.slots[holder.index()];
                if *slot == 0 {
                    self.viewed.push(holder);
                    *slot = self.viewed.len() as u32;
                }
                self.view.insert(2 * *slot as usize, bit);
            }
            for &assignment in problem.column(permission) {
                if self.removals.is_required(assignment) {
                    self.view.insert(2 * self.slots[problem.user(assignment).index()] as usize + 1, bit);
                }
            }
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
