//! `rolemin report`: checks a policy, and writes the page on which it is reviewed.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::slice;
use std::time::Instant;

use anyhow::Result;

use super::reading::{read_input, read_policy};
use super::verify::FAULT;
use crate::access::{Access, ApprovedChanges};
use crate::output::Output;
use crate::progress::{Activity, Meter};
use crate::report::{Basis, Review, policy_page};
use crate::{input, terminal, verify};

#[derive(clap::Args)]
#[command(mut_args(optional_input))]
pub(super) struct Options {
    /// The policy to report on; `-` is standard input
    #[arg(value_name = "POLICY.json")]
    policy: PathBuf,
    /// Save the report here; `-` is standard output
    #[arg(short, long, value_name = "REPORT.html")]
    output: PathBuf,
    #[command(flatten)]
    proof: verify::ProofOptions,
    #[command(flatten)]
    input: input::Options,
}

/// Makes the inputs optional, and the options that read them depend on them.
fn optional_input(argument: clap::Arg) -> clap::Arg {
    match (argument.get_id().as_str(), argument.get_help_heading()) {
        ("paths", _) => argument.required(false).help("The access to check the policy against"),
        (_, Some("Input")) => argument.requires("paths"),
        _ => argument,
    }
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let inputs = options.input.paths();
    let output = Output::check(
        &options.output,
        &Vec::from_iter(
            options.input.files().chain([options.policy.as_path()]).chain(options.proof.proof.as_deref()),
        ),
    )?;
    let meter = Meter::start("reading", Instant::now())?;
    let policy = read_policy(&options.policy, &options.input)?;
    let (basis, sources, access) = if inputs.is_empty() {
        let (users, permissions) = (policy.users.to_vec(), policy.permissions.to_vec());
        let access =
            Access { users, permissions, matrix: policy.granted()?, changes: ApprovedChanges::default() };
        (Basis::Policy, slice::from_ref(&options.policy), access)
    } else {
        (Basis::Input, inputs, read_input(&options.input)?.access)
    };
    meter.show(Activity::Step("checking the policy"));
    let mut verdict = verify::check(&access, &policy, &verify::Settings::default());
    if let Some(proof) = options.proof.check(&access, &meter)? {
        verdict.add_proof(proof, &access, &policy);
    }
    meter.show(Activity::Step("drawing the report"));
    let page = policy_page(&Review { policy: &policy, access: &access, verdict: &verdict, basis, sources })?;
    drop(meter);

    output.write(|out| out.write_all(page.as_bytes()))?;
    if !matches!(output, Output::Standard) {
        terminal::note(format_args!("Saved the report to {}.", options.output.display()));
    }
    if basis == Basis::Policy {
        terminal::warn(
            "the report cannot say that nobody gains or loses access; give the input after the policy",
        );
    }
    if verdict.faults.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    terminal::note(format_args!(
        "The policy is NOT valid, and the report says so.\n{}",
        verdict.faults.join("\n")
    ));
    Ok(ExitCode::from(FAULT))
}
