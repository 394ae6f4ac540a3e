//! Lines such as `u0:['p0', 'p1']`: a user, a colon, and a list as Python prints it.

use anyhow::{Context, Result, bail, ensure};

use crate::input::assignments::Collector;
use crate::input::names::trim;
use crate::input::records::Record;
use crate::input::report::{Report, Skip};
use crate::input::text::Lines;

/// Whether a line is in this format, rather than a table's row that happens to hold a bracket.
pub(crate) fn recognises(line: &str) -> bool {
    split(line).is_some_and(|(user, list)| {
        !user.contains('"') && (!user.contains([',', ';', '|', '\t']) || trim(list).starts_with('\''))
    })
}

pub(crate) fn read(lines: &mut Lines, collector: &mut Collector, report: &mut Report) -> Result<()> {
    let (mut items, mut item) = (Record::default(), String::new());
    while let Some((number, line)) = lines.next()? {
        let line = trim(line);
        let parts = split(line);
        if line.is_empty() || line.starts_with("# ") || (parts.is_none() && line.starts_with('#')) {
            continue;
        }
        let Some((user, list)) = parts else { bail!("line {number} is not of the form user:['a', 'b']") };
        items.start(number);
        parse(list, &mut items, &mut item).with_context(|| format!("line {number}"))?;
        items.check_size()?;
        if items.extent() == 0 {
            report.skip(Skip::NoPermission, number);
        } else {
            collector.add_all(user, items.filled())?;
        }
    }
    Ok(())
}

/// The user, and what follows the opening bracket. A bracket before a quote is the likeliest to open the list.
fn split(line: &str) -> Option<(&str, &str)> {
    let mut splits = line.match_indices(':').filter_map(|(colon, _)| {
        let list = line[colon + 1..].trim_start().strip_prefix('[')?;
        Some((trim(&line[..colon]), list)).filter(|(user, _)| !user.is_empty())
    });
    splits.clone().find(|(_, list)| list.trim_start().starts_with(['\'', '"', ']'])).or_else(|| splits.next())
}

/// Reads the items of a list up to its closing bracket. `item` is working space.
fn parse(mut rest: &str, items: &mut Record, item: &mut String) -> Result<()> {
    const UNCLOSED: &str = "the list is not closed; check that the file is complete";
    loop {
        rest = rest.trim_start();
        if let Some(quote) = rest.chars().next().filter(|c| matches!(c, '\'' | '"')) {
            rest = unquote(&rest[1..], quote, item)?.trim_start();
            items.push(item);
        } else {
            let bare;
            (bare, rest) = rest.split_at(rest.find([',', ']']).context(UNCLOSED)?);
            ensure!(!bare.contains(['\'', '"']), "an item lacks its opening quote");
            items.push(bare);
        }
        if let Some(after) = rest.strip_prefix(']') {
            ensure!(
                matches!(after.trim_start(), "" | ","),
                "there is more text after the list; give each user a line"
            );
            return Ok(());
        }
        ensure!(!rest.is_empty(), UNCLOSED);
        rest = rest
            .strip_prefix(',')
            .context("a comma is missing between two items, or a quote is not closed")?;
    }
}

/// Reads a Python string literal into `item`, and returns what follows its closing quote.
fn unquote<'t>(mut rest: &'t str, quote: char, item: &mut String) -> Result<&'t str> {
    const UNCLOSED: &str = "a quote is not closed; check that the file is complete";
    item.clear();
    loop {
        let at = rest.find([quote, '\\']).context(UNCLOSED)?;
        item.push_str(&rest[..at]);
        let mut after = rest[at..].chars();
        if after.next() == Some(quote) {
            return Ok(after.as_str());
        }
        let escaped = after.next().context(UNCLOSED)?;
        rest = after.as_str();
        let digits = match escaped {
            'x' => 2,
            'u' => 4,
            'U' => 8,
            _ => 0,
        };
        let code =
            rest.get(..digits).and_then(|hex| u32::from_str_radix(hex, 16).ok()).and_then(char::from_u32);
        match (code, escaped) {
            (Some(character), _) => {
                item.push(character);
                rest = &rest[digits..];
            }
            (_, '\\' | '\'' | '"') => item.push(escaped),
            (_, 'n') => item.push('\n'),
            (_, 'r') => item.push('\r'),
            (_, 't') => item.push('\t'),
            _ => item.extend(['\\', escaped]),
        }
    }
}
