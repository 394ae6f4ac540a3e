//! How long a list of bicliques may get, and how long it may take. Past these limits the engine prices instead.

use crate::run::{Method, Settings};

/// A list makes the fractional cover quicker to solve only if it has at most so many entries for each assignment.
const USEFUL_ENTRIES: usize = 16;
/// The most entries of a list within a gap.
const GAP_ENTRIES: usize = 20_000_000;
/// The most entries of any list, well within what [`Lists`](crate::base::Lists) can hold.
pub(super) const MOST_ENTRIES: usize = 1 << 30;
/// The bytes of the memory limit for each entry of a list within a gap. Every node of the tree copies that list.
const BYTES_PER_GAP_ENTRY: usize = 128;

/// The steps that the default method risks on a list of all bicliques, and any method on those within a gap.
const ROOT_STEPS: u64 = 4_000_000;
pub(super) const GAP_STEPS: u64 = 2_000_000_000;

#[derive(Clone, Copy)]
pub(crate) struct ListLimits {
    /// The most entries in a list of all maximal bicliques, for each assignment.
    pub(crate) root_entries: usize,
    /// The most steps for making it. `None` tries again at each turn, with all the steps of that turn.
    pub(crate) root_steps: Option<u64>,
    /// The most entries in a list of those that fit a gap.
    pub(crate) gap_entries: usize,
}

impl ListLimits {
    pub(crate) fn of(settings: &Settings) -> Self {
        let (root_entries, root_steps) = match settings.method {
            Method::Auto => (USEFUL_ENTRIES, Some(ROOT_STEPS)),
            Method::BranchAndPrice => (0, None),
            _ => (MOST_ENTRIES, None),
        };
        let gap_entries = (settings.memory_limit / BYTES_PER_GAP_ENTRY).min(GAP_ENTRIES);
        Self { root_entries, root_steps, gap_entries }
    }
}
