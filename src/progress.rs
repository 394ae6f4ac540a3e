//! Shows what a long run is doing: a live line on a terminal, and a plain line now and then elsewhere.
//!
//! Workers only store the latest state, and a thread of its own draws it. A short run shows nothing,
//! and never waits for that thread's clock.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use rolemin_solver::Progress;

use crate::terminal;
use crate::wording::{count, number};

/// The time between redraws on a terminal: liveliness against flicker.
const REDRAW: Duration = Duration::from_millis(125);
/// The wait for the first plain line. Each later wait is twice as long, which keeps logs short.
const FIRST_WAIT: Duration = Duration::from_secs(1);
/// The longest wait between plain lines, so that a log still shows that the run is alive.
const LONGEST_WAIT: Duration = Duration::from_secs(60);

/// What the program is doing.
#[derive(Clone, Copy)]
pub(crate) enum Activity {
    /// A step without figures, in a few words.
    Step(&'static str),
    /// A step, and how many percent of it are done.
    Share(&'static str, u64),
    /// The search for roles.
    Search(Progress),
    /// The search for the roles behind messy access, which has no lower bound.
    Explanation(Progress),
}

/// Shows the latest activity until it is dropped.
pub(crate) struct Meter {
    activity: Arc<Mutex<Activity>>,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Meter {
    /// Starts with the given step. Elapsed time counts from `started`.
    pub(crate) fn start(step: &'static str, started: Instant) -> Result<Self> {
        let activity = Arc::new(Mutex::new(Activity::Step(step)));
        let shared = Arc::clone(&activity);
        let (alive, dropped) = mpsc::channel();
        let painter = thread::Builder::new().spawn(move || paint(&shared, started, &dropped));
        Ok(Self { activity, painter: Some((alive, painter.context("cannot start a thread")?)) })
    }

    /// Replaces the activity on show.
    pub(crate) fn show(&self, activity: Activity) {
        *self.activity.lock().unwrap_or_else(PoisonError::into_inner) = activity;
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some((alive, painter)) = self.painter.take() {
            drop(alive);
            let _ = painter.join();
        }
        terminal::clear_status();
    }
}

fn paint(activity: &Mutex<Activity>, started: Instant, dropped: &Receiver<()>) {
    let interactive = terminal::is_interactive();
    let mut wait = if interactive { REDRAW } else { FIRST_WAIT };
    while dropped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
        let line = line(*activity.lock().unwrap_or_else(PoisonError::into_inner), started.elapsed());
        if interactive {
            terminal::show_status(line);
        } else {
            terminal::note(line);
            wait = LONGEST_WAIT.min(wait * 2);
        }
    }
}

fn line(activity: Activity, elapsed: Duration) -> String {
    let clock = format!("{}:{:02}", elapsed.as_secs() / 60, elapsed.as_secs() % 60);
    match activity {
        Activity::Step(step) => format!("{clock}  {step}"),
        Activity::Share(step, percent) => format!("{clock}  {step}: {percent}%"),
        Activity::Search(Progress { phase, roles, lower_bound, .. }) => {
            format!("{clock}  best {}, lower bound {}  ({phase})", count(roles, "role"), number(lower_bound))
        }
        Activity::Explanation(Progress { phase, roles, .. }) => {
            format!("{clock}  {} so far  ({phase})", count(roles, "role"))
        }
    }
}
