//! Named sets of permissions that should not come together, from a table or in RMPlib's .cmpl layout.

use anyhow::{Context, Result, bail, ensure};
use foldhash::HashMap;

use super::roles::PermissionStyle;
use super::table::SideTable;
use crate::input::bytes::Origin;
use crate::input::report::Report;
use crate::input::table::vocabulary::{Meaning, conflict_rank, is_weight, meaning};
use crate::input::table::{Columns, ListSyntax, name_in};
use crate::input::text::{Decoded, Lines};
use crate::wording::quoted;

/// The weight of a conflict that is given none.
const USUAL_WEIGHT: u32 = 1;

/// A line or a row of the file. Those with one name make one conflict.
pub(crate) struct ConflictRow {
    pub(crate) line: u64,
    pub(crate) name: String,
    pub(crate) weight: u32,
    pub(crate) permissions: Vec<String>,
}

pub(crate) fn read_conflicts(
    origin: &Origin,
    report: &mut Report,
    style: &PermissionStyle<'_>,
) -> Result<Vec<ConflictRow>> {
    let rows = match cmpl_lines(origin)? {
        Some(lines) => from_cmpl(&lines)?,
        None => from_table(&SideTable::read(origin, report, |columns| bind(columns, style.columns))?, style)?,
    };
    ensure!(!rows.is_empty(), "it has no conflict; add one, or drop --conflicts");
    Ok(rows)
}

/// A line's number and its words.
type Words = (u64, Vec<String>);

/// The lines that are no comments, if the first of them gives a class its weight, or names a conflict and its class.
fn cmpl_lines(origin: &Origin) -> Result<Option<Vec<Words>>> {
    let source = origin.open()?;
    if source.is_zip() {
        return Ok(None);
    }
    let (mut lines, mut all) = (Lines::new(Decoded::new(source, None)?)?, Vec::new());
    while let Some((number, line)) = lines.next()? {
        let words = line.split(if line.contains('\t') { '\t' } else { ' ' }).map(str::trim);
        let words: Vec<_> = words.filter(|word| !word.is_empty()).map(String::from).collect();
        if words.first().is_some_and(|first| !first.starts_with('#')) {
            if all.is_empty() && !words.iter().take(2).any(|word| is_class(word)) {
                return Ok(None);
            }
            all.push((number, words));
        }
    }
    Ok(Some(all))
}

fn is_class(word: &str) -> bool {
    word.strip_prefix("SC").is_some_and(|number| number.parse::<u32>().is_ok())
}

fn from_cmpl(lines: &[Words]) -> Result<Vec<ConflictRow>> {
    let (classes, conflicts): (Vec<_>, Vec<_>) = lines.iter().partition(|(_, words)| is_class(&words[0]));
    let mut weights = HashMap::default();
    for (line, words) in classes {
        let [class, text] = &words[..] else {
            bail!("line {line} must have a class and its weight, such as SC1 4")
        };
        let weight = weight(text, *line)?;
        let first = *weights.entry(class).or_insert(weight);
        ensure!(first == weight, "line {line} gives {class} a second weight; delete one of them");
    }
    let row = |&(line, ref words): &Words| {
        let [name, class, permissions @ ..] = &words[..] else {
            bail!("line {line} must have a conflict, its class and its permissions, such as SoD2 SC1 p3 p32");
        };
        let lacking =
            || format!("line {line} has the class {}, which no line gives a weight; add one", quoted(class));
        let weight = *weights.get(class).with_context(lacking)?;
        Ok(ConflictRow { line, name: name.clone(), weight, permissions: permissions.to_vec() })
    };
    conflicts.into_iter().map(row).collect()
}

fn weight(text: &str, line: u64) -> Result<u32> {
    let complaint =
        || format!("line {line} has the weight {}; write a whole number, higher for worse", quoted(text));
    text.parse().ok().with_context(complaint)
}

/// The columns of a table of conflicts.
struct ConflictColumns {
    name: usize,
    weight: Option<usize>,
    /// For each permission on a row, the columns that name it.
    permissions: Vec<Vec<usize>>,
}

fn bind(columns: &Columns, key: &[String]) -> Result<ConflictColumns> {
    let complaint =
        || format!("it needs a header with the columns conflict and permission, but has {}", columns.list());
    let header = |column: usize| columns.header.cell(column);
    let ranked = columns.used.iter().filter_map(|&column| Some((conflict_rank(header(column))?, column)));
    let (_, name) = ranked.min().with_context(complaint)?;
    let weight = columns.used.iter().copied().find(|&column| is_weight(header(column)));
    let others: Vec<_> =
        columns.used.iter().copied().filter(|&column| column != name && Some(column) != weight).collect();

    let is_named = key.iter().all(|name| name.parse::<usize>().is_err());
    let as_input = columns.find_all(key, "--permission").ok().filter(|found| is_named && found.len() > 1);
    let is_permission = |&column: &usize| {
        let stem = unnumbered(header(column));
        meaning(stem) == Some(Meaning::Permission) || key.iter().any(|name| name.eq_ignore_ascii_case(stem))
    };
    let familiar: Vec<_> = others.iter().copied().filter(is_permission).map(|column| vec![column]).collect();
    let permissions = match (as_input, &others[..]) {
        (Some(parts), _) => vec![parts],
        _ if !familiar.is_empty() => familiar,
        (_, &[only]) => vec![vec![only]],
        _ => bail!(complaint()),
    };
    Ok(ConflictColumns { name, weight, permissions })
}

/// A header without the number or the letter that tells it from its like, as in `permission2` or `Permission B`.
fn unnumbered(header: &str) -> &str {
    match header.rsplit_once([' ', '_', '-']) {
        Some((stem, last)) if last.len() == 1 => stem,
        _ => header.trim_end_matches(|character: char| character.is_ascii_digit()),
    }
}

fn from_table(table: &SideTable<ConflictColumns>, style: &PermissionStyle<'_>) -> Result<Vec<ConflictRow>> {
    let SideTable { bound: ConflictColumns { name, weight: weights, permissions }, rows, .. } = table;
    let cells = rows.iter().map(|row| row.cell(permissions[0][0]));
    let separator = style.separator.filter(|_| permissions[0].len() == 1);
    let lists = separator.map(|separator| ListSyntax::new(&separator.0, cells));
    let (mut conflicts, mut key) = (Vec::new(), String::new());
    for row in rows {
        row.check_saved(|column| {
            column == *name || Some(column) == *weights || permissions.concat().contains(&column)
        })?;
        let (line, mut names) = (row.line, Vec::new());
        ensure!(
            !row.cell(*name).is_empty(),
            "line {line} has no conflict's name; fill it in, or delete the row"
        );
        for columns in permissions {
            match (name_in(row, columns, &mut key), &lists) {
                ("", _) => {}
                (cell, Some(lists)) => names.extend(lists.items(cell).map(String::from)),
                (cell, None) => names.push(cell.to_owned()),
            }
        }
        let text = weights.map(|column| row.cell(column)).filter(|text| !text.is_empty());
        let weight = text.map_or(Ok(USUAL_WEIGHT), |text| weight(text, line))?;
        conflicts.push(ConflictRow { line, name: row.cell(*name).to_owned(), weight, permissions: names });
    }
    Ok(conflicts)
}
