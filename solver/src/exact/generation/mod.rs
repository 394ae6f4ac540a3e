//! Column generation: the fractional cover of a problem, and the weights that certify its bound.
//!
//! The master is solved inexactly, on the columns known so far. Its duals become a bound only after
//! they are rounded to integers and lowered until exact pricing finds no biclique over the capacity.

mod columns;
mod round;
mod state;

pub(super) use state::{Aim, Generation};
