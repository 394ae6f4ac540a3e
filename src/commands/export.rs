//! `rolemin export`: writes a policy in the format of another system.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};

use crate::export::{self, Export, Format, folder};
use crate::output::Output;
use crate::policy::Policy;
use crate::wording::count;
use crate::{terminal, verify};

#[derive(clap::Args)]
pub(super) struct Options {
    /// The policy to export; `-` is standard input
    #[arg(value_name = "POLICY.json")]
    policy: PathBuf,
    /// What to export to
    #[arg(long, value_name = "FORMAT", value_enum)]
    to: Format,
    /// The file or folder to write; `-` is standard output, for a file
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    /// For casbin: put names with commas in quotes, which every loader but Python's reads
    #[arg(long)]
    quote_commas: bool,
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    ensure!(!options.quote_commas || options.to == Format::Casbin, "--quote-commas is only for --to casbin");
    let policy = Policy::read(&options.policy)?;
    let export = checked(&policy, options)
        .with_context(|| format!("cannot export the policy {}", options.policy.display()))?;
    let mut place = options.output.display().to_string();
    match export {
        Export::File(content) => {
            let output = Output::check(&options.output, &[&options.policy])?;
            output.write(|out| out.write_all(&content))?;
            if matches!(output, Output::Standard) {
                place = "standard output".into();
            }
        }
        Export::Folder(entries) => {
            folder::write(&options.output, &entries)?;
            let names: Vec<_> = entries.iter().map(|entry| entry.name.as_str()).collect();
            place = format!("the folder {place} ({})", names.join(", "));
        }
    }
    let (roles, direct) =
        (count(policy.roles.len(), "role"), count(policy.direct_grants.len(), "direct grant"));
    terminal::note(format_args!("Exported {roles} and {direct} to {place}."));
    Ok(ExitCode::SUCCESS)
}

/// Two roles of one name would become one role, whose members gain access.
fn checked(policy: &Policy<'_>, options: &Options) -> Result<Export> {
    let faults = verify::role_faults(policy, verify::Settings::default().listed);
    ensure!(faults.is_empty(), "it is damaged; mend these faults, or mine again:\n  {}", faults.join("\n  "));
    export::export(policy, options.to, options.quote_commas)
}
