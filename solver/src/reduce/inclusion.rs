//! Dominators that come from one line lying inside another.
//!
//! If everyone who holds p also holds q, then (u, q) dominates (u, p); likewise for two users. This is
//! how rare assignments remove common ones, such as those that everyone holds, before any step that
//! would walk their long columns.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use rayon::prelude::*;

use super::removals::Removals;
use crate::base::Lists;
use crate::model::{Assignment, Permission, Problem, User};
use crate::run::Control;

/// Each side starts with so many steps for each assignment, and goes on past those only with what its finds earn. The
/// dominance sweep finds whatever this leaves.
const FIRST_STEPS: usize = 2;
/// What a removal earns, and each holder of a permission that lies inside another.
const STEPS_PER_REMOVAL: usize = 100;
const STEPS_PER_HOLDER: usize = 24;
/// Small problems get so many steps besides.
const FREE_STEPS: usize = 100_000;
/// The lines of one task.
const CHUNK: usize = 64;
/// Dominators are removed so many at a time, which spares the lock.
const BATCH: usize = 4096;

pub(super) fn sweep(problem: &Problem, removals: &Removals, control: &Control) {
    let larger = larger_permissions(problem, removals, control);
    if !larger.items().is_empty() {
        sweep_rows(problem, &larger, removals, control);
    }
    sweep_users(problem, removals, control);
}

fn first_credit(problem: &Problem) -> AtomicI64 {
    AtomicI64::new((FREE_STEPS + FIRST_STEPS * problem.len()) as i64)
}

/// For each permission, others that all its holders have. The shortest columns go first: they lie inside the most.
///
/// One that nobody requires any more gets none. Otherwise each of a user's own permissions would list the whole row.
fn larger_permissions(problem: &Problem, removals: &Removals, control: &Control) -> Lists<Permission> {
    let (allowed, lookup) = (problem.allowed(), problem.lookup());
    let mut permissions: Vec<_> = allowed.permissions().collect();
    permissions.sort_by_cached_key(|&held| allowed.users_of(held).len());
    let credit = first_credit(problem);
    let find = |permissions: &[Permission]| {
        let (mut pairs, mut larger, mut budget) = (Vec::new(), Vec::new(), control.unlimited());
        for &held in permissions.iter().take_while(|_| credit.load(Relaxed) > 0) {
            let holders = allowed.users_of(held);
            if !holders.iter().filter_map(|&user| problem.find(user, held)).any(|at| removals.is_required(at))
            {
                continue;
            }
            let steps = containing(
                held,
                holders,
                |user| allowed.permissions_of(user),
                |other, user| lookup.allows(user, other),
                &mut larger,
            );
            pairs.extend(larger.iter().map(|&other| (held.index(), other)));
            let earned = if larger.is_empty() { 0 } else { STEPS_PER_HOLDER * holders.len() };
            credit.fetch_add(earned as i64 - steps as i64, Relaxed);
            budget.spend(steps);
            if !budget.remains() {
                break;
            }
        }
        pairs
    };
    let pairs: Vec<_> = permissions.chunks(CHUNK).par_bridge().flat_map_iter(find).collect();
    Lists::grouped(allowed.permission_count(), pairs.into_iter())
}

/// Goes row by row, which finds each dominator beside its leader.
fn sweep_rows(problem: &Problem, larger: &Lists<Permission>, removals: &Removals, control: &Control) {
    let users: Vec<_> = problem.allowed().users().collect();
    let share = users.len().div_ceil(4 * rayon::current_num_threads()).max(CHUNK);
    users.par_chunks(share).for_each(|users| {
        let mut standing: Vec<Option<Assignment>> = vec![None; larger.len()];
        let (mut pairs, mut budget) = (Vec::new(), control.unlimited());
        for &user in users {
            let row = || problem.row(user).zip(problem.required_of(user));
            row().for_each(|(at, held)| standing[held.index()] = removals.is_required(at).then_some(at));
            for (leader, held) in row() {
                if standing[held.index()].is_some() {
                    let dominators =
                        larger[held.index()].iter().filter_map(|other| standing[other.index()].take());
                    pairs.extend(dominators.map(|dominator| (dominator, leader)));
                    budget.spend(4 + larger[held.index()].len());
                }
            }
            row().for_each(|(_, held)| standing[held.index()] = None);
            if pairs.len() > BATCH {
                removals.remove(&mut pairs);
            }
            if !budget.remains() {
                break;
            }
        }
        removals.remove(&mut pairs);
    });
}

/// The shortest rows go first.
fn sweep_users(problem: &Problem, removals: &Removals, control: &Control) {
    let (allowed, lookup) = (problem.allowed(), problem.lookup());
    let mut users: Vec<_> = allowed.users().collect();
    users.sort_by_cached_key(|&user| allowed.permissions_of(user).len());
    let credit = first_credit(problem);
    let scratch = || (Vec::new(), Vec::new(), control.unlimited());
    users.chunks(CHUNK).par_bridge().for_each_init(scratch, |(larger, pairs, budget), users| {
        for &user in users {
            let required = || problem.row(user).filter(|&at| removals.is_required(at));
            if credit.load(Relaxed) < 0 || !budget.remains() || required().next().is_none() {
                continue;
            }
            let held = allowed.permissions_of(user);
            let mut steps = containing(
                user,
                held,
                |held| allowed.users_of(held),
                |other, held| lookup.has_holder(held, other),
                larger,
            );
            for leader in required().take_while(|_| !larger.is_empty()) {
                let dominators =
                    larger.iter().filter_map(|&other: &User| problem.find(other, problem.permission(leader)));
                pairs.extend(dominators.filter(|&at| removals.is_required(at)).map(|at| (at, leader)));
                steps += larger.len();
            }
            let earned = STEPS_PER_REMOVAL * removals.remove(pairs);
            budget.spend(steps);
            credit.fetch_add(earned as i64 - steps as i64, Relaxed);
        }
    });
}

/// Fills `larger` with the other lines that meet all of a line's crossings. Returns the steps taken.
fn containing<'a, Line: Copy + PartialEq + 'a, Crossing: Copy + PartialEq>(
    line: Line,
    crossings: &[Crossing],
    lines_through: impl Fn(Crossing) -> &'a [Line],
    meets: impl Fn(Line, Crossing) -> bool,
    larger: &mut Vec<Line>,
) -> usize {
    larger.clear();
    let Some(rarest) = crossings.iter().copied().min_by_key(|&crossing| lines_through(crossing).len()) else {
        return 0;
    };
    larger.extend(lines_through(rarest).iter().filter(|&&other| other != line));
    let mut steps = larger.len();
    for &crossing in crossings.iter().filter(|&&crossing| crossing != rarest) {
        if larger.is_empty() {
            break;
        }
        steps += larger.len();
        // Without a branch on each answer, the look-ups wait for memory side by side.
        let mut count = 0;
        for place in 0..larger.len() {
            larger[count] = larger[place];
            count += usize::from(meets(larger[place], crossing));
        }
        larger.truncate(count);
    }
    steps
}
