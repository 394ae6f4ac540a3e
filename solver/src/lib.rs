//! Minimum biclique cover: the fewest roles that grant exactly an access matrix, with a proof.

mod index;
mod lists;
mod matrix;
mod monitor;
mod settings;
mod solution;
mod solve;

pub use index::{Permission, User};
pub use matrix::{Matrix, TooLarge};
pub use monitor::{Monitor, Phase, Progress};
pub use settings::{Method, Settings};
pub use solution::{Certificate, Role, Solution, Stop};
pub use solve::solve;
