//! Bytes become lines of text, whatever their encoding and line ends.

mod decoded;
mod encoding;
mod lines;

pub(crate) use decoded::Decoded;
pub(crate) use lines::{Lines, split_lines};
