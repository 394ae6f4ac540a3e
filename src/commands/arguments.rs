//! The commands, and the choice among them.

use std::process::ExitCode;

use anyhow::Result;
use clap::CommandFactory;

use super::{
    bicliques, completions, examples, export, generate, inspect, man, mine, report, suggest, verify,
};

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
    /// List the grants that seem stray or missing, for a person to approve
    Suggest(suggest::Options),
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
            Command::Suggest(options) => suggest::run(&options),
            Command::Verify(options) => verify::run(&options),
            Command::Report(options) => report::run(&options),
            Command::Export(options) => export::run(&options),
            Command::Inspect(options) => inspect::run(&options),
            Command::Bicliques(options) => bicliques::run(&options),
            Command::Generate(options) => generate::run(&options),
            Command::Completions(options) => completions::run(&options, Self::command()),
            Command::Man => man::run(Self::command()),
        }
    }
}
