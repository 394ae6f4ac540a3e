//! The dominators that a parallel sweep has removed.
//!
//! A thread may judge by a stale view, in which too much is required. That hides dominators but never
//! invents one. Removal itself is serial, and needs a leader that is still required, so that two
//! assignments cannot remove each other.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::model::{Assignment, Problem};
use crate::run::lock;

pub(super) struct Removals {
    required: Vec<AtomicBool>,
    /// Each dominator with its leader, oldest first.
    log: Mutex<Vec<(Assignment, Assignment)>>,
}

impl Removals {
    pub(super) fn new(problem: &Problem) -> Self {
        Self {
            required: problem.assignments().map(|_| AtomicBool::new(true)).collect(),
            log: Mutex::new(Vec::with_capacity(problem.len())),
        }
    }

    #[inline(always)]
    pub(super) fn is_required(&self, assignment: Assignment) -> bool {
        self.required[assignment.index()].load(Relaxed)
    }

    /// Drains `(dominator, leader)` pairs, and removes each dominator while both are still required. Returns how many.
    pub(super) fn remove(&self, pairs: &mut Vec<(Assignment, Assignment)>) -> usize {
        if pairs.is_empty() {
            return 0;
        }
        let mut log = lock(&self.log);
        let before = log.len();
        for (dominator, leader) in pairs.drain(..) {
            if dominator != leader && self.is_required(dominator) && self.is_required(leader) {
                self.required[dominator.index()].store(false, Relaxed);
                log.push((dominator, leader));
            }
        }
        log.len() - before
    }

    /// The dominators removed after the first `count`.
    pub(super) fn since(&self, count: usize) -> Vec<Assignment> {
        lock(&self.log)[count..].iter().map(|&(dominator, _)| dominator).collect()
    }

    pub(super) fn into_log(self) -> Vec<(Assignment, Assignment)> {
        std::mem::take(&mut lock(&self.log))
    }
}
