//! Running the exact search as one step of a longer plan.
//!
//! Where direct grants are certain, an exact cover is only a starting point and its bound only a remark, so
//! the search gets a share of the time and ends when it stalls.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::Run;
use crate::control::Control;
use crate::monitor::{Monitor, Progress};
use crate::shape::Scope;
use crate::solution::Solution;

/// The steps that a search may go without a gain, and further ones for each assignment: a tighter bound
/// against a later answer. Beyond that, it may go as many as it took to make the last gain.
const PATIENCE: u64 = 200_000_000;
const PATIENCE_PER_ASSIGNMENT: u64 = 2_000;
/// A search whose cover will not be the answer gets one part in so many of the time limit.
const TIME_SHARES: u32 = 3;

/// Covers the scope. `given` roles are added to the progress. A cover of up to `useful` roles would answer the
/// caller's question. `keep` gets the checkpoints.
pub(super) fn exact_cover(
    scope: Scope,
    given: usize,
    useful: usize,
    run: &Run,
    keep: &(dyn Fn(Solution) + Sync),
) -> Solution {
    let settings = run.settings;
    let relay = Relay {
        run,
        keep,
        given,
        useful,
        started: Instant::now(),
        share: settings.time_limit.map(|limit| limit / TIME_SHARES),
        roles: AtomicUsize::new(0),
        lower_bound: AtomicUsize::new(0),
        patience: PATIENCE + PATIENCE_PER_ASSIGNMENT * scope.required.assignment_count() as u64,
        steps: AtomicU64::new(0),
        gained_at: AtomicU64::new(0),
    };
    let control = Control::new(None, &relay).counting(&relay.steps).resuming(run.starts);
    crate::methods::run(&scope.problem(), settings, &control)
}

struct Relay<'a> {
    run: &'a Run<'a>,
    keep: &'a (dyn Fn(Solution) + Sync),
    given: usize,
    useful: usize,
    started: Instant,
    share: Option<Duration>,
    roles: AtomicUsize,
    lower_bound: AtomicUsize,
    patience: u64,
    steps: AtomicU64,
    /// The steps after which a bound last moved.
    gained_at: AtomicU64,
}

impl Monitor for Relay<'_> {
    fn should_stop(&self) -> bool {
        let has_stalled = self.steps.load(Relaxed) > self.patience + 2 * self.gained_at.load(Relaxed);
        let is_late = || self.share.is_some_and(|share| self.started.elapsed() >= share);
        self.run.control.is_stopped()
            || self.lower_bound.load(Relaxed) > self.useful && has_stalled
            || self.roles.load(Relaxed) > self.useful && is_late()
    }

    fn progress(&self, &Progress { phase, roles, lower_bound }: &Progress) {
        let before = (self.roles.swap(roles, Relaxed), self.lower_bound.swap(lower_bound, Relaxed));
        if before != (roles, lower_bound) {
            self.gained_at.store(self.steps.load(Relaxed), Relaxed);
        }
        self.run.control.report(phase, |progress| {
            (progress.roles, progress.lower_bound) = (self.given + roles, self.given + lower_bound);
        });
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        self.run.monitor.checkpoint_interval()
    }

    fn checkpoint(&self, cover: Solution) {
        (self.keep)(cover);
    }
}
