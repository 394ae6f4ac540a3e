//! `rolemin export`: writes a policy in the format of another system.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};

use crate::export::{self, Content, ExportOptions, folder};
use crate::output::Output;
use crate::policy::Policy;
use crate::wording::count;
use crate::{terminal, verify};

#[derive(clap::Args)]
pub(super) struct Options {
    /// The policy to export; `-` is standard input
    #[arg(value_name = "POLICY.json")]
    policy: PathBuf,
    /// The file or folder to write; `-` is standard output, for a file
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    #[command(flatten)]
    export: ExportOptions,
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    options.export.check()?;
    let mut policy = Policy::read(&options.policy)?;
    let context = || format!("cannot export the policy {}", options.policy.display());
    check(&policy).with_context(context)?;
    if options.export.flatten {
        policy.flatten();
        policy.roles.retain(|role| !role.users.is_empty());
    }
    let (roles, direct) =
        (count(policy.roles.len(), "role"), count(policy.direct_grants.len(), "direct grant"));
    let export = export::export(policy, &options.export).with_context(context)?;
    let mut place = options.output.display().to_string();
    match export.content {
        Content::File(content) => {
            let inputs: Vec<_> = options.export.ldif.dumps.iter().chain([&options.policy]).collect();
            let output = Output::check(&options.output, &inputs)?;
            output.write(|out| out.write_all(&content))?;
            if matches!(output, Output::Standard) {
                place = "standard output".into();
            }
        }
        Content::Folder(entries) => {
            folder::write(&options.output, &entries)?;
            let names: Vec<_> = entries.iter().map(|entry| entry.name.as_str()).collect();
            place = format!("the folder {place} ({})", names.join(", "));
        }
    }
    terminal::note(format_args!("Exported {roles} and {direct} to {place}."));
    if let Some(remark) = export.remark {
        terminal::note(format_args!("{remark}"));
    }
    export.warning.iter().for_each(terminal::warn);
    Ok(ExitCode::SUCCESS)
}

/// Two roles of one name would become one role, whose members gain access.
fn check(policy: &Policy<'_>) -> Result<()> {
    let faults = verify::role_faults(policy, verify::Settings::default().listed);
    ensure!(faults.is_empty(), "it is damaged; mend these faults, or mine again:\n  {}", faults.join("\n  "));
    Ok(())
}
