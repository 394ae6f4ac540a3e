//! Decides from the first lines of a text which reader it needs.

use anyhow::{Result, bail, ensure};

use super::delimiter::{self, Sample};
use super::{colons, foreign, words};
use crate::input::formats::{cxt, json, ldif, mtx, python_lists};
use crate::input::names::trim;
use crate::input::options::{Delimiter, Format, Options};
use crate::input::records::SAMPLE_ROWS;
use crate::input::table::header::{has_known_header, is_matrix};
use crate::input::text::{Lines, split_lines};

/// The reader that a text needs.
pub(crate) enum Detected {
    PythonLists,
    Cxt,
    Mtx,
    Ldif,
    /// RMPlib text, or transactions if the options say so.
    Words(Delimiter),
    Table(Sample),
    /// A table whose kind settles some options, as `/etc/group` does.
    Known(Sample, Box<Options>),
}

/// Whether a text with this start is JSON. That is decided before it is cut into lines, which may be any length.
pub(crate) fn is_json(head: &str, options: &Options) -> bool {
    let is_open = options.format == Format::Auto && options.delimiter.is_none();
    options.format == Format::Json || (is_open && json::recognises(head))
}

/// Looks ahead in the lines. It consumes only the directives that Excel and PowerShell put first.
pub(crate) fn detect(lines: &mut Lines, options: &Options) -> Result<Detected> {
    let declared = take_directives(lines)?;
    let given = options.delimiter.or(declared);
    let filled = split_lines(lines.ahead()).map(trim).filter(|line| !line.is_empty());
    let head: Vec<_> = filled.take(SAMPLE_ROWS).collect();
    ensure!(!head.is_empty(), "it is empty");
    let data: Vec<_> = head.iter().copied().filter(|line| !line.starts_with('#')).collect();
    let for_words = || Detected::Words(given.unwrap_or_else(|| words::delimiter(lines.ahead(), &data)));
    let is_open = options.format == Format::Auto && given.is_none();
    let columnless = match options.format {
        Format::Rmp | Format::Transactions => return Ok(for_words()),
        Format::Lists => Detected::PythonLists,
        Format::Cxt => Detected::Cxt,
        Format::Mtx => Detected::Mtx,
        Format::Ldif => return Ok(Detected::Ldif),
        _ if !is_open => return table(lines, given, options),
        _ if ldif::recognises(lines.ahead()) => return Ok(Detected::Ldif),
        _ => {
            foreign::refuse(lines.ahead(), &data)?;
            if cxt::recognises(&head) {
                Detected::Cxt
            } else if mtx::recognises(head[0]) {
                Detected::Mtx
            } else if data.first().is_some_and(|line| python_lists::recognises(line)) {
                Detected::PythonLists
            } else if let Some(options) = colons::as_group_file(&data, options) {
                return Ok(Detected::Known(Sample::take(lines, Delimiter::COLON), Box::new(options)));
            } else if let Some(doubt) = colons::doubt(&data, options) {
                bail!(doubt);
            } else if words::are_numbered(&data) && !options.expects_table() {
                for_words()
            } else {
                return table(lines, given, options);
            }
        }
    };
    ensure!(
        !options.expects_table(),
        "it has no columns, so --user, --permission, --split and --where do not apply"
    );
    Ok(columnless)
}

/// A table, unless its rows turn out to list each user's permissions.
fn table(lines: &Lines, given: Option<Delimiter>, options: &Options) -> Result<Detected> {
    let sample = match given {
        Some(delimiter) => Sample::take(lines, delimiter),
        None => match Sample::aligned(lines) {
            Some(aligned) => return Ok(Detected::Table(aligned)),
            None => delimiter::choose(lines, options)?,
        },
    };
    let (delimiter, rows) = (sample.delimiter(), &sample.rows);
    let is_guess = options.format == Format::Auto && !(options.expects_table() || options.header);
    if !is_guess || has_known_header(rows, options) || is_matrix(rows, options) {
        return Ok(Detected::Table(sample));
    }
    if delimiter == Delimiter::BLANKS && given.is_none() {
        foreign::refuse_prose(rows, options)?;
    }
    let are_words = [Delimiter::TAB, Delimiter::BLANKS].contains(&delimiter) && words::are_lists(&sample);
    Ok(if are_words { Detected::Words(delimiter) } else { Detected::Table(sample) })
}

/// Consumes leading `#TYPE` and `sep=` lines, and returns the delimiter that they declare.
fn take_directives(lines: &mut Lines) -> Result<Option<Delimiter>> {
    let mut declared = None;
    while !lines.ahead().is_empty() {
        let line = split_lines(lines.ahead()).next().unwrap_or_default();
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
