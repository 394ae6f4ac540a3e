//! How a caller watches and stops a search.

use std::io::{self, Cursor};
use std::time::Duration;

use super::solution::Solution;
use crate::run::{Control, Progress, Spool, Stop};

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

    /// An empty place for a tree's part of a [proof](crate::Settings::proof), which can grow long. One is dropped as soon
    /// as its tree is given up or outdone. The default is in memory.
    fn spool(&self) -> io::Result<Box<dyn Spool>> {
        Ok(Box::new(Cursor::new(Vec::new())))
    }
}

impl Monitor for () {}

/// A control that stops when the monitor asks, and tells it of progress.
pub(crate) fn watched_by(monitor: &dyn Monitor) -> Control<'_> {
    let control = Control::endless().stopping(Stop::Interrupted, || monitor.should_stop());
    control.reporting_to(|progress| monitor.progress(progress))
}
