//! How a caller watches and stops a search.

use std::time::Duration;

use super::solution::Solution;
use crate::run::{Control, Progress, Stop};

/// Receives progress, and can stop the search. Its methods are called from any thread. `()` does neither.
pub trait Monitor: Sync {
    /// Polled often, so keep it cheap. After the first `true`, the search returns its best so far.
    fn should_stop(&self) -> bool {
        false
    }

    /// Called when a phase begins or a bound moves.
    fn progress(&self, _progress: &Progress) {}

    /// The least time before the first [checkpoint](Self::checkpoint), and between two. `None` asks for none.
    fn checkpoint_interval(&self) -> Option<Duration> {
        None
    }

    /// Gets the best solution so far, while the search goes on. Each is within the constraints, and improves on
    /// the one before. Its `stop` says only whether it is proven. Where making and taking one is slow, they come
    /// less often.
    fn checkpoint(&self, _solution: Solution) {}
}

impl Monitor for () {}

/// A control that stops when the monitor asks, and tells it of progress.
pub(crate) fn watched_by(monitor: &dyn Monitor) -> Control<'_> {
    let control = Control::endless().stopping(Stop::Interrupted, || monitor.should_stop());
    control.reporting_to(|progress| monitor.progress(progress))
}
