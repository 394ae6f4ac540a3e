//! SIGINT and SIGTERM: the first asks a run to save what it has, and a later one ends it.
//!
//! The handlers only store the signal's number. A watcher thread ends the process where the command
//! cannot, because it is blocked on a pipe or has nothing to save yet.

use std::panic::resume_unwind;
use std::process;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use rolemin_solver::Monitor;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::terminal;

/// How often the watcher looks: promptness against idle wake-ups.
const POLL: Duration = Duration::from_millis(50);
/// How long reading may go on after a signal: a policy to save, against a prompt exit.
const READING_GRACE: Duration = Duration::from_secs(1);
/// How long further signals are ignored. `timeout` and impatient fingers both send two at once.
const SAVING_GRACE: Duration = Duration::from_secs(2);
/// How long a run with nothing to save may go on: a whole last line, against a prompt exit.
const LINE_GRACE: Duration = Duration::from_millis(500);

/// The signals that the process has received.
#[derive(Clone)]
pub(crate) struct Signals {
    /// The latest signal's number, or 0.
    latest: Arc<AtomicUsize>,
    input_is_read: Arc<AtomicBool>,
    input_is_files: bool,
    /// What the run saves, such as "policy".
    result: &'static str,
}

impl Signals {
    /// Catches both signals from now on. `input_is_files` says that no input is a pipe.
    pub(crate) fn catch(input_is_files: bool, result: &'static str) -> Result<Self> {
        Self::start(input_is_files, result, Self::watch)
    }

    /// Catches both signals for a run that has nothing to save, and gets only a moment to finish its line.
    pub(crate) fn catch_without_saving() -> Result<Self> {
        Self::start(false, "output", |signals, _| {
            wait_until(|| signals.exit_status().is_some());
            thread::sleep(LINE_GRACE);
            signals.quit("Interrupted before the output was complete.")
        })
    }

    fn start(input_is_files: bool, result: &'static str, watch: fn(&Self, &AtomicBool)) -> Result<Self> {
        let signals = Self { latest: Arc::default(), input_is_read: Arc::default(), input_is_files, result };
        let again = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register_usize(signal, Arc::clone(&signals.latest), signal as usize)
                .and_then(|_| signal_hook::flag::register(signal, Arc::clone(&again)))
                .context("cannot catch signals")?;
        }
        let watcher = signals.clone();
        thread::Builder::new().spawn(move || watch(&watcher, &again)).context("cannot start a thread")?;
        Ok(signals)
    }

    /// The exit status that stands for the signal, if one has come.
    pub(crate) fn exit_status(&self) -> Option<u8> {
        let signal = self.latest.load(SeqCst);
        (signal != 0).then_some(128 + signal as u8)
    }

    /// Runs a command beside the main thread, which must be the caller, and judges there whether its input was whole.
    ///
    /// The system hands a signal to the main thread. Another could see a pipe end before the handler has run.
    pub(crate) fn attend<R: Send>(
        &self,
        command: impl FnOnce(ReadingPhase) -> Result<R> + Send,
    ) -> Result<R> {
        let (phase, ended) = mpsc::channel();
        thread::scope(|scope| {
            let run = thread::Builder::new().spawn_scoped(scope, || command(ReadingPhase(phase)));
            let run = run.context("cannot start a thread")?;
            if let Ok(waiting) = ended.recv() {
                self.finish_reading();
                drop(waiting);
            }
            run.join().unwrap_or_else(|panic| resume_unwind(panic))
        })
    }

    /// Marks the end of reading, from which on there is a result to save.
    ///
    /// Ctrl-C also kills the program that feeds a pipe, and that looks like the end of the input.
    /// A policy for part of the input would take access away, so in that case the process ends here.
    fn finish_reading(&self) {
        if !self.input_is_files && self.exit_status().is_some() {
            self.abandon_reading();
        }
        self.input_is_read.store(true, SeqCst);
    }

    fn watch(&self, again: &AtomicBool) {
        wait_until(|| self.exit_status().is_some());
        if self.input_is_files && !self.input_is_read.load(SeqCst) {
            thread::sleep(READING_GRACE);
        }
        if !self.input_is_read.load(SeqCst) {
            self.abandon_reading();
        }
        thread::sleep(SAVING_GRACE);
        again.store(false, SeqCst);
        terminal::note(format_args!("Still saving the {}. Interrupt again to quit without it.", self.result));
        wait_until(|| again.load(SeqCst));
        self.quit("Interrupted again, before the output was complete.");
    }

    fn abandon_reading(&self) -> ! {
        self.quit(&format!("Interrupted before the whole input was read, so no {} was written.", self.result))
    }

    fn quit(&self, reason: &str) -> ! {
        terminal::note(reason);
        process::exit(self.exit_status().expect("a signal has come").into())
    }
}

/// How an [attended](Signals::attend) command tells the main thread that it has read its input.
pub(crate) struct ReadingPhase(Sender<Sender<()>>);

impl ReadingPhase {
    /// Returns only if no signal can have cut the input short.
    pub(crate) fn finish(self) {
        let (waiting, judged) = mpsc::channel();
        // The main thread answers by dropping its end.
        let _ = self.0.send(waiting);
        let _ = judged.recv();
    }
}

impl Monitor for Signals {
    fn should_stop(&self) -> bool {
        self.exit_status().is_some()
    }
}

fn wait_until(condition: impl Fn() -> bool) {
    while !condition() {
        thread::sleep(POLL);
    }
}
