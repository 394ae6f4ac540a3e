//! `rolemin suggest`: finds the roles behind the access, and lists the grants that they put in question.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, ensure};
use rolemin_solver::{Monitor, Progress, Role, explain};

use super::outputs::{Destination, Outputs};
use super::search::SearchOptions;
use crate::export::SuggestionTable;
use crate::input::{self, Reading};
use crate::output::Output;
use crate::progress::{Activity, Meter};
use crate::shaping::{self, Conflicts, Kept};
use crate::signals::{ReadingPhase, Signals};
use crate::suggest::Suggestions;
use crate::{report, terminal};

#[derive(clap::Args)]
pub(super) struct Options {
    /// Save the table here: a workbook for a name that ends in .xlsx, or CSV; `-` is standard output
    #[arg(short, long, value_name = "CHANGES.csv")]
    output: Option<PathBuf>,
    /// Print the suggestions as JSON instead of the summary
    #[arg(long)]
    json: bool,
    /// Also save a page on which to review and approve them
    #[arg(long, value_name = "PAGE.html")]
    report: Option<PathBuf>,
    /// Leave out the suggestions below this confidence, from 0 to 1
    #[arg(long, value_name = "NUMBER", default_value = "0", value_parser = confidence)]
    #[arg(allow_negative_numbers = true)]
    min_confidence: f64,
    #[command(flatten)]
    search: SearchOptions,
    /// Take these roles as right, from a role,permission table or an earlier policy, and find the rest
    #[arg(long, value_name = "FILE", help_heading = "Roles")]
    keep: Option<PathBuf>,
    /// Name the roles in the reasons after this column, such as department or title; repeatable
    #[arg(long = "attribute", value_name = "COLUMN", help_heading = "Roles")]
    attributes: Vec<String>,
    /// Suggest no grant that completes one of these sets, from a conflict,permission table or a .cmpl file
    #[arg(long, value_name = "FILE", help_heading = "Rules")]
    conflicts: Option<PathBuf>,
    #[command(flatten)]
    input: input::Options,
}

fn confidence(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number| (0.0..=1.0).contains(number));
    number.ok_or("give a number from 0 to 1, such as 0.8")
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let started = Instant::now();
    options.search.run(&options.input, "table", |signals, phase| suggest(options, started, signals, phase))
}

fn suggest(options: &Options, started: Instant, signals: &Signals, phase: ReadingPhase) -> Result<ExitCode> {
    let format = options.output.as_deref().map(SuggestionTable::for_path).transpose()?;
    let outputs = check_outputs(options)?;

    let meter = Meter::start("reading", started)?;
    let read = read_files(options);
    phase.finish();
    let Files { reading, kept, keep, conflicts } = read?;
    reading.warnings().iter().for_each(terminal::warn);

    meter.show(Activity::Step("searching"));
    let settings = options.search.settings(started.elapsed(), &reading.access.matrix);
    let monitor = SearchMonitor { signals, meter: &meter };
    let explanation = explain(&reading.access.matrix, &keep, &settings, &monitor);

    meter.show(Activity::Step("writing the suggestions"));
    let mut lines = vec![reading.summary()];
    if options.keep.is_some() {
        lines.extend(shaping::kept_roles(&kept, &explanation.kept, explanation.roles.len(), 1));
    }
    let suggestions = Suggestions::new(explanation, &reading, &kept, &conflicts, options.min_confidence)?;
    let table = format.map(|format| format.content(&suggestions)).transpose()?;
    let draw = |_| report::suggestion_page(&suggestions, options.input.paths());
    let page = outputs.report.as_ref().map(draw).transpose()?;
    drop(meter);

    lines.extend(suggestions.summary(table.is_none() && !options.json));
    for (destination, content) in [(&outputs.result, table), (&outputs.report, page.map(String::into_bytes))]
    {
        if let (Some(destination), Some(content)) = (destination, content) {
            lines.extend(destination.save(|out| out.write_all(&content))?);
        }
    }
    if options.json {
        Output::Standard.write(|out| suggestions.write_json(out))?;
    } else if !suggestions.listed.is_empty() {
        lines.push(next_step(&outputs).into());
    }
    outputs.summarise(&lines)?;
    terminal::note(format_args!("Took {:.2} s.", started.elapsed().as_secs_f64()));
    Ok(signals.exit_status().map_or(ExitCode::SUCCESS, ExitCode::from))
}

fn check_outputs(options: &Options) -> Result<Outputs<'_>> {
    let files = || options.input.files().chain(options.keep.as_deref()).chain(options.conflicts.as_deref());
    let table = Destination::check("suggestions", options.output.as_deref(), files())?;
    let page = Destination::check("page", options.report.as_deref(), files())?;
    ensure!(
        !(options.json && table.as_ref().is_some_and(Destination::is_printed)),
        "the table and the JSON would go to the same place; give -o a file, or drop --json"
    );
    Outputs::new(table, page, options.json)
}

/// What the files say.
struct Files {
    reading: Reading,
    kept: Kept,
    keep: Vec<Role>,
    conflicts: Conflicts,
}

/// As in `mine`, a role to keep with a permission that nobody holds gets no members.
fn read_files(options: &Options) -> Result<Files> {
    let mut reading = input::read_described(&options.input, &options.attributes)?;
    let (kept, mut roles) = match &options.keep {
        Some(path) => Kept::read(path, &mut reading, &options.input)?,
        None => Default::default(),
    };
    for (place, role) in roles.iter_mut().enumerate() {
        if kept.is_flawed(place) {
            role.permissions.clear();
        }
    }
    let conflicts = Conflicts::read(options.conflicts.as_deref(), &mut reading, &options.input)?;
    Ok(Files { reading, kept, keep: roles, conflicts })
}

fn next_step(outputs: &Outputs<'_>) -> &'static str {
    match (&outputs.result, &outputs.report) {
        (Some(_), _) => {
            "Delete the rows that you do not approve, and give the rest to `rolemin mine --changes FILE`."
        }
        (None, Some(_)) => {
            "Save the approved table from that page, and give it to `rolemin mine --changes FILE`."
        }
        (None, None) => "To approve them, add -o CHANGES.xlsx, -o CHANGES.csv or --report PAGE.html.",
    }
}

/// Connects the search to the signals and the progress line.
struct SearchMonitor<'a> {
    signals: &'a Signals,
    meter: &'a Meter,
}

impl Monitor for SearchMonitor<'_> {
    fn should_stop(&self) -> bool {
        self.signals.should_stop()
    }

    fn progress(&self, progress: &Progress) {
        self.meter.show(Activity::Explanation(*progress));
    }
}
