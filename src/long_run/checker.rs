//! Checks the policies of one run of `mine`, within its time limit.

use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use rolemin_solver::Monitor;

use crate::access::Access;
use crate::policy::Policy;
use crate::signals::Signals;
use crate::verify::{self, KnownCertificates, Verdict};

/// How long the checks of certificates may run past the time limit or a signal: a rechecked bound, against a
/// prompt exit. The check of the access is never cut short.
const GRACE: Duration = Duration::from_secs(1);

pub(crate) struct TimedChecker<'a> {
    pub(crate) access: &'a Access,
    pub(crate) signals: &'a Signals,
    pub(crate) threads: Option<NonZeroUsize>,
    pub(crate) memory: usize,
    pub(crate) deadline: Option<Instant>,
    pub(crate) known: KnownCertificates,
}

/// When a check first found the run to be late. Checks that share one share the [`GRACE`].
#[derive(Default)]
pub(super) struct Lateness(OnceLock<Instant>);

impl TimedChecker<'_> {
    /// Verifies a policy, and its certificate if there is time.
    pub(super) fn check(&self, policy: &Policy<'_>, lateness: &Lateness) -> Verdict {
        self.in_time(lateness, |settings| verify::check(self.access, policy, settings))
    }

    /// Runs a check with settings that give it up once the run is late.
    pub(super) fn in_time<R>(
        &self,
        lateness: &Lateness,
        check: impl FnOnce(&verify::Settings<'_>) -> R,
    ) -> R {
        let is_late =
            || self.signals.should_stop() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let give_up = || is_late() && lateness.0.get_or_init(Instant::now).elapsed() > GRACE;
        let (threads, known) = (self.threads, Some(&self.known));
        check(&verify::Settings {
            threads,
            memory: self.memory,
            give_up: &give_up,
            known,
            ..Default::default()
        })
    }
}
