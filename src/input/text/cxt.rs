//! Burmeister contexts: `B`, a title, two counts, the users' and permissions' names, then rows of `X` and `.`.

use anyhow::{Context, Result, bail, ensure};

use super::Lines;
use crate::input::collector::Collector;
use crate::input::record::trim;
use crate::input::report::{Report, Skip, quoted};

/// Whether the first non-empty lines of a text are those of a context.
pub(in crate::input) fn recognises(lines: &[&str]) -> bool {
    let counts = |lines: &[&str]| lines.iter().all(|line| trim(line).parse::<usize>().is_ok());
    lines.first().is_some_and(|line| trim(line) == "B") && lines.windows(2).skip(1).take(2).any(counts)
}

pub(in crate::input) fn read(
    lines: &mut Lines<'_>,
    collector: &mut Collector,
    report: &mut Report,
) -> Result<()> {
    let (number, first) = next_filled(lines)?;
    ensure!(first == "B", "line {number} should be the B that starts a .cxt file");
    let (users, permissions) = counts(lines)?;
    let mut names = |count| (0..count).map(|_| Ok(next_filled(lines)?.1)).collect::<Result<Vec<_>>>();
    let (users, permissions) = (names(users)?, names(permissions)?);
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
fn counts(lines: &mut Lines<'_>) -> Result<(usize, usize)> {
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

fn next_filled(lines: &mut Lines<'_>) -> Result<(u64, String)> {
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
