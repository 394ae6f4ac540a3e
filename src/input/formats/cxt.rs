//! Burmeister contexts: `B`, a title, two counts, the users' and permissions' names, then rows of `X` and `.`.

use anyhow::{Context, Result, bail, ensure};
use foldhash::HashMap;

use crate::input::assignments::Collector;
use crate::input::names::trim;
use crate::input::report::{Report, Skip};
use crate::input::text::Lines;
use crate::wording::quoted;

/// Whether the first non-empty lines of a text are those of a context.
pub(crate) fn recognises(lines: &[&str]) -> bool {
    let counts = |lines: &[&str]| lines.iter().all(|line| trim(line).parse::<usize>().is_ok());
    lines.first().is_some_and(|line| trim(line) == "B") && lines.windows(2).skip(1).take(2).any(counts)
}

pub(crate) fn read(lines: &mut Lines, collector: &mut Collector, report: &mut Report) -> Result<()> {
    let (number, first) = next_filled(lines)?;
    ensure!(first == "B", "line {number} should be the B that starts a .cxt file");
    let (users, permissions) = counts(lines)?;
    let (users, permissions) = (names(lines, users, "object")?, names(lines, permissions, "attribute")?);
    for user in users.iter().filter(|_| !permissions.is_empty()) {
        let (number, row) = next_filled(lines)?;
        ensure!(
            row.len() == permissions.len() && row.bytes().all(|mark| b"Xx.".contains(&mark)),
            "line {number} should be {} marks, each X or a dot, but is {}; check the counts at the top",
            permissions.len(),
            quoted(&row)
        );
        if row.bytes().all(|mark| mark == b'.') {
            report.skip(Skip::NoPermission, number);
        } else {
            let held = permissions.iter().zip(row.bytes()).filter(|&(_, mark)| mark != b'.');
            collector.add_all(user, held.map(|(permission, _)| permission.as_str()))?;
        }
    }
    while let Some((number, line)) = lines.next()? {
        ensure!(trim(line).is_empty(), "line {number} comes after the last row; check the counts at the top");
    }
    Ok(())
}

/// The numbers of users and of permissions. The title before them may be empty, missing or itself a number.
fn counts(lines: &mut Lines) -> Result<(usize, usize)> {
    let mut ahead = Lines::of(lines.ahead(), 0);
    let mut shape = String::new();
    while let (true, Some((_, line))) = (shape.len() < 4, ahead.next()?) {
        shape.push(match trim(line) {
            "" => ' ',
            line if line.parse::<usize>().is_ok() => '9',
            _ => 'a',
        });
    }
    if shape.starts_with('a') || shape == "999 " {
        lines.next()?;
    }
    let mut count = || {
        let (number, line) = next_filled(lines)?;
        line.parse()
            .ok()
            .with_context(|| format!("line {number} should be a count, but is {}", quoted(&line)))
    };
    Ok((count()?, count()?))
}

/// The next names. Two rows or columns of one name would be merged, so they are refused.
fn names(lines: &mut Lines, count: usize, kind: &str) -> Result<Vec<String>> {
    let (mut names, mut line_of) = (Vec::new(), HashMap::default());
    for _ in 0..count {
        let (number, name) = next_filled(lines)?;
        if let Some(earlier) = line_of.insert(name.clone(), number) {
            bail!(
                "lines {earlier} and {number} both name an {kind} {}; rename one, or check the counts at the top",
                quoted(&name)
            );
        }
        names.push(name);
    }
    Ok(names)
}

fn next_filled(lines: &mut Lines) -> Result<(u64, String)> {
    while let Some((number, line)) = lines.next()? {
        if !trim(line).is_empty() {
            return Ok((number, trim(line).to_owned()));
        }
    }
    bail!(
        "it ends at line {}, before all the rows that its counts promise; it may be truncated",
        lines.number()
    )
}
