//! What callers see: the entry points, and the questions and answers in the caller's own indices.

mod bicliques;
mod by_size;
mod call;
mod claims;
mod constraints;
mod explain;
mod flat;
mod given;
mod graphs;
mod inheritance;
#[cfg(feature = "unstable-internals")]
pub mod internals;
mod kernel;
mod limited;
mod method;
mod monitor;
mod solution;
mod solve;
mod start;
mod task;

pub use bicliques::Bicliques;
pub use constraints::{Conflict, Constraints, Objective};
pub use explain::{Explanation, explain};
pub use kernel::{Kernel, reduce};
pub use monitor::Monitor;
pub use solution::{Certificate, Solution};
pub use solve::{resume, solve, solve_constrained};
pub use start::Start;

#[cfg(test)]
pub(crate) use method::run_method;
#[cfg(test)]
pub(crate) use monitor::watched_by;
