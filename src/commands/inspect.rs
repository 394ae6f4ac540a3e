//! `rolemin inspect`: says how the input is read.

use std::process::ExitCode;

use anyhow::Result;
use rolemin_solver::{Kernel, reduce};
use serde_json::{Map, Value, json};

use crate::access::Access;
use crate::input::{self, Reading, Report, key};
use crate::output;
use crate::wording::{count, number, quoted};

/// How many assignments are shown: enough to see that the columns are the right ones.
const SHOWN_PAIRS: usize = 5;

#[derive(clap::Args)]
pub(super) struct Options {
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    /// Also say what the dominance reduction leaves for the search
    #[arg(long)]
    reduce: bool,
    #[command(flatten)]
    input: input::Options,
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let reading = super::read_input(&options.input)?;
    let kernel = options.reduce.then(|| reduce(&reading.access.matrix));
    if options.json {
        output::print(as_json(&reading, kernel.as_ref()))?;
    } else {
        output::print(as_text(&reading, kernel.as_ref()).join("\n"))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn first_pairs(access: &Access) -> impl Iterator<Item = (&str, &str)> {
    let pairs = access.matrix.pairs().take(SHOWN_PAIRS);
    pairs.map(|(user, permission)| (&*access.users[user.index()], &*access.permissions[permission.index()]))
}

fn as_json(reading: &Reading, kernel: Option<&Kernel>) -> Value {
    let access = &reading.access;
    let mut facts = json!({
        "users": access.users.len(),
        "permissions": access.permissions.len(),
        "assignments": access.matrix.assignment_count(),
        "repeated_assignments": reading.repeats,
        "first_pairs": first_pairs(access).collect::<Vec<_>>(),
        "inputs": reading.reports.iter().map(report_as_json).collect::<Vec<_>>(),
        "warnings": reading.warnings(),
    });
    if let Some(kernel) = kernel {
        facts["kernel_assignments"] = kernel.assignment_count().into();
        facts["forced_roles"] = kernel.forced_roles().into();
    }
    facts
}

fn report_as_json(report: &Report) -> Value {
    let skipped =
        report.skipped.iter().map(|(reason, skipped)| (reason.key().to_owned(), skipped.rows.into()));
    json!({
        "name": report.name,
        "sheet": report.sheet,
        "format": report.format.name(),
        "gzip": report.gzip,
        "encoding": report.encoding,
        "delimiter": report.delimiter,
        "header_line": report.header_line,
        "user_columns": report.user_columns,
        "permission_columns": report.permission_columns,
        "unused_columns": report.unused_columns,
        "skipped_rows": skipped.collect::<Map<_, _>>(),
    })
}

fn as_text(reading: &Reading, kernel: Option<&Kernel>) -> Vec<String> {
    let mut lines = Vec::new();
    for report in &reading.reports {
        lines.push(report.place());
        lines.extend(report.facts().map(|(label, fact)| format!("  {label:<13}{fact}")));
        lines.push(String::new());
    }
    lines.push(reading.size());
    if reading.repeats > 0 {
        lines.push(format!("Repeated assignments, counted once: {}", number(reading.repeats)));
    }
    if let Some(kernel) = kernel {
        let (roles, left) =
            (count(kernel.forced_roles(), "role"), count(kernel.assignment_count(), "assignment"));
        lines.push(format!("The reduction forces {roles}, and leaves a kernel of {left}."));
    }
    lines.push("\nThe first assignments, in order of name:".to_owned());
    let shown = |name: &str, columns: &[String]| match columns {
        [] | [_] => quoted(name),
        _ => key::split(name).iter().map(|part| quoted(part)).collect::<Vec<_>>().join(" + "),
    };
    lines.extend(first_pairs(&reading.access).map(|(user, permission)| {
        format!(
            "  {} has {}",
            shown(user, reading.user_columns()),
            shown(permission, reading.permission_columns())
        )
    }));
    lines
}
