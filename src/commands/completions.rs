//! `rolemin completions`: prints a shell's completion script.

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use clap_complete::{Generator, Shell};

use crate::output::Output;

#[derive(clap::Args)]
pub(super) struct Options {
    /// The shell to complete in
    shell: Shell,
}

pub(super) fn run(options: &Options, program: clap::Command) -> Result<ExitCode> {
    let mut program = program.bin_name("rolemin");
    program.build();
    // Some generators panic when a write fails, so they write to memory.
    let mut script = Vec::new();
    options.shell.try_generate(&program, &mut script)?;
    Output::Standard.write(|out| out.write_all(&script))?;
    Ok(ExitCode::SUCCESS)
}
