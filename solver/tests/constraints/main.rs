//! Lean roles, constraints and stops, on cases whose answer is known and against brute force.

mod cases;
mod check;
mod exhaustive;
mod explain;
mod long_runs;
mod properties;
mod size;
mod stops;
