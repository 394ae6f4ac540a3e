//! Reads access data as people export it.
//!
//! A misread becomes a wrong policy. So every reader gives the same result as it would from a clean file, or a
//! message that names the cause and the options that settle it.
//!
//! The modules form a pipeline, and each imports only from those before it:
//!
//! | modules | job |
//! |---|---|
//! | `limits`, `names`, `options`, `report` | What every stage needs |
//! | `bytes`, `text`, `records` | From a path to rows of cells |
//! | `table` | Where a table starts, and which of its rows count |
//! | `choice` | Which columns are meant, as the data shows |
//! | `assignments`, `formats` | From rows, or from other formats, to assignments |
//! | `detect` | Which reader an input needs |
//! | `side` | The tables beside the access data: users, roles, conflicts and approved changes |
//! | `read` | Runs the stages, and tries the readings that a doubt proposes |

mod assignments;
mod bytes;
mod choice;
mod detect;
mod formats;
mod limits;
mod names;
mod options;
mod read;
mod records;
mod report;
mod side;
mod table;
mod text;

pub(crate) use assignments::Attribute;
pub(crate) use formats::ldif::{Directory, MemberAttribute};
pub(crate) use names::{NumericNames, key};
pub(crate) use options::Options;
pub(crate) use read::{Reading, read, read_conflicts, read_described, read_directory, read_roles};
pub(crate) use report::Report;
pub(crate) use side::{ConflictRow, INHERITING, JUNIORS_TABLE};
