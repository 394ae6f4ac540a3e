//! `rolemin inspect`: says how the input is read.

use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use indicatif::HumanCount;
use rolemin_solver::{Bicliques, Kernel, Matrix, Settings, reduce};
use serde_json::{Map, Value, json};

use super::reading::read_input;
use crate::access::Access;
use crate::input::{self, Reading, Report, key};
use crate::output;
use crate::progress::{Activity, Meter};
use crate::wording::{count, number, quoted};

/// How many assignments are shown: enough to see that the columns are the right ones.
const SHOWN_PAIRS: usize = 5;
/// The JSON key and the name of each graph of the paper's Table 4.
const GRAPHS: [(&str, &str); 3] = [
    ("bipartite_graph", "The kernel's bipartite graph"),
    ("clique_partition_graph", "Its clique-partition graph"),
    ("colouring_graph", "Its colouring graph"),
];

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
    #[arg(long, value_name = "N", default_value_t = Settings::default().max_bicliques, requires = "hardness")]
    max_bicliques: u64,
    /// Also give the sizes of the kernel's clique-partition and colouring graphs; implies --reduce
    #[arg(long)]
    graphs: bool,
    #[command(flatten)]
    input: input::Options,
}

pub(super) fn run(options: &Options) -> Result<ExitCode> {
    let reading = read_input(&options.input)?;
    let wants_kernel = options.reduce || options.hardness || options.graphs;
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
    hardness: Option<(u64, Option<u64>)>,
    /// The vertices and edges of each of the [`GRAPHS`].
    graphs: Option<[(u64, u64); 3]>,
}

impl Reduced {
    fn of(matrix: &Matrix, options: &Options) -> Result<Self> {
        let meter = Meter::start("reducing", Instant::now())?;
        let kernel = reduce(matrix);
        meter.show(Activity::Step("measuring the kernel"));
        let most = options.max_bicliques;
        let hardness =
            options.hardness.then(|| (most, Bicliques::of_kernel(matrix, &kernel).count(most, &())));
        let graphs = options.graphs.then(|| {
            let (left, compatible) = (kernel.assignment_count() as u64, kernel.compatible_pairs(matrix));
            let lines = (matrix.user_count() + matrix.permission_count()) as u64;
            [(lines, left), (left, compatible), (left, left * left.saturating_sub(1) / 2 - compatible)]
        });
        Ok(Self { kernel, hardness, graphs })
    }

    fn add_to(&self, facts: &mut Value) {
        facts["kernel_assignments"] = self.kernel.assignment_count().into();
        facts["forced_roles"] = self.kernel.forced_roles().into();
        if let Some((most, bicliques)) = self.hardness {
            facts["kernel_bicliques"] = bicliques.into();
            facts["max_bicliques"] = most.into();
            facts["hard"] = bicliques.is_none().into();
        }
        for ((key, _), (vertices, edges)) in GRAPHS.into_iter().zip(self.graphs.into_iter().flatten()) {
            facts[key] = json!({"vertices": vertices, "edges": edges, "size": vertices + edges});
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
                HumanCount(most)
            ),
            None => format!(
                "The kernel has more than {}: hard to list.",
                count(most as usize, "maximal biclique")
            ),
        }));
        for ((_, name), (vertices, edges)) in GRAPHS.into_iter().zip(self.graphs.into_iter().flatten()) {
            let [size, vertices, edges] = [vertices + edges, vertices, edges].map(HumanCount);
            lines.push(format!("{name} has size {size} (vertices: {vertices}, edges: {edges})."));
        }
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
    if !access.changes.is_empty() {
        facts["approved_changes"] =
            json!({"revoked": access.changes.revoked.len(), "granted": access.changes.granted.len()});
    }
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
    if !reading.access.changes.is_empty() {
        lines.push(format!("That is after the approved changes: {}", reading.access.changes.in_words()));
    }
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
