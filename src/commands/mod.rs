//! The command line. Each command has a file, with its `Options` and its `run`.

mod bicliques;
mod completions;
mod examples;
mod export;
mod generate;
mod inspect;
mod man;
mod mine;
mod report;
mod verify;

use std::process::ExitCode;

use anyhow::Result;

use crate::input::{self, Reading};
use crate::terminal;

/// Finds the fewest roles that give everyone exactly their access, and proves that no fewer will do
#[derive(clap::Parser)]
#[command(name = "rolemin", version, max_term_width = 110)]
#[command(after_help = examples::of_program(), mut_subcommands(examples::add))]
pub(crate) struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Find the fewest roles
    Mine(Box<mine::Options>),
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
    /// Print a script that completes commands and options in a shell
    Completions(completions::Options),
    /// Print the manual page
    Man,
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
            Command::Completions(options) => completions::run(&options),
            Command::Man => man::run(),
        }
    }
}

/// Reads the inputs, and shows their warnings.
fn read_input(options: &input::Options) -> Result<Reading> {
    let reading = input::read(options)?;
    reading.warnings().iter().for_each(terminal::warn);
    Ok(reading)
}
