//! The paper's other methods, each under its own name, built from the solver's own parts.
//!
//! The heuristics among them find a cover by the paper's rule alone. Their bound comes apart from it, and
//! holds for the whole problem, so they claim a minimum only where that bound meets their cover.

mod bound;
mod colouring;
mod decision;
mod greedy;
mod large;
mod largest;
mod lattice;
mod nested;
mod pieces;
#[cfg(test)]
mod tests;

pub(crate) use decision::by_decision;
pub(crate) use greedy::by_greedy;
pub(crate) use large::large_bicliques;
pub(crate) use pieces::in_pieces;
