//! Minimum biclique cover: the fewest roles that grant exactly an access matrix, with a proof.

mod bicliques;
mod bits;
mod bound;
mod boxes;
mod certificate;
mod checkpoints;
mod control;
mod cover;
mod exact;
mod frame;
mod heuristics;
mod incumbent;
mod index;
#[cfg(feature = "unstable-internals")]
pub mod internals;
mod kernel;
mod listing;
mod lists;
mod matrix;
mod monitor;
#[cfg(test)]
mod oracle;
mod plan;
mod problem;
mod random;
mod reduce;
mod settings;
mod shape;
mod solution;
mod solve;
mod start;
mod stealing;
mod subproblem;
mod union_find;

pub use index::{Permission, User};
pub use kernel::{Kernel, reduce};
pub use listing::Bicliques;
pub use matrix::{Matrix, TooLarge};
pub use monitor::{Monitor, Phase, Progress};
pub use plan::{Conflict, Constraints, resume, solve, solve_constrained};
pub use settings::{Method, Settings};
pub use solution::{Certificate, Role, Solution, Stop};
pub use start::Start;
