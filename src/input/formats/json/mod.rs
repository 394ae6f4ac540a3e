//! JSON and JSON Lines. A path such as `users.username` is a column, and arrays repeat their row.
//!
//! A `sample` gives an `outline` of the paths, from which come `pairings` and `proposals`. Then all `tokens`
//! stream through `flatten`, which keeps only what the chosen `paths` lead to.

mod flatten;
mod join;
mod maps;
mod outline;
mod paging;
mod pairings;
mod paths;
mod proposals;
mod read;
mod sample;
mod sightings;
mod tokens;
mod words;

pub(crate) use read::{read_json, recognises};
