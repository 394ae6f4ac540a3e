//! Lean roles, constraints and stops, on cases whose answer is known and against brute force.

mod cases;
mod check;
mod exhaustive;
mod explain;
mod long_runs;
mod properties;
mod ruled_check;
mod ruled_exhaustive;
mod rules;
mod size;
mod stops;
