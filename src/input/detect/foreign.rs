//! Refuses text in no known layout, which would otherwise pass for words or cells.

use anyhow::{Result, bail};

use crate::input::formats::json;
use crate::input::options::{Delimiter, Doubt, Format, Options};
use crate::input::records::Record;

/// How the first line of each kind may start, in lower case and without its spaces.
const OPENINGS: [(&str, &[&str]); 6] = [
    ("a dictionary as Python prints it", &["{'", "[{'"]),
    ("XML or HTML", &["<?xml", "<!doctype", "<!--", "<html", "<table", "<objs"]),
    ("MHTML, a saved web page", &["mime-version:", "content-type:", "from:<saved"]),
    ("YAML", &["%yaml", "apiversion:"]),
    ("RTF", &["{\\rtf"]),
    ("ARFF", &["@relation"]),
];

/// How many lines show what kind a text is. More would only slow down the reading of all other texts.
const JUDGED_LINES: usize = 100;

/// The words with which the statements of an SQL script start.
const STATEMENTS: [&str; 7] = ["grant ", "revoke ", "create ", "alter ", "insert ", "set ", "drop "];

/// Refuses the kinds of text that have a name. `data` is the first lines of `text`, trimmed and without comments.
pub(super) fn refuse(text: &str, data: &[&str]) -> Result<()> {
    match kind(text, data) {
        Some(kind) => bail!(
            "it looks like {kind}, which is not read; export the data as CSV or JSON, or pass --format if it is something else"
        ),
        None => Ok(()),
    }
}

fn kind(text: &str, data: &[&str]) -> Option<&'static str> {
    const START: usize = 16;
    let first = *data.first()?;
    let data = &data[..data.len().min(JUDGED_LINES)];
    let start: String =
        first.chars().filter(|c| !c.is_whitespace()).take(START).flat_map(char::to_lowercase).collect();
    let opening =
        OPENINGS.iter().find(|(_, openings)| openings.iter().any(|opening| start.starts_with(opening)));
    let most =
        |is_meant: fn(&str) -> bool| 2 * data.iter().filter(|line| is_meant(line)).count() > data.len();
    let is_nested =
        || text.lines().any(|line| line.starts_with("- ") || (line.starts_with(' ') && is_yaml(line.trim())));
    Some(match opening {
        Some((kind, _)) => kind,
        None if data.iter().find(|line| !is_remark(line)).is_some_and(|line| opens_json(line)) => {
            "JSON with comments or other additions"
        }
        None if data.iter().take(2).any(|line| line.starts_with("dn: ") || line.starts_with("dn:: ")) => {
            "LDIF with other text around it"
        }
        None if data.iter().take(START).any(|line| line.starts_with("MIME-Version:")) => {
            "MHTML, a saved web page"
        }
        None if most(|line| line.starts_with('<') && line.ends_with('>')) => "XML or HTML",
        None if most(is_statement) => "an SQL script",
        None if first.starts_with('[') && first.ends_with(']') && most(is_setting) => "an INI or TOML file",
        None if most(is_yaml) && (first == "---" || is_nested()) => "YAML",
        None if most(is_yaml) && has_records(data) => "a list of properties, as Format-List prints it",
        None => return None,
    })
}

/// Whether a line is a comment of JavaScript, or a fence of Markdown.
fn is_remark(line: &str) -> bool {
    ["//", "/*", "```"].iter().any(|opening| line.starts_with(opening))
}

fn opens_json(line: &str) -> bool {
    matches!(line, "{" | "[") || json::recognises(line)
}

/// Whether a line is like `- item`, `key:` or `key: value`.
fn is_yaml(line: &str) -> bool {
    let key = line.split_once(": ").map(|(key, _)| key).or(line.strip_suffix(':'));
    line.starts_with("- ") || key.is_some_and(|key| !key.contains([',', ';', '|', '\t']))
}

fn is_setting(line: &str) -> bool {
    (line.starts_with('[') && line.ends_with(']'))
        || line.split_once('=').is_some_and(|(key, _)| !key.contains([',', ';', '\t']))
}

fn is_statement(line: &str) -> bool {
    let starts = |word: &&str| line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    line.starts_with("-- ") || (STATEMENTS.iter().any(starts) && line.split(' ').count() > 3)
}

/// Whether the same two or more keys come round in the same order.
fn has_records(data: &[&str]) -> bool {
    let keys: Vec<_> = data.iter().filter_map(|line| Some(line.split_once(':')?.0)).collect();
    let period = keys.iter().skip(1).position(|key| *key == keys[0]).map_or(0, |others| others + 1);
    period > 1 && keys.len() >= 2 * period && keys[..period] == keys[period..2 * period]
}

/// Refuses lines of words if many have the punctuation of sentences or of code, which names lack.
pub(super) fn refuse_prose(rows: &[Record], options: &Options) -> Result<()> {
    let is_punctuation = |word: &str| {
        word.ends_with([',', ';', ':', '.', '{', '('])
            || word.chars().all(|character| "={}()[]<>|".contains(character))
    };
    let data = rows.iter().filter(|row| !row.cell(0).starts_with('#'));
    if 4 * data.clone().filter(|row| row.len() > 1 && row.filled().any(is_punctuation)).count() > data.count()
    {
        let as_words = options
            .with(|options| (options.format, options.delimiter) = (Format::Rmp, Some(Delimiter::BLANKS)));
        let doubt = Doubt::new(
            "it is text in no known layout; export the data as CSV, or pass --delimiter if it is a table",
        );
        bail!(doubt.offer(as_words, "each line is a user and that user's permissions, punctuation included"));
    }
    Ok(())
}
