//! `rolemin inspect`: says how the input is read.

use std::process::ExitCode;

use anyhow::Result;
use serde_json::json;

use crate::{input, output};

#[derive(clap::Args)]
pub(super) struct Options {
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: input::Options,
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let reading = super::read_input(&options.input)?;
    let access = &reading.access;
    if options.json {
        output::print(json!({
            "users": access.users.len(),
            "permissions": access.permissions.len(),
            "assignments": access.matrix.assignment_count(),
        }))?;
    } else {
        output::print(reading.summary())?;
    }
    Ok(ExitCode::SUCCESS)
}
