//! The `rolemin` program: everything that knows about names, files and terminals.

mod access;
mod commands;
mod distinguished_name;
mod export;
mod input;
mod long_run;
mod method;
mod output;
mod policy;
mod progress;
mod proof;
mod report;
mod shaping;
mod signals;
mod size;
mod suggest;
mod summary;
mod synthetic;
mod terminal;
mod verify;
mod wording;

use std::process::ExitCode;

use clap::Parser;

#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The exit status for bad arguments, bad input, or a file that cannot be read or written.
const ERROR: u8 = 2;

fn main() -> ExitCode {
    commands::Arguments::parse().run().unwrap_or_else(|error| {
        terminal::note(format_args!("error: {error:#}"));
        ExitCode::from(ERROR)
    })
}
