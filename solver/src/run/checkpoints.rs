//! Hands on the best result so far, from a thread beside the search.
//!
//! That thread only reads, so the search takes the same steps with checkpoints as without.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError::Timeout};
use std::thread;
use std::time::{Duration, Instant};

use super::threads::{lock, with_threads};

/// The wait after a checkpoint is at least so many times what it took: time for the search, against work lost.
const PATIENCE: u32 = 20;

/// Where the checkpoints of a search go, and when the next is due.
pub(crate) struct Checkpoints<'a, T> {
    keep: &'a (dyn Fn(T) + Sync),
    /// The least time before the first and between two; `None` for no checkpoints.
    interval: Option<Duration>,
    /// When the present wait began, and its length.
    wait: Mutex<(Instant, Duration)>,
}

impl<'a, T> Checkpoints<'a, T> {
    pub(crate) fn new(interval: Option<Duration>, keep: &'a (dyn Fn(T) + Sync)) -> Self {
        Self { keep, interval, wait: Mutex::new((Instant::now(), interval.unwrap_or_default())) }
    }

    pub(crate) fn interval(&self) -> Option<Duration> {
        self.interval
    }

    /// Runs `work`, and meanwhile passes on what `best` returns whenever a checkpoint is due.
    pub(crate) fn during(&self, best: impl Fn() -> T + Sync, work: impl FnOnce()) {
        let Some(interval) = self.interval else { return work() };
        let (working, ended) = mpsc::channel::<()>();
        thread::scope(|scope| {
            let best = &best;
            // Where the system has no thread to spare, the search goes on without checkpoints.
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                while ended.recv_timeout(self.time_left()) == Err(Timeout) {
                    let started = Instant::now();
                    with_threads(Some(NonZeroUsize::MIN), || (self.keep)(best()));
                    *lock(&self.wait) = (Instant::now(), interval.max(PATIENCE * started.elapsed()));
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
