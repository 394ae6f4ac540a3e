//! `rolemin verify`: checks a policy against the access that it should give.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use rolemin_solver::Objective;
use serde_json::{Value, json};

use super::reading::{read_input, read_policy};
use crate::output::Output;
use crate::policy::{Policy, Status};
use crate::progress::{Activity, Meter};
use crate::verify::{self, Settings, Verdict};
use crate::wording::{count, number};
use crate::{input, output, summary, terminal};

/// The exit status for a policy that does not hold.
pub(super) const FAULT: u8 = 1;

#[derive(clap::Args)]
pub(super) struct Options {
    /// The policy to check; `-` is standard input
    #[arg(long, value_name = "POLICY.json")]
    policy: PathBuf,
    /// List every fault, user and permission, not just the first ten
    #[arg(long)]
    all: bool,
    /// Print the verdict as JSON instead of the summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    proof: verify::ProofOptions,
    #[command(flatten)]
    input: input::Options,
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let meter = Meter::start("reading", Instant::now())?;
    let policy = read_policy(&options.policy, &options.input)?;
    let reading = read_input(&options.input)?;
    meter.show(Activity::Step("checking the policy"));
    let mut settings = Settings::default();
    if options.all {
        settings.listed = usize::MAX;
    }
    let mut verdict = verify::check(&reading.access, &policy, &settings);
    if let Some(proof) = options.proof.check(&reading.access, &meter)? {
        verdict.add_proof(proof, &reading.access, &policy);
    }
    drop(meter);

    if verdict.needless_grants > 0 {
        let grants = count(verdict.needless_grants, "direct grant");
        terminal::warn(format_args!("{grants} could go: the policy gives the same access without"));
    }
    let status = if verdict.faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::from(FAULT) };
    if options.json {
        Output::Standard.write(|out| writeln!(out, "{:#}", as_json(&policy, &verdict)))?;
        return Ok(status);
    }
    let mut lines = vec![reading.summary()];
    let applied = &reading.access.changes;
    if verdict.faults.is_empty() {
        lines.push(format!("The policy is valid: {}", summary::contents(&policy, applied)));
        if applied.is_empty() && !policy.changes.is_empty() {
            lines.push(format!("The input already shows the {} that it records.", policy.changes.in_words()));
        }
        lines.extend(summary::rules(&policy, options.all));
        lines.extend(claims(&policy, &verdict));
    } else {
        lines.push(
            if options.proof.proof.is_some() {
                "The policy, or its proof, is NOT valid."
            } else {
                "The policy is NOT valid."
            }
            .into(),
        );
        lines.extend(verdict.faults);
        if verdict.access_is_exact {
            let exception = if applied.is_empty() { "" } else { ", other than by --changes" };
            lines.push(format!("Nobody would gain or lose a permission{exception}."));
        }
    }
    output::print(lines.join("\n"))?;
    Ok(status)
}

fn as_json(policy: &Policy<'_>, verdict: &Verdict) -> Value {
    json!({
        "valid": verdict.faults.is_empty(),
        "access_is_exact": verdict.access_is_exact,
        "roles": policy.roles.len(),
        "lower_bound": policy.lower_bound,
        "certified_bound": verdict.checked_bound().unwrap_or(0),
        "faults": verdict.faults,
    })
}

/// What has been checked of the policy's claims. A bound above what is proven is only reported.
fn claims(policy: &Policy<'_>, verdict: &Verdict) -> Vec<String> {
    let certified = verdict.checked_bound().unwrap_or(0);
    let evidence = match verdict.proven {
        Some(proven) if proven >= policy.lower_bound => {
            format!("The proof was checked, and proves a lower bound of {}.", number(proven))
        }
        _ => summary::evidence(policy, verdict.certified),
    };
    let is_ruled = policy.rules.lower_bound > policy.lower_bound;
    let mut lines = if certified >= policy.lower_bound && is_ruled {
        vec![evidence]
    } else if certified >= policy.lower_bound {
        vec![summary::claim(policy), evidence]
    } else {
        let checked = match policy.certificate {
            _ if verdict.proven == Some(certified) => {
                format!("The proof shows a lower bound of {}.", count(certified, "role"))
            }
            Some(_) => format!("Its certificate certifies a lower bound of {}.", count(certified, "role")),
            None => "It has no certificate, so no lower bound is certified.".into(),
        };
        let claimed = number(policy.lower_bound);
        vec![checked, format!("The file claims a lower bound of {claimed}, which cannot be checked from it.")]
    };
    if is_ruled {
        let claimed = number(policy.rules.lower_bound);
        lines.push(format!(
            "Under its rules, the file claims a lower bound of {claimed}, which is not checked."
        ));
    }
    let is_plain = policy.direct_grants.is_empty() && policy.objective == Objective::Roles;
    if policy.status == Status::Optimal && !is_plain {
        lines.push("Its status depends on the limits that it was mined under, and is not checked.".into());
    }
    lines
}
