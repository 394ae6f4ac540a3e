//! Connects the solver to the signals, the progress line and the output file, and checks what it finds.

use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use rolemin_solver::{Monitor, Progress, Solution};

use crate::output::Output;
use crate::policy::Policy;
use crate::progress::{Activity, Meter};
use crate::shaping::Request;
use crate::signals::Signals;
use crate::terminal;
use crate::verify::{self, Verdict};
use crate::wording::{count, number};

/// How long the certificate's check may run past the time limit or a signal: a rechecked bound,
/// against a prompt exit. The check of the access is never cut short.
const CHECK_GRACE: Duration = Duration::from_secs(1);
/// The least time before the policy so far is saved, and between two saves: work lost to a kill, against writes.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(10);

pub(crate) struct Observer<'a> {
    pub(crate) request: &'a Request<'a>,
    pub(crate) signals: &'a Signals,
    pub(crate) meter: &'a Meter,
    /// Where the policy goes. Only a regular file gets checkpoints, since nothing else can be replaced.
    pub(crate) output: Option<&'a Output>,
    pub(crate) threads: Option<NonZeroUsize>,
    pub(crate) deadline: Option<Instant>,
    /// Whether the solver is still checking its starts. A signal waits for that, because the result may replace
    /// a start's file, and must not lack its certificate.
    pub(crate) checks_starts: AtomicBool,
}

impl Observer<'_> {
    /// Verifies a mined policy, and its certificate if there is time.
    pub(crate) fn check(&self, policy: &Policy<'_>) -> Result<Verdict> {
        let is_late =
            || self.signals.should_stop() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let late_since = OnceLock::new();
        let give_up = || is_late() && late_since.get_or_init(Instant::now).elapsed() > CHECK_GRACE;
        let settings = verify::Settings { threads: self.threads, give_up: &give_up, ..Default::default() };
        let verdict = verify::check(&self.request.reading.access, policy, &settings);
        ensure!(
            verdict.faults.is_empty(),
            "the mined policy failed its check, and was not written. This is a bug in rolemin; please report it.\n{}",
            verdict.faults.join("\n")
        );
        Ok(verdict)
    }

    fn save(&self, policy: &Policy<'_>) -> Result<()> {
        // A check is given up only when the run is ending, with a policy of its own to save.
        if let (Some(_), Some(output)) = (self.check(policy)?.certified, self.output) {
            output.write(|out| policy.write(out))?;
            let (roles, bound) = (count(policy.roles.len(), "role"), number(policy.lower_bound));
            terminal::note(format_args!(
                "Saved the best policy so far: {roles}, and a lower bound of {bound}."
            ));
        }
        Ok(())
    }
}

impl Monitor for Observer<'_> {
    fn should_stop(&self) -> bool {
        self.signals.should_stop() && !self.checks_starts.load(Relaxed)
    }

    fn progress(&self, progress: &Progress) {
        self.checks_starts.store(false, Relaxed);
        self.meter.show(Activity::Search(*progress));
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        matches!(self.output, Some(Output::File { .. })).then_some(CHECKPOINT_INTERVAL)
    }

    fn checkpoint(&self, solution: Solution) {
        if let Err(error) = self.save(&self.request.policy(solution)) {
            terminal::warn(format_args!(
                "the policy so far was not saved, and the search goes on: {error:#}"
            ));
        }
    }
}
