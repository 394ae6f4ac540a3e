//! Plain passes over long slices, on several threads.
//!
//! The threads are the system's own. One of rayon's would take up other tasks while it waits, which may need the very
//! table that it is making.

use std::sync::Mutex;
use std::thread;

/// One of rayon's tasks is worth so many items of a plain pass.
pub(crate) const ITEMS_PER_TASK: usize = 1 << 16;
/// A thread is worth starting for so many items.
const ITEMS_PER_THREAD: usize = 50_000;
/// More threads than this would only wait for memory.
const MOST_THREADS: usize = 8;

/// The number of stretches to cut so many items into.
pub(crate) fn stretches_for(items: usize) -> usize {
    if items < 2 * ITEMS_PER_THREAD {
        1
    } else {
        rayon::current_num_threads().min(MOST_THREADS).min(items / ITEMS_PER_THREAD)
    }
}

/// Does each job, side by side. The caller takes those for which the system has no thread.
pub(crate) fn side_by_side<Job: Send>(jobs: Vec<Job>, work: impl Fn(Job) + Sync) {
    let (count, jobs) = (jobs.len(), Mutex::new(jobs));
    let next = || jobs.lock().ok()?.pop();
    let work_off = || std::iter::from_fn(next).for_each(&work);
    thread::scope(|scope| {
        (1..count).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work_off)));
        work_off();
    });
}
