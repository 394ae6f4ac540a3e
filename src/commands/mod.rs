//! The command line. Each command has a file, with its `Options` and its `run`.

mod advice;
mod arguments;
mod bicliques;
mod completions;
mod examples;
mod export;
mod generate;
mod inspect;
mod man;
mod mine;
mod outputs;
mod reading;
mod report;
mod search;
mod suggest;
mod verify;

pub(crate) use arguments::Arguments;
