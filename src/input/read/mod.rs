//! Runs the stages on every input, and turns a doubt into commands that are known to work.

mod changes;
mod entry;
mod file;
mod narrow;
mod offers;
mod pipeline;
mod reading;

pub(crate) use entry::{read, read_conflicts, read_described, read_directory, read_roles};
pub(crate) use reading::Reading;
