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
//! | `compatibility`, `counting`, `weighing`, `clique`, `maximal` | What those rules work out, which certificates need too |

mod bits;
mod clique;
mod compatibility;
pub(crate) mod counting;
mod cover;
mod effort;
mod graph;
mod maximal;
mod parts;
mod sets;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod weighing;

pub(crate) use effort::{Effort, Refusal};
pub(crate) use parts::{Input, Proven, check};
