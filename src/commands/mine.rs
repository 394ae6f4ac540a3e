//! `rolemin mine`: reads, solves, verifies, writes.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::Result;
use rolemin_solver::{Matrix, Settings, Stop};

use super::advice::advice;
use super::outputs::{Destination, Outputs};
use super::reading::read_policy;
use super::search::SearchOptions;
use crate::long_run::{self, BestProof, Observer, Starts, TimedChecker};
use crate::output::Output;
use crate::policy::{Coverage, Policy};
use crate::progress::{Activity, Meter};
use crate::report::{Basis, Review, policy_page};
use crate::shaping::{self, Outcome, Request};
use crate::signals::{ReadingPhase, Signals};
use crate::{input, method, summary, terminal};

#[derive(clap::Args)]
pub(super) struct Options {
    /// Save the policy here; `-` is standard output
    #[arg(short, long, value_name = "POLICY.json")]
    output: Option<PathBuf>,
    /// Print the policy instead of the summary
    #[arg(long)]
    json: bool,
    /// Also save a page on which to review the policy
    #[arg(long, value_name = "REPORT.html")]
    report: Option<PathBuf>,
    /// Also save a proof of the whole lower bound, for `verify --proof`
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    method: method::Options,
    #[command(flatten)]
    long_run: long_run::Options,
    #[command(flatten)]
    shaping: shaping::Options,
    #[command(flatten)]
    input: input::Options,
}

impl Options {
    fn settings(&self, elapsed: Duration, matrix: &Matrix) -> Settings {
        let mut settings = self.search.settings(elapsed, matrix);
        settings.memory_limit = self.long_run.memory_limit.bytes;
        settings.proof = self.proof.is_some();
        self.method.apply(&mut settings);
        settings
    }
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let started = Instant::now();
    options.search.run(&options.input, "policy", |signals, phase| mine(options, started, signals, phase))
}

fn mine(options: &Options, started: Instant, signals: &Signals, phase: ReadingPhase) -> Result<ExitCode> {
    options.method.check()?;
    let outputs = check_outputs(options)?;

    let meter = Meter::start("reading", started)?;
    let read = read_files(options);
    phase.finish();
    let (request, earlier) = read?;
    // The process ends with this command, and frees all names at once.
    let request = ManuallyDrop::new(request);
    let reading = &request.reading;
    reading.warnings().iter().for_each(terminal::warn);
    let checker = TimedChecker {
        access: &reading.access,
        signals,
        threads: options.search.threads,
        memory: options.long_run.memory_limit.bytes,
        deadline: options.search.time_limit().and_then(|limit| started.checked_add(limit)),
        known: Default::default(),
    };
    let (mut starts, output) = (Starts::default(), outputs.result.as_ref().map(|policy| &policy.output));
    for (path, policy) in options.long_run.start_from.iter().zip(earlier) {
        meter.show(Activity::Step("checking the start"));
        starts.add(path, policy, &checker, output)?;
    }
    let (start_proof, proof_output) =
        (options.long_run.start_proof.as_deref(), outputs.proof.as_ref().map(|proof| &proof.output));
    if let Some(path) = start_proof {
        starts.add_proof(path, &checker, &meter, proof_output)?;
    }

    meter.show(Activity::Step("searching"));
    let observer =
        Observer { request: &request, checker: &checker, meter: &meter, output, proof: proof_output };
    let settings = options.settings(started.elapsed(), &reading.access.matrix);
    let Outcome { policy, proof, stop, objective_bound, remarks } =
        request.solve(&starts.starts, &settings, &observer)?;

    meter.show(Activity::Step("checking the policy"));
    let (verdict, coverage) = rayon::join(|| observer.check(&policy), || Coverage::of(&policy));
    let verdict = verdict?;
    drop(meter);

    let mut lines = vec![
        reading.summary(),
        summary::contents(&policy, &reading.access.changes),
        summary::trade_off(&coverage),
    ];
    lines.extend(summary::rules(&policy, false));
    lines.extend(starts.remarks.into_iter().chain(remarks));
    let measure = request.measure();
    lines.push(match measure {
        Some(measure) => summary::claim_by(measure, &policy, objective_bound, stop == Stop::Proven),
        None => summary::claim(&policy),
    });
    lines.push(summary::evidence(&policy, verdict.certified));
    let is_plain = measure.is_none() && policy.rules.is_empty();
    lines.extend(why_stopped(stop, options, !is_plain));
    if is_plain {
        lines.extend(advice(&policy, &coverage, &options.input, &options.shaping));
    }
    let (access, basis) = (&reading.access, Basis::Search);
    let review = Review { policy: &policy, access, verdict: &verdict, basis, sources: options.input.paths() };
    let proof = proof.map(|found| BestProof::of(found, start_proof.zip(starts.proven)));
    deliver(&outputs, &review, proof.map(|proof| (proof.remark(&policy, is_plain), proof)), lines)?;
    terminal::note(format_args!("Took {:.2} s.", started.elapsed().as_secs_f64()));
    Ok(signals.exit_status().map_or(ExitCode::SUCCESS, ExitCode::from))
}

/// Reads the inputs, and the policies to start from.
fn read_files(options: &Options) -> Result<(Request<'_>, Vec<Policy<'static>>)> {
    let request = Request::read(&options.shaping, &options.input)?;
    let earlier = options.long_run.start_from.iter().map(|path| read_policy(path, &options.input));
    Ok((request, earlier.collect::<Result<_>>()?))
}

fn why_stopped(stop: Stop, options: &Options, is_local_search: bool) -> Option<String> {
    Some(match (stop, options.search.time_limit()) {
        (Stop::Proven, _) => return None,
        (Stop::TimeLimit, Some(limit)) => format!(
            "The search stopped at the time limit of {} s; a longer --time-limit may narrow the gap.",
            limit.as_secs_f64()
        ),
        (Stop::Interrupted, _) => "The search was interrupted, and this is its best policy so far.".into(),
        (Stop::MemoryLimit, _) => format!(
            "The exact search stopped at the memory limit of {}; a larger --memory-limit may narrow the gap.",
            options.long_run.memory_limit.text
        ),
        _ if is_local_search => "The search stopped when it no longer improved.".into(),
        _ => "The search stopped because this method has nothing more to try.".into(),
    })
}

/// Only an earlier policy or proof may be replaced, and only by the new one.
fn check_outputs(options: &Options) -> Result<Outputs<'_>> {
    let start_proof = options.long_run.start_proof.as_deref();
    let tables = options.input.files().chain(options.shaping.tables()).chain(start_proof);
    let starts = || options.long_run.start_from.iter().map(PathBuf::as_path);
    let files = || options.input.files().chain(options.shaping.files()).chain(starts());
    let policy = Destination::check("policy", options.output.as_deref(), tables)?;
    let report = Destination::check("report", options.report.as_deref(), files().chain(start_proof))?;
    Outputs::new(policy, report, options.json)?.with_proof(Destination::check(
        "proof",
        options.proof.as_deref(),
        files(),
    )?)
}

/// Writes the policy first, so that a failing proof or report cannot lose it. The proof comes with its remark.
fn deliver(
    outputs: &Outputs<'_>,
    review: &Review<'_>,
    proof: Option<(String, BestProof<'_>)>,
    mut lines: Vec<String>,
) -> Result<()> {
    match &outputs.result {
        Some(policy) => lines.extend(policy.save(|out| review.policy.write(out))?),
        None if outputs.json => {}
        None => lines.push("The policy was not saved: add -o POLICY.json to keep it.".into()),
    }
    if outputs.json && !outputs.result.as_ref().is_some_and(Destination::is_printed) {
        Output::Standard.write(|out| review.policy.write(out))?;
    }
    if let Some((destination, (remark, proof))) = outputs.proof.as_ref().zip(proof) {
        let saved = destination.save(|out| proof.write(out, review.access))?;
        lines.extend(saved.map(|saved| format!("{saved} {remark}")));
    }
    if let Some(report) = &outputs.report {
        let page = policy_page(review)?;
        lines.extend(report.save(|out| out.write_all(page.as_bytes()))?);
    }
    outputs.summarise(&lines)
}
