//! The threads of a search.

use std::num::NonZeroUsize;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

/// The enumerator recurses once for each user of a biclique. Only the part of a stack that is used costs memory.
const STACK_BYTES: usize = 64 << 20;

/// Locks a mutex. A thread's panic reaches the caller through rayon, so poisoning adds nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` with so many threads. `None` means the rayon pool that the caller is in, or else every core.
///
/// Their stacks are large enough for any search, so the calls of the solver within `work` can share them.
pub fn with_threads<R: Send>(threads: Option<NonZeroUsize>, work: impl FnOnce() -> R + Send) -> R {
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

/// Runs `work` in a pool of one thread, for which the caller waits idly. Small searches are quickest unshared.
pub(crate) fn on_lone_thread(work: impl Fn() + Sync) {
    let alone = || with_threads(Some(NonZeroUsize::MIN), &work);
    thread::scope(|scope| {
        // A thread of rayon's would take up other tasks while it waits for another pool.
        if rayon::current_num_threads() == 1 || thread::Builder::new().spawn_scoped(scope, alone).is_err() {
            work();
        }
    });
}
