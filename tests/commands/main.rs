//! The program, end to end: each command, and what they all share.

mod advice;
mod bicliques;
mod changes;
mod conflicts;
mod export;
mod generate;
mod help;
mod hierarchy;
mod keep;
mod limits;
mod methods;
mod mine;
mod naming;
#[cfg(target_os = "linux")]
mod objective;
mod output;
mod policy_file;
mod proof;
#[cfg(unix)]
mod recipes;
mod reduce;
mod released;
mod report;
mod resume;
mod rules;
mod samples;
#[cfg(target_os = "linux")]
mod signals;
mod suggest;
mod support;
mod verify;
mod walk;
