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
    /// About the most bytes for all of the search's own lists and trees, beside those of the matrix. A list that
    /// would pass it gives way to pricing, and a tree that would is given up. The default is 4 GiB.
    pub memory_limit: usize,
    /// Split the distinct users into so many pieces, solve each by the method, and merge. The default is 1.
    pub pieces: NonZeroUsize,
    /// [`Method::LargeBicliques`] adopts roles while a component of the kernel has more maximal bicliques than
    /// this. The default is 3 million.
    pub max_bicliques: u64,
    /// The fewest assignments that a role must newly grant for that method to adopt it. The default is 200.
    pub large_size: usize,
    /// Whether the solution is to have a [`Proof`](crate::Proof). The search takes the same steps either way.
    pub proof: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            time_limit: Some(Duration::from_secs(60)),
            threads: None,
            seed: 0,
            method: Method::Auto,
            memory_limit: 4usize.saturating_mul(1 << 30),
            pieces: NonZeroUsize::MIN,
            max_bicliques: 3_000_000,
            large_size: 200,
            proof: false,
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
    /// Binary search on the number of roles, colouring the kernel's assignments with each.
    Decision,
    /// The greedy heuristic of Ene et al., with their lattice post-processing.
    Greedy,
    /// A heuristic: adopt large bicliques until [`Method::Enumerate`] can finish.
    LargeBicliques,
}
