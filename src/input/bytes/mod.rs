//! A path becomes a stream of unpacked bytes.

mod ahead;
mod gzip;
mod origin;
mod source;

pub(crate) use origin::{Origin, is_standard_input};
pub(crate) use source::{Bytes, Source};
