//! One call of the solver, and the steps that any question may need: an exact cover, and lean roles.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::method::run_method;
use super::monitor::{Monitor, watched_by};
use super::solution::Solution;
use crate::model::{Problem, Role};
use crate::run::{Checkpoints, Control, Phase, Settings, Stall, Stop, lock};
use crate::schedule::{Job, SoundStart};
use crate::shape::lean;

/// Enough to make the roles of all but the largest inputs lean after the time limit.
const OVERTIME: Duration = Duration::from_millis(500);
/// A search whose cover will not be the answer gets one part in so many of the time limit.
const TIME_SHARES: u32 = 3;

pub(super) struct Call<'a> {
    pub(super) settings: &'a Settings,
    pub(super) starts: &'a [SoundStart],
    pub(super) checkpoint_interval: Option<Duration>,
    /// Ends the searches.
    pub(super) control: Control<'a>,
    /// Ends the cutting of links. It may outlast the time limit by [`OVERTIME`].
    pub(super) finish: Control<'a>,
}

impl<'a> Call<'a> {
    pub(super) fn new(
        settings: &'a Settings,
        time_limit: Option<Duration>,
        monitor: &'a dyn Monitor,
    ) -> Self {
        let control = watched_by(monitor).within(time_limit).with_memory(settings.memory_limit);
        Self {
            settings,
            starts: &[],
            checkpoint_interval: monitor.checkpoint_interval(),
            control: if settings.proof { control.proving(|| monitor.spool()) } else { control },
            finish: watched_by(monitor).within(time_limit.map(|limit| limit.saturating_add(OVERTIME))),
        }
    }

    /// The same call with its time up and nobody watching: it makes of a cover what a time limit would.
    pub(super) fn out_of_time(&self) -> Self {
        Self { starts: self.starts, ..Self::new(self.settings, Some(Duration::ZERO), &()) }
    }

    /// The same call with one part in so many of the time that is left.
    pub(super) fn share(&'a self, shares: u32) -> Self {
        self.part(1, shares)
    }

    /// The same call with so many parts, in so many, of the time that is left.
    pub(super) fn part(&'a self, parts: u32, whole: u32) -> Self {
        Self { control: self.control.share(parts, whole), finish: self.finish.inner(), ..*self }
    }

    /// Covers the problem exactly. `given` roles are added to the progress, and `keep` gets the checkpoints.
    ///
    /// A cover of up to `useful` roles would answer the caller's question. Any other is only a starting point, and
    /// its bound only a remark, so then the search gets a share of the time, and ends when it stalls.
    pub(super) fn exact_cover(
        &self,
        problem: &Problem,
        given: usize,
        useful: usize,
        keep: &(dyn Fn(Solution) + Sync),
    ) -> Solution {
        let (roles, lower_bound, stall) = (AtomicUsize::new(0), AtomicUsize::new(0), Stall::new(problem));
        let (started, share) = (Instant::now(), self.settings.time_limit.map(|limit| limit / TIME_SHARES));
        let is_late = || share.is_some_and(|share| started.elapsed() >= share);
        let proven = self.starts.iter().map(|start| start.proven_for(problem)).max().unwrap_or(0);
        let control = (self.control.inner().counting_towards(&stall))
            .stopping(Stop::Finished, || (1..=proven).contains(&roles.load(Relaxed)))
            .stopping(Stop::Finished, || lower_bound.load(Relaxed) > useful && stall.has_stalled())
            .stopping(Stop::Finished, || roles.load(Relaxed) > useful && is_late())
            .reporting_to(|inner| {
                roles.store(inner.roles, Relaxed);
                lower_bound.store(inner.lower_bound, Relaxed);
                stall.note_gap(inner.roles.saturating_sub(inner.lower_bound));
                self.control.report(inner.phase, |outer| {
                    (outer.roles, outer.lower_bound) = (given + inner.roles, given + inner.lower_bound);
                });
            });
        let keep = |outcome| keep(Solution::of(problem, outcome));
        let checkpoints = Checkpoints::new(self.checkpoint_interval, &keep);
        let job = Job { settings: self.settings, control: &control, starts: self.starts, checkpoints };
        Solution::of(problem, run_method(problem, &job))
    }

    /// Runs a local search that tells its roles now and then. They go to the progress, beside `given` ones, and at the
    /// checkpoints to `keep`.
    pub(super) fn watch(
        &self,
        phase: Phase,
        given: usize,
        keep: &(dyn Fn(Vec<Role>) + Sync),
        search: impl FnOnce(&dyn Fn(&[Role])) -> Vec<Role>,
    ) -> Vec<Role> {
        let (latest, mut found) = (Mutex::new(None), Vec::new());
        let tell = |roles: &[Role]| {
            self.control.report(phase, |progress| progress.roles = given + roles.len());
            *lock(&latest) = self.checkpoint_interval.map(|_| roles.to_vec());
        };
        self.control.announce(phase);
        Checkpoints::new(self.checkpoint_interval, &|roles: Option<_>| roles.into_iter().for_each(keep))
            .during(|| lock(&latest).take(), || found = search(&tell));
        found
    }

    /// Makes an exact cover lean, which can even save a role of one that is not the minimum.
    pub(super) fn lean(&self, problem: &Problem, mut cover: Solution) -> Solution {
        self.control.announce(Phase::Links);
        lean(problem, &mut cover.roles, &self.finish);
        if cover.roles.len() == cover.lower_bound {
            cover.stop = Stop::Proven;
        }
        cover
    }
}
