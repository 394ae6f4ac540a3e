//! Reads JSON in one pass: its start is sampled to settle the paths, and then all of it is flattened.

use std::io::Read;

use anyhow::{Result, ensure};

use super::flatten::Flattener;
use super::outline::{Field, Outline};
use super::paths::{ColumnSet, PathTree, UNION};
use super::proposals::{paths_in_words, settle};
use super::sample;
use super::words::subject;
use crate::input::assignments::{Collector, read_rows};
use crate::input::limits::MIB;
use crate::input::options::Options;
use crate::input::report::Report;
use crate::input::table::vocabulary::Meaning;
use crate::wording::quoted;

/// How much of the start is sampled. More finds paths that come late, and costs ten times its size in memory.
const SAMPLE_BYTES: usize = 2 * MIB;
/// The most unused paths that are watched. Each widens every row.
const MOST_WATCHED: usize = 6;

/// Whether a text starts as JSON does.
pub(crate) fn recognises(head: &str) -> bool {
    let mut marks = head.chars().filter(|c| !c.is_whitespace() && *c != '\u{1e}');
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | '[' | '"' | ']'))
    )
}

/// Reads any number of documents from UTF-8.
pub(crate) fn read_json(
    mut input: impl Read,
    options: &Options,
    collector: &mut Collector,
    report: &mut Report,
) -> Result<()> {
    let mut start = Vec::new();
    let is_whole = input.by_ref().take(SAMPLE_BYTES as u64).read_to_end(&mut start)? < SAMPLE_BYTES;
    let sample = sample::parse(&start, is_whole)?;
    let outline = Outline::new(&sample);
    let options = settle(&outline, options)?;
    let watched = watched(&outline, &options);

    let mut warnings = Vec::new();
    read_rows(&options, &watched, collector, report, |columns, take| {
        ensure!(columns.len() <= ColumnSet::BITS as usize, "the options name too many paths; use at most 50");
        let set = |paths: &[String]| {
            let positions = columns.iter().enumerate().filter(|(_, column)| paths.contains(column));
            positions.fold(0, |set: ColumnSet, (position, _)| set | 1 << position)
        };
        let tree = PathTree::new(columns);
        let naming = set(&options.user) | set(&options.permission);
        let flattener = Flattener::new(start.chain(&mut input), &tree, naming, set(&watched));
        let sightings = flattener.read(take, &mut warnings)?;
        for column in columns {
            let (lacking, found): (Vec<_>, Vec<_>) =
                column.split(UNION).partition(|path| sightings.lacks(path));
            ensure!(!found.is_empty(), "it has no path {}; {}", quoted(column), paths_in_words(&outline));
            warnings.extend(lacking.iter().map(|path| format!("it has no path {}; check it", quoted(path))));
        }
        warnings.extend(sightings.warnings());
        Ok(())
    })?;
    report.warnings.extend(warnings);
    Ok(())
}

/// The unused paths that may tell grants apart, or say that one is no access.
fn watched(outline: &Outline<'_>, options: &Options) -> Vec<String> {
    let used: Vec<_> =
        options.user.iter().chain(&options.permission).filter_map(|path| outline.field(path)).collect();
    let is_telling =
        |field: &Field<'_>| matches!(subject(&field.path), Some(Meaning::Scope | Meaning::Status));
    let mut fields: Vec<_> = (outline.fields.iter())
        .filter(|field| field.list != Outline::WHOLE && !options.columns().any(|column| column == field.path))
        .filter(|field| used.iter().any(|used| outline.describes(field, used)))
        .filter(|field| is_telling(field) || (field.recurs() && !field.is_constant()))
        .collect();
    fields.sort_by_key(|field| (!is_telling(field), field.distinct));
    fields.iter().take(MOST_WATCHED).map(|field| field.path.clone()).collect()
}
