//! Stopping, budgets and progress.
//!
//! Effort is shared out in counted steps, each about one simple memory access, so that runs repeat.
//! The clock decides only when the whole search stops.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::checkpoints::Checkpoints;
use crate::monitor::{Monitor, Phase, Progress};
use crate::solution::{Solution, Stop};
use crate::start::Checked;

/// Steps between two polls. Fewer stop sooner; more read the clock less often.
const POLL_INTERVAL: u64 = 100_000;

/// The enumerator recurses once for each user of a biclique. Only the part of a stack that is used costs memory.
const STACK_BYTES: usize = 64 << 20;

/// What all threads of one search share.
pub(crate) struct Control<'a> {
    monitor: &'a dyn Monitor,
    deadline: Option<Instant>,
    stop: OnceLock<Stop>,
    progress: Mutex<Progress>,
    odometer: Option<&'a AtomicU64>,
    starts: &'a [Checked],
    checkpoints: Option<Checkpoints<'a>>,
}

impl<'a> Control<'a> {
    pub(crate) fn new(time_limit: Option<Duration>, monitor: &'a dyn Monitor) -> Self {
        Self {
            monitor,
            deadline: time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            stop: OnceLock::new(),
            progress: Mutex::new(Progress { phase: Phase::Twins, roles: 0, lower_bound: 0 }),
            odometer: None,
            starts: &[],
            checkpoints: Checkpoints::new(monitor),
        }
    }

    /// Has every budget add its steps to `odometer` whenever it polls.
    pub(crate) fn counting(self, odometer: &'a AtomicU64) -> Self {
        Self { odometer: Some(odometer), ..self }
    }

    /// Has the search begin from these starts, which must be for the matrix that its problem allows.
    pub(crate) fn resuming(self, starts: &'a [Checked]) -> Self {
        Self { starts, ..self }
    }

    pub(crate) fn starts(&self) -> &'a [Checked] {
        self.starts
    }

    pub(crate) fn checkpoint_interval(&self) -> Option<Duration> {
        self.monitor.checkpoint_interval()
    }

    /// Runs `work`, and meanwhile gives the monitor what `best` returns, if it wants checkpoints.
    pub(crate) fn with_checkpoints(&self, best: impl Fn() -> Solution + Sync, work: impl FnOnce()) {
        match &self.checkpoints {
            Some(checkpoints) => checkpoints.during(best, work),
            None => work(),
        }
    }

    /// Polls the monitor and the clock. Once true, it stays true.
    pub(crate) fn is_stopped(&self) -> bool {
        if self.stop.get().is_none() {
            if self.monitor.should_stop() {
                self.stop.get_or_init(|| Stop::Interrupted);
            } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                self.stop.get_or_init(|| Stop::TimeLimit);
            }
        }
        self.stop.get().is_some()
    }

    /// Stops the search, unless it has stopped already.
    pub(crate) fn end(&self, reason: Stop) {
        self.stop.get_or_init(|| reason);
    }

    /// Why the search stopped, if it has.
    pub(crate) fn stop(&self) -> Option<Stop> {
        self.stop.get().copied()
    }

    /// Tells the monitor that a phase has begun.
    pub(crate) fn announce(&self, phase: Phase) {
        if lock(&self.progress).phase != phase {
            self.report(phase, |_| ());
        }
    }

    /// Changes the totals, and tells the monitor which phase did.
    pub(crate) fn report(&self, phase: Phase, change: impl FnOnce(&mut Progress)) {
        let mut progress = lock(&self.progress);
        progress.phase = phase;
        change(&mut progress);
        self.monitor.progress(&progress);
    }

    pub(crate) fn budget(&'a self, steps: u64) -> Budget<'a> {
        Budget { control: self, limit: steps, spent: 0, next_poll: 0 }
    }

    /// A budget that ends only with the search.
    pub(crate) fn unlimited(&'a self) -> Budget<'a> {
        self.budget(u64::MAX)
    }
}

/// One thread's allowance of steps.
#[derive(Clone)]
pub(crate) struct Budget<'a> {
    control: &'a Control<'a>,
    limit: u64,
    spent: u64,
    next_poll: u64,
}

impl<'a> Budget<'a> {
    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: usize) {
        self.spent += steps as u64;
    }

    /// Whether steps are left and the search goes on.
    #[inline(always)]
    pub(crate) fn remains(&mut self) -> bool {
        !self.is_stopped() && self.spent < self.limit
    }

    /// Whether the search has stopped: for work that, once begun, may overrun the allowance.
    #[inline(always)]
    pub(crate) fn is_stopped(&mut self) -> bool {
        if self.spent < self.next_poll {
            return self.control.stop().is_some();
        }
        if let Some(odometer) = self.control.odometer {
            odometer.fetch_add(self.spent - self.next_poll.saturating_sub(POLL_INTERVAL), Relaxed);
        }
        self.next_poll = self.spent + POLL_INTERVAL;
        self.control.is_stopped()
    }

    pub(crate) fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    pub(crate) fn control(&self) -> &'a Control<'a> {
        self.control
    }
}

/// Locks a mutex. A thread's panic reaches the caller through rayon, so poisoning adds nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` with so many threads. `None` means the rayon pool that the caller is in, or else every core.
pub(crate) fn with_threads<R: Send>(threads: Option<NonZeroUsize>, work: impl FnOnce() -> R + Send) -> R {
    let builder = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.map_or(0, NonZeroUsize::get))
        .stack_size(STACK_BYTES);
    let wants_pool = threads.is_some() || rayon::current_thread_index().is_none();
    match wants_pool.then(|| builder.build()) {
        Some(Ok(pool)) => pool.install(work),
        // Where the system refuses so many threads, rayon's own pool is the next best.
        _ => rayon::scope(|_| work()),
    }
}
