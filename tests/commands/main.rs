//! The program, end to end: `mine`, `verify` and `generate`, and what all commands share.

mod generate;
mod mine;
#[cfg(target_os = "linux")]
mod output;
mod policy_file;
mod reduce;
#[cfg(target_os = "linux")]
mod signals;
mod support;
mod verify;
