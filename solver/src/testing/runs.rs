//! Running a method on any problem, and stopping it at a chosen poll.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::api::{Monitor, Solution, run_method, watched_by};
use crate::model::Problem;
use crate::run::{Control, Method, Progress, Settings, with_threads};
use crate::schedule::{Job, Solver};

/// Settings without a time limit.
pub(crate) fn settings(method: Method, threads: usize) -> Settings {
    Settings { time_limit: None, threads: NonZeroUsize::new(threads), method, ..Settings::default() }
}

/// The cover that the method of the settings finds, before it is made lean.
pub(crate) fn solve_problem(problem: &Problem, settings: &Settings, monitor: &dyn Monitor) -> Solution {
    solve_with(run_method, problem, settings, monitor)
}

pub(crate) fn solve_with(
    solver: Solver,
    problem: &Problem,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Solution {
    let control = watched_by(monitor).within(settings.time_limit).with_memory(settings.memory_limit);
    with_threads(settings.threads, || Solution::of(problem, solver(problem, &Job::plain(settings, &control))))
}

/// Stops the search at the nth poll, and keeps what it reports.
#[derive(Default)]
pub(crate) struct Watch {
    polls_left: AtomicUsize,
    pub(crate) reports: Mutex<Vec<Progress>>,
}

impl Watch {
    pub(crate) fn stopping_at(poll: usize) -> Self {
        Self { polls_left: poll.into(), ..Self::default() }
    }

    pub(crate) fn control(&self) -> Control<'_> {
        watched_by(self)
    }
}

impl Monitor for Watch {
    fn should_stop(&self) -> bool {
        self.polls_left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_err()
    }

    fn progress(&self, progress: &Progress) {
        self.reports.lock().unwrap().push(*progress);
    }
}
