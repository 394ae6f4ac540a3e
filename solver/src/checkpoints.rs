//! Hands the monitor the best solution so far, from a thread beside the search.
//!
//! That thread only reads, so the search takes the same steps with checkpoints as without.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError::Timeout};
use std::thread;
use std::time::{Duration, Instant};

use crate::control::{lock, with_threads};
use crate::monitor::Monitor;
use crate::solution::Solution;

/// The wait after a checkpoint is at least so many times what it took: time for the search, against work lost.
const PATIENCE: u32 = 20;

/// When the next checkpoint of a search is due.
pub(crate) struct Checkpoints<'a> {
    monitor: &'a dyn Monitor,
    interval: Duration,
    /// When the present wait began, and its length.
    wait: Mutex<(Instant, Duration)>,
}

impl<'a> Checkpoints<'a> {
    /// `None` if the monitor wants none.
    pub(crate) fn new(monitor: &'a dyn Monitor) -> Option<Self> {
        let interval = monitor.checkpoint_interval()?;
        Some(Self { monitor, interval, wait: Mutex::new((Instant::now(), interval)) })
    }

    /// Runs `work`, and meanwhile passes on what `best` returns whenever a checkpoint is due.
    pub(crate) fn during(&self, best: impl Fn() -> Solution + Sync, work: impl FnOnce()) {
        let (working, ended) = mpsc::channel::<()>();
        thread::scope(|scope| {
            let best = &best;
            // Where the system has no thread to spare, the search goes on without checkpoints.
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                while ended.recv_timeout(self.time_left()) == Err(Timeout) {
                    let started = Instant::now();
                    with_threads(Some(NonZeroUsize::MIN), || self.monitor.checkpoint(best()));
                    *lock(&self.wait) = (Instant::now(), self.interval.max(PATIENCE * started.elapsed()));
                }
            });
            // Dropped at the end of this closure, also in a panic, which ends the thread.
            let _working = working;
            work();
        });
    }

    fn time_left(&self) -> Duration {
        let (since, length) = *lock(&self.wait);
        length.saturating_sub(since.elapsed())
    }
}
