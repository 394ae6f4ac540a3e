//! Runs the program on a file, as a user would, and reads its figures back.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// What one run printed.
#[derive(Clone)]
pub(crate) struct Run {
    pub(crate) json: Value,
    notes: String,
    /// CPU time over all threads where the system tells it; elsewhere, elapsed time.
    pub(crate) seconds: f64,
}

impl Run {
    /// The numbers in the line of the summary that starts with these words.
    pub(crate) fn numbers_in(&self, start: &str) -> Option<Vec<u64>> {
        let line = self.notes.lines().find(|line| line.starts_with(start))?.replace(',', "");
        Some(line.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect())
    }
}

/// Runs each command once, however many tables show it.
pub(crate) struct Program {
    path: PathBuf,
    /// Further options for `mine`.
    options: Vec<String>,
    runs: HashMap<(PathBuf, String), Run>,
}

impl Program {
    pub(crate) fn new(path: PathBuf, options: Vec<String>) -> Self {
        Self { path, options, runs: HashMap::new() }
    }

    pub(crate) fn run(&mut self, arguments: &str, file: &Path) -> Result<Run> {
        let key = (file.to_owned(), arguments.to_owned());
        if let Some(run) = self.runs.get(&key) {
            return Ok(run.clone());
        }
        let mut command = Command::new(&self.path);
        command.args(arguments.split(' ')).arg(file).arg("--json");
        command.args(self.options.iter().filter(|_| arguments.starts_with("mine")));
        let (started, cpu_before) = (Instant::now(), cpu_seconds_of_children());
        let output = command.output().context("cannot start rolemin")?;
        let cpu = cpu_seconds_of_children().zip(cpu_before).map(|(after, before)| after - before);
        let seconds = cpu.unwrap_or(started.elapsed().as_secs_f64());
        let notes = String::from_utf8_lossy(&output.stderr).into_owned();
        ensure!(output.status.success(), "rolemin {arguments} failed on {}:\n{notes}", file.display());
        let mut json: Value = serde_json::from_slice(&output.stdout)?;
        // Of a policy, only its size is of use here.
        if let Some(roles) = json["roles"].as_array().map(Vec::len) {
            json = serde_json::json!({"roles": roles, "lower_bound": json["lower_bound"]});
        }
        Ok(self.runs.entry(key).or_insert(Run { json, notes, seconds }).clone())
    }
}

/// The user and system time of finished child processes: fields 16 and 17 of proc_pid_stat(5), in hundredths.
pub(crate) fn cpu_seconds_of_children() -> Option<f64> {
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    let fields = stat.rsplit_once(')')?.1.split_whitespace();
    fields.skip(13).take(2).map(|ticks| Some(ticks.parse::<f64>().ok()? / 100.0)).sum()
}
