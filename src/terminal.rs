//! Standard error: notes, warnings, and one status line that they never run into.
//!
//! Nothing here fails or panics when standard error is closed or full.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::wording::escaped_lines;

/// The status line, while it is on the screen.
static STATUS: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn status() -> MutexGuard<'static, Option<ProgressBar>> {
    STATUS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes a line, with its control characters escaped.
pub(crate) fn note(message: impl Display) {
    let line = escaped_lines(&message.to_string()) + "\n";
    let _no_redraw = without_status();
    let _ = io::stderr().write_all(line.as_bytes());
}

/// Writes a warning.
pub(crate) fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// Whether standard error is a terminal that can redraw a line.
pub(crate) fn is_interactive() -> bool {
    !ProgressDrawTarget::stderr().is_hidden()
}

/// Draws the status line, and turns its spinner.
pub(crate) fn show_status(line: String) {
    let mut status = status();
    let bar = status.get_or_insert_with(|| {
        let style = ProgressStyle::with_template("{spinner:.cyan} {wide_msg}");
        ProgressBar::new_spinner().with_style(style.expect("the template is well formed"))
    });
    bar.set_message(line);
    bar.tick();
}

/// Erases the status line.
pub(crate) fn clear_status() {
    drop(without_status());
}

/// Erases the status line, and keeps it away while the guard lives.
fn without_status() -> MutexGuard<'static, Option<ProgressBar>> {
    let mut status = status();
    if let Some(bar) = status.take() {
        bar.finish_and_clear();
    }
    status
}
