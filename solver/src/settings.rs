//! What a caller can ask of the solver.

use std::num::NonZeroUsize;
use std::time::Duration;

/// How to search. Start from [`Settings::default`] and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// When to settle for the best cover so far. `None` runs to a proof. The default is 60 seconds.
    pub time_limit: Option<Duration>,
    /// The number of threads. The default, `None`, uses every core.
    pub threads: Option<NonZeroUsize>,
    /// With one thread, a run that ends by proof depends on the matrix and this seed alone.
    pub seed: u64,
    /// The algorithm.
    pub method: Method,
    /// About the most bytes for the search's own lists and trees, beside those of the matrix. A list that
    /// would pass it gives way to pricing, and a tree that would ends the search. The default is 4 GiB.
    pub memory_limit: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            time_limit: Some(Duration::from_secs(60)),
            threads: None,
            seed: 0,
            method: Method::Auto,
            memory_limit: 4usize.saturating_mul(1 << 30),
        }
    }
}

/// An algorithm for the minimum cover.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Cheap bounds and covers first, then local search and the exact engine in turns.
    #[default]
    Auto,
    /// List the kernel's maximal bicliques, and solve that set cover.
    Enumerate,
    /// Column generation with branching, which never needs the full list of bicliques.
    BranchAndPrice,
}
