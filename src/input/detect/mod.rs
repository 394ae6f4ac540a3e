//! Decides from the first lines of a text how to read it. The file's name plays no part.

mod delimiter;
mod words;

use anyhow::{Result, bail, ensure};

use super::options::{Format, Options};
use super::record::trim;
use super::table::{self, SAMPLE_ROWS};
use super::text::{Delimiter, Lines, cxt, lists};
pub(super) use delimiter::Sample;

/// The reader that a text needs.
pub(super) enum Detected {
    Lists,
    Cxt,
    /// RMPlib text, or transactions if the options say so.
    Words(Delimiter),
    Table(Sample),
}

/// Looks ahead in the lines. It consumes only the directives that Excel and PowerShell put first.
pub(super) fn detect(lines: &mut Lines<'_>, options: &Options) -> Result<Detected> {
    let declared = take_directives(lines)?;
    let given = options.delimiter.or(declared);
    let filled = lines.ahead().split(['\n', '\r']).map(trim).filter(|line| !line.is_empty());
    let head: Vec<_> = filled.take(SAMPLE_ROWS).collect();
    ensure!(!head.is_empty(), "it is empty");
    let data: Vec<_> = head.iter().copied().filter(|line| !line.starts_with('#')).collect();
    let for_words = || given.unwrap_or_else(|| words::delimiter(lines.ahead(), &data));
    match options.format {
        Format::Lists => return Ok(Detected::Lists),
        Format::Cxt => return Ok(Detected::Cxt),
        Format::Rmp | Format::Transactions => return Ok(Detected::Words(for_words())),
        Format::Auto if given.is_none() => {
            refuse_foreign(&data)?;
            let columnless = match data.first() {
                _ if cxt::recognises(&head) => Some(Detected::Cxt),
                Some(line) if lists::recognises(line) => Some(Detected::Lists),
                _ => words::are_numbered(&data).then(|| Detected::Words(for_words())),
            };
            match columnless {
                Some(Detected::Cxt | Detected::Lists) if options.expects_table() => {
                    bail!("it has no columns, so --user, --permission, --split and --where do not apply")
                }
                Some(detected) if !options.expects_table() => return Ok(detected),
                _ => {}
            }
        }
        _ => {}
    }
    let sample = match given {
        Some(delimiter) => Sample::take(lines, delimiter),
        None => delimiter::choose(lines, options)?,
    };
    let may_be_words = options.format == Format::Auto
        && !(options.expects_table() || options.header)
        && [Delimiter::TAB, Delimiter::BLANKS].contains(&sample.delimiter);
    let rows = &sample.rows;
    if may_be_words
        && words::are_lists(&sample)
        && !table::has_known_header(rows, options)
        && !table::is_matrix(rows, options)
    {
        return Ok(Detected::Words(sample.delimiter));
    }
    Ok(Detected::Table(sample))
}

/// Consumes leading `#TYPE` and `sep=` lines, and returns the delimiter that they declare.
fn take_directives(lines: &mut Lines<'_>) -> Result<Option<Delimiter>> {
    let mut declared = None;
    while let Some(line) = lines.ahead().split(['\n', '\r']).next().filter(|_| !lines.ahead().is_empty()) {
        let text = line.trim_start_matches(['\u{feff}', '"']);
        if text.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("sep=")) {
            let Some(Ok(delimiter)) = text.get(4..5).map(str::parse) else { break };
            if !text[5..].chars().all(|c| "\" ,;\t".contains(c)) {
                break;
            }
            declared = Some(delimiter);
        } else if !text.starts_with("#TYPE ") && !trim(line).is_empty() {
            break;
        }
        lines.next()?;
    }
    Ok(declared)
}

/// Refuses kinds of text that would otherwise pass for words or cells.
fn refuse_foreign(data: &[&str]) -> Result<()> {
    let Some(first) = data.first() else { return Ok(()) };
    let start: String =
        first.chars().filter(|c| !c.is_whitespace()).take(16).flat_map(char::to_lowercase).collect();
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| start.starts_with(prefix));
    let kind = if matches!(*first, "{" | "[") || starts(&["{\"", "[{", "[[", "[\"", "{'"]) {
        "JSON"
    } else if starts(&["<?xml", "<!doctype", "<html", "<table", "<objs"]) {
        "XML or HTML"
    } else if data.iter().take(2).any(|line| line.starts_with("dn: ") || line.starts_with("dn:: ")) {
        "LDIF"
    } else {
        return Ok(());
    };
    bail!(
        "it looks like {kind}, which is not read; export the data as CSV, or pass --format if it is something else"
    )
}
