//! Connects the solver to the signals, the progress line and the output file, and checks what it finds.

use std::io;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, ensure};
use rolemin_solver::{Monitor, Progress, Solution, Spool};

use super::checker::{Lateness, TimedChecker};
use crate::output::Output;
use crate::policy::Policy;
use crate::progress::{Activity, Meter};
use crate::shaping::Request;
use crate::terminal;
use crate::verify::Verdict;
use crate::wording::{count, number};

/// The least time before the policy so far is saved, and between two saves: work lost to a kill, against writes.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(10);
/// A save of a very large policy takes a thread from the search for seconds. So the least time grows with the input.
const INTERVAL_PER_ASSIGNMENT: Duration = Duration::from_micros(1);

fn least_interval(assignments: usize) -> Duration {
    CHECKPOINT_INTERVAL.max(INTERVAL_PER_ASSIGNMENT.mul_f64(assignments as f64))
}

pub(crate) struct Observer<'a> {
    pub(crate) request: &'a Request<'a>,
    pub(crate) checker: &'a TimedChecker<'a>,
    pub(crate) meter: &'a Meter,
    /// Where the policy goes. Only a regular file gets checkpoints, since nothing else can be replaced.
    pub(crate) output: Option<&'a Output>,
    /// Where the proof goes. Its trees wait in nameless files beside it.
    pub(crate) proof: Option<&'a Output>,
}

impl Observer<'_> {
    /// Verifies a mined policy, and its certificate if there is time.
    pub(crate) fn check(&self, policy: &Policy<'_>) -> Result<Verdict> {
        let verdict = self.checker.check(policy, &Lateness::default());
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
        self.checker.signals.should_stop()
    }

    fn progress(&self, progress: &Progress) {
        self.meter.show(Activity::Search(*progress));
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        let assignments = self.checker.access.matrix.assignment_count();
        matches!(self.output, Some(Output::File { .. })).then(|| least_interval(assignments))
    }

    fn spool(&self) -> io::Result<Box<dyn Spool>> {
        let folder = self.proof.and_then(Output::folder).map_or_else(std::env::temp_dir, Path::to_owned);
        Ok(Box::new(tempfile::tempfile_in(folder)?))
    }

    fn checkpoint(&self, solution: Solution) {
        if let Err(error) = self.request.policy(solution).and_then(|policy| self.save(&policy)) {
            terminal::warn(format_args!(
                "the policy so far was not saved, and the search goes on: {error:#}"
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saves_are_ten_seconds_apart_or_one_for_each_million_assignments() {
        let seconds = [0, 6_000_000, 60_000_000].map(|assignments| least_interval(assignments).as_secs());
        assert_eq!(seconds, [10, 10, 60]);
    }
}
