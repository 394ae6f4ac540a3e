//! What every command that searches has in common: its time limit, threads, seed and signals.

use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use rolemin_solver::{Matrix, Settings, with_threads};

use crate::input;
use crate::signals::{ReadingPhase, Signals};

/// The most threads that can be asked for. More would only exhaust the system.
const MOST_THREADS: usize = 1024;

/// What follows a search takes up to about so long, most of it to check the certificate of noisy data. It is left at most one
/// part in so many of the time limit.
const FINISHING_PER_ASSIGNMENT: Duration = Duration::from_micros(4);
const FINISHING_SHARES: u32 = 20;

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct SearchOptions {
    /// Settle for the best result so far after this long; `none` runs to the end
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = time_limit)]
    #[arg(allow_negative_numbers = true)]
    time_limit: TimeLimit,
    /// The number of threads [default: every core]
    #[arg(long, value_name = "N", value_parser = threads)]
    pub(super) threads: Option<NonZeroUsize>,
    /// The seed of the search's random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl SearchOptions {
    /// Runs a command that reads these inputs and saves a `result`, such as a "policy", with the signals caught.
    pub(super) fn run<R: Send>(
        &self,
        input: &input::Options,
        result: &'static str,
        command: impl FnOnce(&Signals, ReadingPhase) -> Result<R> + Send,
    ) -> Result<R> {
        let input_is_files = input.files().all(|path| path != Path::new("-") && path.is_file());
        let signals = Signals::catch(input_is_files, result)?;
        signals.attend(|phase| self.on_threads(|| command(&signals, phase)))
    }

    /// Runs a whole command on the threads of `--threads`, so that each phase reuses the memory of the one before.
    fn on_threads<R: Send>(&self, command: impl FnOnce() -> R + Send) -> R {
        if let Some(threads) = self.threads {
            // Checkpoints use rayon's own pool. Where the system refuses so many threads, its default is the next best.
            let _ = rayon::ThreadPoolBuilder::new().num_threads(threads.get()).build_global();
        }
        with_threads(self.threads, command)
    }

    /// Counted from the program's start.
    pub(super) fn time_limit(&self) -> Option<Duration> {
        self.time_limit.0
    }

    /// The solver's settings, for a search [on those threads](Self::on_threads) that begins when `elapsed` of the time
    /// limit is spent, and leaves time to check and write its result.
    pub(super) fn settings(&self, elapsed: Duration, matrix: &Matrix) -> Settings {
        let left = |limit| left_for_search(limit, elapsed, matrix.assignment_count());
        let mut settings = Settings::default();
        settings.time_limit = self.time_limit().map(left);
        settings.seed = self.seed;
        settings
    }
}

fn left_for_search(limit: Duration, elapsed: Duration, assignments: usize) -> Duration {
    let finishing = FINISHING_PER_ASSIGNMENT.mul_f64(assignments as f64);
    limit.saturating_sub(elapsed + finishing.min(limit / FINISHING_SHARES))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_leaves_time_to_finish_by_the_size_of_the_input_but_keeps_most_of_the_limit() {
        let left = |elapsed, assignments| {
            left_for_search(Duration::from_secs(60), Duration::from_secs(elapsed), assignments).as_millis()
        };
        assert_eq!(left(0, 0), 60_000);
        assert_eq!(left(1, 250_000), 58_000);
        assert_eq!(left(1, 100_000_000), 56_000);
        assert_eq!(left(59, 100_000_000), 0);
    }
}
