//! The command line. Each command has a file, with its `Options` and its `run`.

mod bicliques;
mod export;
mod generate;
mod inspect;
mod mine;
mod report;
mod verify;

use std::process::ExitCode;

use anyhow::Result;

use crate::input::{self, Reading};
use crate::terminal;

const EXAMPLES: &str = "Examples:
  rolemin inspect access.csv                      see how the file is read
  rolemin mine access.csv -o policy.json          find the fewest roles
  rolemin verify access.csv --policy policy.json  check the access and the proof
  rolemin mine access.csv --report report.html    write a page for the approvers
  rolemin export policy.json --to csv -o roles    write tables to load

Exit status: 0 done, 1 the policy has a fault, 2 error, 130 or 143 stopped by a signal";

/// Finds the fewest roles that give everyone exactly their access, and proves that no fewer will do
#[derive(clap::Parser)]
#[command(name = "rolemin", version, after_help = EXAMPLES, max_term_width = 110)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Find the fewest roles
    Mine(mine::Options),
    /// Check that a policy gives exactly the input's access, and check its certificate
    Verify(verify::Options),
    /// Write one offline page on which to review a policy
    Report(report::Options),
    /// Write a policy as tables, or for Casbin or PostgreSQL
    Export(export::Options),
    /// Say how the input is read
    Inspect(inspect::Options),
    /// List or count the maximal bicliques
    Bicliques(bicliques::Options),
    /// Write a synthetic input with planted roles
    Generate(generate::Options),
}

impl Arguments {
    /// Runs the chosen command.
    pub(crate) fn run(self) -> Result<ExitCode> {
        match self.command {
            Command::Mine(options) => mine::run(&options),
            Command::Verify(options) => verify::run(&options),
            Command::Report(options) => report::run(&options),
            Command::Export(options) => export::run(&options),
            Command::Inspect(options) => inspect::run(&options),
            Command::Bicliques(options) => bicliques::run(&options),
            Command::Generate(options) => generate::run(&options),
        }
    }
}

/// Reads the inputs, and shows their warnings.
fn read_input(options: &input::Options) -> Result<Reading> {
    let reading = input::read(options)?;
    reading.warnings().iter().for_each(terminal::warn);
    Ok(reading)
}
