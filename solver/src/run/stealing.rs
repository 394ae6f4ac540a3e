//! Work stealing for searches whose tasks make more tasks.
//!
//! Each worker keeps its own tasks on a stack, so that a search stays depth-first, and steals the oldest
//! task of another when it has none. A worker that finds nothing goes back to rayon instead of spinning,
//! and the next new task wakes it again.

use crossbeam::deque::{Injector, Steal, Stealer, Worker};
use crossbeam::queue::ArrayQueue;

/// Runs `work` on the tasks, first to last, and on all that it adds. Each worker gets a state from `start`
/// when it first needs one. Returns those states.
pub(crate) fn run<T: Send, S: Send>(
    tasks: impl IntoIterator<Item = T>,
    start: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, T, &dyn Tasks<T>) + Sync,
) -> Vec<S> {
    let stacks: Vec<_> = (0..rayon::current_num_threads()).map(|_| Worker::new_lifo()).collect();
    let crew = Crew {
        first: Injector::new(),
        stealers: stacks.iter().map(Worker::stealer).collect(),
        idle: ArrayQueue::new(stacks.len()),
        start: &start,
        work: &work,
    };
    tasks.into_iter().for_each(|task| crew.first.push(task));
    stacks.into_iter().for_each(|stack| drop(crew.idle.push((stack, None))));
    rayon::scope(|scope| (0..crew.first.len().min(crew.stealers.len())).for_each(|_| crew.wake(scope)));
    crew.idle.into_iter().filter_map(|(_, state)| state).collect()
}

/// What a running task can do with new ones.
pub(crate) trait Tasks<T> {
    fn add(&self, task: T);

    /// Whether a worker is idle, so that handing it a task would pay.
    fn is_wanted(&self) -> bool;
}

type Work<'a, T, S> = dyn Fn(&mut S, T, &dyn Tasks<T>) + Sync + 'a;

struct Crew<'a, T, S> {
    first: Injector<T>,
    stealers: Vec<Stealer<T>>,
    idle: ArrayQueue<(Worker<T>, Option<S>)>,
    start: &'a (dyn Fn() -> S + Sync),
    work: &'a Work<'a, T, S>,
}

impl<T: Send, S: Send> Crew<'_, T, S> {
    fn wake<'s>(&'s self, scope: &rayon::Scope<'s>) {
        let Some((stack, mut state)) = self.idle.pop() else { return };
        scope.spawn(move |scope| {
            while let Some(task) = stack.pop().or_else(|| self.steal()) {
                (self.work)(
                    state.get_or_insert_with(self.start),
                    task,
                    &Shift { crew: self, stack: &stack, scope },
                );
            }
            drop(self.idle.push((stack, state)));
        });
    }

    fn steal(&self) -> Option<T> {
        let attempt = || self.first.steal().or_else(|| self.stealers.iter().map(Stealer::steal).collect());
        std::iter::repeat_with(attempt).find(|steal| !steal.is_retry()).and_then(Steal::success)
    }
}

struct Shift<'a, 's, 'c, T, S> {
    crew: &'s Crew<'c, T, S>,
    stack: &'a Worker<T>,
    scope: &'a rayon::Scope<'s>,
}

impl<T: Send, S: Send> Tasks<T> for Shift<'_, '_, '_, T, S> {
    fn add(&self, task: T) {
        self.stack.push(task);
        self.crew.wake(self.scope);
    }

    fn is_wanted(&self) -> bool {
        !self.crew.idle.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;

    use super::*;
    use crate::run::threads::with_threads;

    #[test]
    fn every_task_of_a_tree_runs_once() {
        for threads in [1, 2, 7] {
            let mut seen = with_threads(NonZeroUsize::new(threads), || {
                run([1u32], Vec::new, |seen, node, tasks| {
                    seen.push(node);
                    [2 * node, 2 * node + 1]
                        .into_iter()
                        .filter(|&child| child < 5000)
                        .for_each(|child| tasks.add(child));
                })
            })
            .concat();
            seen.sort_unstable();
            assert_eq!(seen, (1..5000).collect::<Vec<_>>());
        }
    }
}
