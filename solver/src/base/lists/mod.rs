//! Many short lists in one allocation.

mod plain;
mod threaded;

pub(crate) use plain::Lists;
