//! What each table measures. A cell gives rolemin's figure, then the published one in brackets.

use std::path::Path;

use anyhow::Result;
use indicatif::HumanCount;
use serde_json::Value;

use crate::program::{Program, Run};
use crate::published::*;

pub(crate) struct Table {
    pub(crate) title: &'static str,
    /// The first of them have published figures.
    pub(crate) columns: &'static [&'static str],
    pub(crate) published: &'static str,
    /// rolemin's figure for each column, given the published ones.
    pub(crate) measure: fn(&mut Program, &Path, &[&str]) -> Result<Vec<String>>,
}

const REDUCTION: &[&str] = &["assignments", "kernel", "time"];

pub(crate) const TABLES: [Table; 9] = [
    Table {
        title: "The reduction on the HP Labs sets",
        columns: REDUCTION,
        published: TABLE_1,
        measure: reduction,
    },
    Table { title: "The reduction on RMPlib", columns: REDUCTION, published: TABLE_2, measure: reduction },
    Table {
        title: "`--method decision`",
        columns: &["time", "roles"],
        published: TABLE_3,
        measure: decision,
    },
    Table {
        title: "The sizes of the graphs, as vertices plus edges",
        columns: &["after the reduction", "clique partition", "colouring"],
        published: TABLE_4,
        measure: graphs,
    },
    Table {
        title: "What the reduction solves alone",
        columns: &["roles"],
        published: TABLE_5,
        measure: forced,
    },
    Table {
        title: "`--method enumerate`",
        columns: &["maximal bicliques", "roles", "time"],
        published: TABLE_6,
        measure: enumerate,
    },
    Table {
        title: "`--method greedy`",
        columns: &["greedy", "after the lattice", "time", "final roles"],
        published: TABLE_7,
        measure: greedy,
    },
    Table {
        title: "`--method large-bicliques`",
        columns: &["adopted", "roles", "time"],
        published: TABLE_8,
        measure: large_bicliques,
    },
    Table {
        title: "`--method large-bicliques --pieces N`",
        columns: &["pieces", "before the lattice", "roles", "time"],
        published: TABLE_9,
        measure: pieces,
    },
];

/// The default method's result and time, which stands beside every row.
pub(crate) fn by_default(program: &mut Program, file: &Path) -> Result<String> {
    let run = program.run("mine", file)?;
    Ok(format!("{} in {}", roles(&run), time(&run)))
}

/// A dash stands for a step that the time limit cut off.
fn number(value: Option<u64>) -> String {
    value.map_or("-".into(), |value| HumanCount(value).to_string())
}

fn figure(value: &Value) -> String {
    number(value.as_u64())
}

fn time(run: &Run) -> String {
    format!("{:.*} s", if run.seconds < 10.0 { 2 } else { 0 }, run.seconds)
}

/// The number of roles, with a star if the run proved it.
fn roles(run: &Run) -> String {
    figure(&run.json["roles"]) + if run.json["roles"] == run.json["lower_bound"] { "\\*" } else { "" }
}

fn reduction(program: &mut Program, file: &Path, _: &[&str]) -> Result<Vec<String>> {
    let run = program.run("inspect --reduce", file)?;
    Ok(vec![figure(&run.json["assignments"]), figure(&run.json["kernel_assignments"]), time(&run)])
}

fn decision(program: &mut Program, file: &Path, _: &[&str]) -> Result<Vec<String>> {
    let run = program.run("mine --method decision", file)?;
    Ok(vec![time(&run), roles(&run)])
}

fn graphs(program: &mut Program, file: &Path, _: &[&str]) -> Result<Vec<String>> {
    let run = program.run("inspect --graphs", file)?;
    let graphs = ["bipartite_graph", "clique_partition_graph", "colouring_graph"];
    Ok(graphs.map(|graph| figure(&run.json[graph]["size"])).into())
}

fn forced(program: &mut Program, file: &Path, _: &[&str]) -> Result<Vec<String>> {
    Ok(vec![figure(&program.run("inspect --reduce", file)?.json["forced_roles"])])
}

fn enumerate(program: &mut Program, file: &Path, _: &[&str]) -> Result<Vec<String>> {
    let (count, run) =
        (program.run("inspect --hardness", file)?, program.run("mine --method enumerate", file)?);
    Ok(vec![figure(&count.json["kernel_bicliques"]), roles(&run), time(&run)])
}

fn greedy(program: &mut Program, file: &Path, _: &[&str]) -> Result<Vec<String>> {
    let run = program.run("mine --method greedy", file)?;
    let both = ["Smallest degree", "Largest degree"].into_iter().filter_map(|start| run.numbers_in(start));
    let better = both.min_by_key(|counts| counts[1]);
    let [before, after] = [0, 1].map(|at| number(better.as_ref().map(|counts| counts[at])));
    Ok(vec![before, after, time(&run), roles(&run)])
}

fn large_bicliques(program: &mut Program, file: &Path, _: &[&str]) -> Result<Vec<String>> {
    let run = program.run("mine --method large-bicliques", file)?;
    Ok(vec![number(run.numbers_in("Large bicliques").map(|counts| counts[0])), roles(&run), time(&run)])
}

fn pieces(program: &mut Program, file: &Path, published: &[&str]) -> Result<Vec<String>> {
    let run = program.run(&format!("mine --method large-bicliques --pieces {}", published[0]), file)?;
    let [pieces, before] = [0, 1].map(|at| number(run.numbers_in("Merged").map(|counts| counts[at])));
    Ok(vec![pieces, before, roles(&run), time(&run)])
}
