//! Dominators that come from one line lying inside another.
//!
//! If everyone who holds p also holds q, then (u, q) dominates (u, p); likewise for two users. This is
//! how rare assignments remove common ones, such as those that everyone holds, before any step that
//! would walk their long columns.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::removals::Removals;
use crate::model::{Assignment, Permission, Problem, User};
use crate::run::Control;

/// Steps allowed on each side for each assignment. The dominance sweep finds whatever this leaves.
const EFFORT: usize = 24;

/// The lines of one direction of the matrix. `across` indexes the other direction.
trait Direction: Sync {
    fn lines(&self) -> usize;
    /// The lines of the other side that a line meets in an allowed assignment.
    fn crossings(&self, line: u32) -> impl ExactSizeIterator<Item = u32>;
    /// The lines of this side that meet one of the other.
    fn lines_through(&self, across: u32) -> impl ExactSizeIterator<Item = u32>;
    fn allows(&self, line: u32, across: u32) -> bool;
    /// A line's required assignments, each with its crossing.
    fn required(&self, line: u32) -> impl Iterator<Item = (Assignment, u32)>;
    fn find(&self, line: u32, across: u32) -> Option<Assignment>;
}

struct ByUser<'a>(&'a Problem);
struct ByPermission<'a>(&'a Problem);

impl Direction for ByUser<'_> {
    fn lines(&self) -> usize {
        self.0.allowed().user_count()
    }
    fn crossings(&self, line: u32) -> impl ExactSizeIterator<Item = u32> {
        self.0.allowed().permissions_of(User(line)).iter().map(|permission| permission.0)
    }
    fn lines_through(&self, across: u32) -> impl ExactSizeIterator<Item = u32> {
        self.0.allowed().users_of(Permission(across)).iter().map(|user| user.0)
    }
    fn allows(&self, line: u32, across: u32) -> bool {
        self.0.lookup().allows(User(line), Permission(across))
    }
    fn required(&self, line: u32) -> impl Iterator<Item = (Assignment, u32)> {
        self.0.row(User(line)).map(|assignment| (assignment, self.0.permission(assignment).0))
    }
    fn find(&self, line: u32, across: u32) -> Option<Assignment> {
        self.0.find(User(line), Permission(across))
    }
}

impl Direction for ByPermission<'_> {
    fn lines(&self) -> usize {
        self.0.allowed().permission_count()
    }
    fn crossings(&self, line: u32) -> impl ExactSizeIterator<Item = u32> {
        self.0.allowed().users_of(Permission(line)).iter().map(|user| user.0)
    }
    fn lines_through(&self, across: u32) -> impl ExactSizeIterator<Item = u32> {
        self.0.allowed().permissions_of(User(across)).iter().map(|permission| permission.0)
    }
    fn allows(&self, line: u32, across: u32) -> bool {
        ByUser(self.0).allows(across, line)
    }
    fn required(&self, line: u32) -> impl Iterator<Item = (Assignment, u32)> {
        self.0.column(Permission(line)).iter().map(|&assignment| (assignment, self.0.user(assignment).0))
    }
    fn find(&self, line: u32, across: u32) -> Option<Assignment> {
        ByUser(self.0).find(across, line)
    }
}

pub(super) fn sweep(problem: &Problem, removals: &Removals, control: &Control) {
    sweep_side(&ByPermission(problem), EFFORT * problem.len(), removals, control);
    sweep_side(&ByUser(problem), EFFORT * problem.len(), removals, control);
}

/// Takes the shortest lines first: they lie inside the most others.
fn sweep_side(side: &impl Direction, limit: usize, removals: &Removals, control: &Control) {
    let mut lines: Vec<_> = (0..side.lines() as u32).collect();
    lines.sort_by_cached_key(|&line| side.crossings(line).len());
    let spent = AtomicUsize::new(0);
    let scratch = || (Vec::new(), Vec::new(), control.unlimited());
    lines.chunks(64).par_bridge().for_each_init(scratch, |(larger, pairs, budget), lines| {
        for &line in lines {
            let required = || side.required(line).filter(|&(assignment, _)| removals.is_required(assignment));
            if spent.load(Relaxed) > limit || !budget.remains() || required().next().is_none() {
                continue;
            }
            let mut steps = find_larger(side, line, larger);
            for (leader, across) in required().take_while(|_| !larger.is_empty()) {
                let dominators = larger.iter().filter_map(|&other| side.find(other, across));
                pairs.extend(dominators.filter(|&at| removals.is_required(at)).map(|at| (at, leader)));
                steps += larger.len();
            }
            removals.remove(pairs);
            budget.spend(steps);
            spent.fetch_add(steps, Relaxed);
        }
    });
}

/// Fills `larger` with the other lines that contain a line. Returns the steps taken.
fn find_larger(side: &impl Direction, line: u32, larger: &mut Vec<u32>) -> usize {
    larger.clear();
    let rarest = side.crossings(line).min_by_key(|&across| side.lines_through(across).len());
    larger.extend(
        rarest.into_iter().flat_map(|across| side.lines_through(across)).filter(|&other| other != line),
    );
    let mut steps = 0;
    for across in side.crossings(line).filter(|&across| Some(across) != rarest) {
        if larger.is_empty() {
            break;
        }
        steps += larger.len();
        larger.retain(|&other| side.allows(other, across));
    }
    steps
}
