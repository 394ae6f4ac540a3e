//! `rolemin man`: prints one manual page for all commands, made from their help.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::examples;
use crate::output::Output;

pub(super) fn run(program: clap::Command) -> Result<ExitCode> {
    Output::Standard.write(|out| page(program, out))?;
    Ok(ExitCode::SUCCESS)
}

fn page(program: clap::Command, out: &mut dyn Write) -> io::Result<()> {
    let mut program = program.disable_help_subcommand(true);
    program.build();
    // The page has no date, and roff needs quotes to see an empty argument.
    let man = Man::new(program.clone())
        .title("ROLEMIN")
        .date("\"\"")
        .source(concat!("rolemin ", env!("CARGO_PKG_VERSION")));
    man.render_title(out)?;
    man.render_name_section(out)?;
    man.render_synopsis_section(out)?;
    program.get_subcommands().try_for_each(|command| section(command, out))?;
    Roff::new().control("SH", ["EXIT STATUS"]).text([roman(examples::EXIT_STATUS)]).to_writer(out)
}

/// A command's section, in which the sections of a page of its own are subsections.
fn section(command: &clap::Command, out: &mut dyn Write) -> io::Result<()> {
    let title = format!("ROLEMIN {}", command.get_name().to_uppercase());
    let about = command.get_about().map(ToString::to_string).unwrap_or_default();
    Roff::new().control("SH", [title.as_str()]).text([roman(about)]).to_writer(out)?;

    let (man, mut parts) = (Man::new(command.clone()), Vec::new());
    man.render_synopsis_section(&mut parts)?;
    man.render_options_section(&mut parts)?;
    out.write_all(String::from_utf8_lossy(&parts).replace("\n.SH ", "\n.SS ").as_bytes())?;

    let mut roff = Roff::new();
    roff.control("SS", ["EXAMPLES"]).control("nf", []);
    for line in examples::of(command.get_name()).flatten() {
        roff.text([roman(line)]);
    }
    roff.control("fi", []).to_writer(out)
}
