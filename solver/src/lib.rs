//! Minimum biclique cover: the fewest roles that grant exactly an access matrix, with a proof that no
//! fewer will do. It needs no LP, ILP or SAT library.
//!
//! Indices go in, and a cover and a certificate come out. The library reads no files and prints nothing.
//!
//! ```
//! use rolemin_solver::{Matrix, Permission, Settings, User, solve};
//!
//! // Three users each hold two of three permissions.
//! let pairs = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)];
//! let matrix = Matrix::from_pairs(&pairs.map(|(u, p)| (User(u), Permission(p))))?;
//! let solution = solve(&matrix, &Settings::default(), &());
//! assert_eq!(solution.roles.len(), 3);
//! assert!(solution.is_optimal());
//! assert_eq!(solution.certificate.bound, 3);
//! # Ok::<(), rolemin_solver::TooLarge>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | find the fewest roles | [`solve()`], with [`Settings`] |
//! | keep existing roles, or allow direct grants | [`solve_constrained`], with [`Constraints`] |
//! | watch or stop a search | a [`Monitor`] |
//! | run the dominance reduction alone | [`reduce()`] |
//! | count or stream maximal bicliques | [`Bicliques`] |
//!
//! Vector instructions are chosen at run time. The environment variable `ROLEMIN_CPU` can name a slower
//! tier (`portable` or `avx2`), which changes the speed and never the result.

mod bicliques;
mod bits;
mod bound;
mod boxes;
mod certificate;
mod checkpoints;
mod control;
mod cover;
mod draft;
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
mod methods;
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
pub use solution::{Certificate, Milestone, Role, Solution, Stop};
pub use start::Start;
