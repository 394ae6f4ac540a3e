//! How to read: the options, and the doubt that proposes other ones.

mod arguments;
mod command;
mod condition;
mod delimiter;
mod doubt;
mod format;
mod values;

pub(crate) use arguments::Options;
pub(crate) use command::shell_word;
pub(crate) use condition::{Condition, Operator};
pub(crate) use delimiter::Delimiter;
pub(crate) use doubt::{Candidate, Doubt};
pub(crate) use format::Format;
pub(crate) use values::{ColumnRange, Separator};
