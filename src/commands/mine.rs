//! `rolemin mine`: reads, solves, verifies, writes.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use rolemin_solver::{Settings, Stop};

use crate::long_run::{self, Observer, Starts, TimedChecker};
use crate::output::{self, Output};
use crate::policy::Policy;
use crate::progress::{Activity, Meter};
use crate::report::{Basis, Review};
use crate::shaping::{self, Outcome, Request};
use crate::signals::Signals;
use crate::{input, method, summary, terminal};

/// The most threads that can be asked for. More would only exhaust the system.
const MOST_THREADS: usize = 1024;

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
    /// Settle for the best policy so far after this long; `none` runs to a proof
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = time_limit)]
    #[arg(allow_negative_numbers = true)]
    time_limit: TimeLimit,
    /// The number of threads [default: every core]
    #[arg(long, value_name = "N", value_parser = threads)]
    threads: Option<NonZeroUsize>,
    /// The seed of the search's random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    method: method::Options,
    #[command(flatten)]
    long_run: long_run::Options,
    #[command(flatten)]
    shaping: shaping::Options,
    #[command(flatten)]
    input: input::Options,
}

#[derive(Clone, Copy)]
struct TimeLimit(Option<Duration>);

fn time_limit(text: &str) -> Result<TimeLimit, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 && seconds.is_finite() => {
            // A limit of centuries is none, and would overflow the clock.
            Ok(TimeLimit((seconds < u32::MAX.into()).then(|| Duration::from_secs_f64(seconds))))
        }
        _ if text.eq_ignore_ascii_case("none") => Ok(TimeLimit(None)),
        _ => Err("give a number of seconds, such as 60 or 0.5, or `none`"),
    }
}

pub(super) fn threads(text: &str) -> Result<NonZeroUsize, String> {
    let count = text.parse::<NonZeroUsize>().ok().filter(|count| count.get() <= MOST_THREADS);
    count.ok_or_else(|| format!("give a whole number from 1 to {MOST_THREADS}"))
}

impl Options {
    /// The solver's settings, for a search that begins when `elapsed` of the time limit is spent.
    fn settings(&self, elapsed: Duration) -> Settings {
        let mut settings = Settings::default();
        settings.time_limit = self.time_limit.0.map(|limit| limit.saturating_sub(elapsed));
        settings.threads = self.threads;
        settings.seed = self.seed;
        settings.memory_limit = self.long_run.memory_limit.bytes;
        self.method.apply(&mut settings);
        settings
    }
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let started = Instant::now();
    options.method.check()?;
    let paths = options.input.paths();
    let signals = Signals::catch(paths.iter().all(|path| path != Path::new("-") && path.is_file()))?;
    let outputs = Outputs::check(options)?;

    let meter = Meter::start("reading", started)?;
    let read = read_files(options);
    signals.finish_reading();
    let (request, earlier) = read?;
    let reading = &request.reading;
    reading.warnings().iter().for_each(terminal::warn);
    let checker = TimedChecker {
        access: &reading.access,
        signals: &signals,
        threads: options.threads,
        deadline: options.time_limit.0.and_then(|limit| started.checked_add(limit)),
        known: Default::default(),
    };
    let (mut starts, output) = (Starts::default(), outputs.policy.as_ref());
    for (path, policy) in options.long_run.start_from.iter().zip(earlier) {
        meter.show(Activity::Step("checking the start"));
        starts.add(path, policy, &checker, output)?;
    }

    meter.show(Activity::Step("searching"));
    let observer = Observer { request: &request, checker: &checker, meter: &meter, output };
    let settings = options.settings(started.elapsed());
    let Outcome { policy, stop, objective_bound, remarks } =
        request.solve(&starts.starts, &settings, &observer)?;

    meter.show(Activity::Step("checking the policy"));
    let verdict = observer.check(&policy)?;
    drop(meter);

    let mut lines = vec![reading.summary(), summary::size(&policy), summary::trade_off(&policy)];
    lines.extend(starts.remarks.into_iter().chain(remarks));
    lines.push(match request.measure_within_limits() {
        Some(measure) => summary::claim_within_limits(&policy, measure, objective_bound),
        None => summary::claim(&policy),
    });
    lines.push(summary::evidence(&policy, verdict.certified));
    lines.extend(why_stopped(stop, options, request.measure_within_limits().is_some()));
    let (access, basis) = (&reading.access, Basis::Search);
    let review = Review { policy: &policy, access, verdict: &verdict, basis, sources: paths };
    outputs.deliver(options, &review, lines)?;
    terminal::note(format_args!("Took {:.2} s.", started.elapsed().as_secs_f64()));
    Ok(signals.exit_status().map_or(ExitCode::SUCCESS, ExitCode::from))
}

/// Reads the inputs, and the policies to start from.
fn read_files(options: &Options) -> Result<(Request<'_>, Vec<Policy<'static>>)> {
    let request = Request::read(&options.shaping, &options.input)?;
    let earlier =
        options.long_run.start_from.iter().map(|path| super::verify::read_policy(path, &options.input));
    Ok((request, earlier.collect::<Result<_>>()?))
}

fn why_stopped(stop: Stop, options: &Options, has_limits: bool) -> Option<String> {
    Some(match (stop, options.time_limit.0) {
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
        _ if has_limits => "The search stopped when it no longer improved.".into(),
        _ => "The search stopped because this method has nothing more to try.".into(),
    })
}

/// Where the policy and the report are saved.
struct Outputs {
    policy: Option<Output>,
    report: Option<Output>,
}

impl Outputs {
    fn check(options: &Options) -> Result<Self> {
        let check = |path: &Option<PathBuf>, others: Vec<&Path>| {
            let inputs: Vec<_> = options.input.files().chain(others).collect();
            path.as_ref().map(|path| Output::check(path, &inputs)).transpose()
        };
        let policy = check(&options.output, options.shaping.tables().collect())?;
        let starts = options.long_run.start_from.iter().map(PathBuf::as_path);
        let report = check(&options.report, options.shaping.files().chain(starts).collect())?;
        let mut taken = policy.iter().chain(options.json.then_some(&Output::Standard));
        ensure!(
            !report.as_ref().is_some_and(|report| taken.any(|output| output.collides_with(report))),
            "the policy and the report would go to the same place; give --report a file of its own"
        );
        Ok(Self { policy, report })
    }

    /// Writes the policy first, so that a failing report cannot lose it. When either of them takes standard
    /// output, the summary makes way.
    fn deliver(self, options: &Options, review: &Review<'_>, mut lines: Vec<String>) -> Result<()> {
        let prints_policy = options.json || matches!(self.policy, Some(Output::Standard));
        let prints_report = matches!(self.report, Some(Output::Standard));
        match self.policy.zip(options.output.as_ref()) {
            Some((Output::Standard, _)) => {}
            Some((output, path)) => {
                output.write(|out| review.policy.write(out))?;
                lines.push(format!("Saved the policy to {}.", path.display()));
            }
            None if prints_policy => {}
            None => lines.push("The policy was not saved: add -o POLICY.json to keep it.".into()),
        }
        if prints_policy {
            Output::Standard.write(|out| review.policy.write(out))?;
        }
        if let Some((output, path)) = self.report.zip(options.report.as_ref()) {
            let page = review.page()?;
            output.write(|out| out.write_all(page.as_bytes()))?;
            lines.extend((!prints_report).then(|| format!("Saved the report to {}.", path.display())));
        }
        if prints_policy || prints_report {
            terminal::note(lines.join("\n"));
            Ok(())
        } else {
            output::print(lines.join("\n"))
        }
    }
}
