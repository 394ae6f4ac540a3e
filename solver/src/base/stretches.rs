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

/// The first write to a page of memory has the system clear it. From so many bytes on, that is worth sharing.
const PAGE_BYTES: usize = 4096;
const SHARED_BYTES: usize = 1 << 23;

/// The number of stretches to cut so many items into.
pub(crate) fn stretches_for(items: usize) -> usize {
    if items < 2 * ITEMS_PER_THREAD {
        1
    } else {
        rayon::current_num_threads().min(MOST_THREADS).min(items / ITEMS_PER_THREAD)
    }
}

/// So many default items.
pub(crate) fn blank<T: Copy + Default + Send>(count: usize) -> Vec<T> {
    let mut items = Vec::with_capacity(count);
    if count * size_of::<T>() >= SHARED_BYTES {
        let stretches = items.spare_capacity_mut().chunks_mut(count.div_ceil(stretches_for(count)));
        side_by_side(stretches.collect(), |stretch| {
            for item in stretch.iter_mut().step_by(PAGE_BYTES.div_ceil(size_of::<T>())) {
                item.write(T::default());
            }
        });
    }
    items.resize(count, T::default());
    items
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_blank_has_only_defaults_whether_threads_share_it_or_not() {
        for count in [0, 5, SHARED_BYTES / 2 + 1] {
            assert!(blank::<Option<u8>>(count) == vec![None; count], "{count} items");
        }
    }
}
