//! The checker of lower bounds: the part that users must trust. docs/proof.md defines what it reads.
//!
//! It shares no code with the search, and uses the solver's `Matrix` only as a container. All arithmetic is in integers
//! that cannot overflow.
//!
//! | file | job |
//! |---|---|
//! | `text` | Lines of words and numbers |
//! | `parts` | Follows each part's tree, and keeps the parts apart |
//! | `graph`, `cover` | The two kinds of node, with their rules |
//! | `compatibility`, `counting`, `clique`, `maximal` | What those rules work out, which certificates need too |

mod bits;
pub(crate) mod clique;
pub(crate) mod compatibility;
pub(crate) mod counting;
mod cover;
mod effort;
mod graph;
mod maximal;
mod parts;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use effort::{Effort, Outcome, Refusal};
pub(crate) use parts::{Input, Proven, check};
