//! `rolemin inspect`: says how the input is read.

use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use rolemin_solver::{Bicliques, Kernel, Matrix, reduce};
use serde_json::{Map, Value, json};

use crate::access::Access;
use crate::input::{self, Reading, Report, key};
use crate::output;
use crate::progress::{Activity, Meter};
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
    /// Also count the kernel's maximal bicliques, the paper's measure of hardness; implies --reduce
    #[arg(long)]
    hardness: bool,
    /// Call the input hard, and stop counting, above this many
    #[arg(long, value_name = "N", default_value_t = 3_000_000, requires = "hardness")]
    max_bicliques: usize,
    #[command(flatten)]
    input: input::Options,
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let reading = super::read_input(&options.input)?;
    let wants_kernel = options.reduce || options.hardness;
    let reduced = wants_kernel.then(|| Reduced::of(&reading.access.matrix, options)).transpose()?;
    if options.json {
        output::print(as_json(&reading, reduced.as_ref()))?;
    } else {
        output::print(as_text(&reading, reduced.as_ref()).join("\n"))?;
    }
    Ok(ExitCode::SUCCESS)
}

/// The kernel, and what was asked about it.
struct Reduced {
    kernel: Kernel,
    /// The threshold, and the number of maximal bicliques unless it is above that.
    hardness: Option<(usize, Option<u64>)>,
}

impl Reduced {
    fn of(matrix: &Matrix, options: &Options) -> Result<Self> {
        let meter = Meter::start("reducing", Instant::now())?;
        let kernel = reduce(matrix);
        meter.show(Activity::Step("measuring the kernel"));
        let most = options.max_bicliques;
        let hardness =
            options.hardness.then(|| (most, Bicliques::of_kernel(matrix, &kernel).count(most as u64, &())));
        Ok(Self { kernel, hardness })
    }

    fn add_to(&self, facts: &mut Value) {
        facts["kernel_assignments"] = self.kernel.assignment_count().into();
        facts["forced_roles"] = self.kernel.forced_roles().into();
        if let Some((most, bicliques)) = self.hardness {
            facts["kernel_bicliques"] = bicliques.into();
            facts["max_bicliques"] = most.into();
            facts["hard"] = bicliques.is_none().into();
        }
    }

    fn lines(&self) -> Vec<String> {
        let (roles, left) =
            (count(self.kernel.forced_roles(), "role"), count(self.kernel.assignment_count(), "assignment"));
        let mut lines = vec![format!("The reduction forces {roles}, and leaves a kernel of {left}.")];
        lines.extend(self.hardness.map(|(most, bicliques)| match bicliques {
            Some(bicliques) => format!(
                "The kernel has {}: easy, by the threshold of {}.",
                count(bicliques as usize, "maximal biclique"),
                number(most)
            ),
            None => format!("The kernel has more than {}: hard to list.", count(most, "maximal biclique")),
        }));
        lines
    }
}

fn first_pairs(access: &Access) -> impl Iterator<Item = (&str, &str)> {
    let pairs = access.matrix.pairs().take(SHOWN_PAIRS);
    pairs.map(|(user, permission)| (&*access.users[user.index()], &*access.permissions[permission.index()]))
}

fn as_json(reading: &Reading, reduced: Option<&Reduced>) -> Value {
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
    if let Some(reduced) = reduced {
        reduced.add_to(&mut facts);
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

fn as_text(reading: &Reading, reduced: Option<&Reduced>) -> Vec<String> {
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
    lines.extend(reduced.into_iter().flat_map(Reduced::lines));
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
