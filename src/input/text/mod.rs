//! Text input: bytes become lines, lines become records, and three formats are read from lines alone.

pub(super) mod cxt;
mod delimited;
mod encoding;
mod lines;
pub(super) mod lists;
pub(super) mod words;

pub(super) use delimited::{Delimited, Delimiter};
pub(super) use encoding::parse_encoding;
pub(super) use lines::Lines;
