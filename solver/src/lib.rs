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
//! | keep existing roles, allow direct grants, or make the whole policy small | [`solve_constrained`], with [`Constraints`] |
//! | find the roles behind messy access, and the grants to question | [`explain()`] |
//! | get a proof of the whole lower bound | [`Settings::proof`], and [`Proof`] |
//! | share one pool of threads among several calls | [`with_threads`] |
//! | watch or stop a search | a [`Monitor`] |
//! | run the dominance reduction alone | [`reduce()`] |
//! | count or stream maximal bicliques | [`Bicliques`] |
//!
//! Vector instructions are chosen at run time. The environment variable `ROLEMIN_CPU` can name a slower
//! tier (`portable` or `avx2`), which changes the speed and never the result.

// The layers, from the top. Each imports only from those below it.
mod api;

mod paper;

mod schedule;

mod shape;

mod exact;
mod search;

mod reduce;

mod bicliques;

mod run;

mod model;

mod base;

#[cfg(test)]
mod testing;

#[cfg(feature = "unstable-internals")]
pub use api::internals;
pub use api::{
    Bicliques, Certificate, Conflict, Constraints, Explanation, Kernel, Monitor, Objective, Solution, Start,
    explain, reduce, resume, solve, solve_constrained,
};
pub use model::{Breach, Group, Matrix, Permission, Role, TooLarge, User};
pub use run::{Method, Milestone, Phase, Progress, Proof, Settings, Spool, Stop, with_threads};
pub use shape::{Action, Lead, Peers};
