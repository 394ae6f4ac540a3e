//! Counting maximal bicliques, up to a threshold.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::tasks::enumerate;
use super::visitor::{MaximalBiclique, Visitor};
use crate::model::Problem;
use crate::run::Control;

/// Threads add up their counts after so many each: less contention, against a later stop.
const BATCH: u64 = 1024;

/// The number of a problem's maximal bicliques; `None` if it is above `most`, or if the search stops.
pub(crate) fn count_bicliques(problem: &Problem, most: u64, control: &Control) -> Option<u64> {
    let shared = AtomicU64::new(0);
    let counted =
        enumerate(problem, &mut control.unlimited(), || Counter { count: 0, shared: &shared, most });
    let count = counted.visitors.iter().map(|counter| counter.count).sum();
    (counted.is_complete && count <= most).then_some(count)
}

struct Counter<'a> {
    count: u64,
    /// What all threads have counted, in whole batches.
    shared: &'a AtomicU64,
    most: u64,
}

impl Visitor for Counter<'_> {
    fn visit(&mut self, _: MaximalBiclique) -> ControlFlow<()> {
        self.count += 1;
        let is_over =
            self.count.is_multiple_of(BATCH) && self.shared.fetch_add(BATCH, Relaxed) + BATCH > self.most;
        if is_over { Break(()) } else { Continue(()) }
    }
}
