//! Tells when a search has gone too long without a gain.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use crate::model::Problem;

/// The steps that a search may go without a gain, and further ones for each assignment: a smaller gap against a
/// later answer. Beyond that, it may go as many as it took to make the last gain.
const PATIENCE: u64 = 200_000_000;
const PATIENCE_PER_ASSIGNMENT: u64 = 2_000;

pub(crate) struct Stall {
    patience: u64,
    steps: AtomicU64,
    /// The gap between the bounds when it last changed, and the steps until then.
    gap: AtomicUsize,
    gained_at: AtomicU64,
}

impl Stall {
    pub(crate) fn new(problem: &Problem) -> Self {
        let patience = PATIENCE + PATIENCE_PER_ASSIGNMENT * problem.len() as u64;
        Self { patience, steps: 0.into(), gap: 0.into(), gained_at: 0.into() }
    }

    pub(crate) fn note_steps(&self, steps: u64) {
        self.steps.fetch_add(steps, Relaxed);
    }

    pub(crate) fn note_gap(&self, gap: usize) {
        if self.gap.swap(gap, Relaxed) != gap {
            self.gained_at.store(self.steps.load(Relaxed), Relaxed);
        }
    }

    pub(crate) fn has_stalled(&self) -> bool {
        self.steps.load(Relaxed) > self.patience + 2 * self.gained_at.load(Relaxed)
    }
}
