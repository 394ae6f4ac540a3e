//! What was found in one file or sheet, and what was left out of it.

use std::collections::BTreeMap;

use super::options::Format;
use crate::wording::{count, escaped, listed, quoted};

/// Why a row gave no assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Skip {
    Title,
    RepeatedHeader,
    Decoration,
    Filtered,
    NoPermission,
    NoUser,
    NoMembers,
    Undivided,
    DoubtfulComment,
}

impl Skip {
    /// The reason's key in JSON.
    pub(crate) fn key(self) -> &'static str {
        self.key_and_phrase().0
    }

    /// The key, and words that follow "3 rows".
    fn key_and_phrase(self) -> (&'static str, &'static str) {
        match self {
            Self::Title => ("title", "above the table"),
            Self::RepeatedHeader => ("repeated_header", "repeating the header"),
            Self::Decoration => ("decoration", "with only a rule or a remark"),
            Self::Filtered => ("filtered", "left out by --where"),
            Self::NoPermission => ("no_permission", "without a permission"),
            Self::NoUser => ("no_user", "without a user"),
            Self::NoMembers => ("no_members", "with an empty list of users"),
            Self::Undivided => ("undivided", "without the delimiter"),
            Self::DoubtfulComment => ("commented_out", "starting with #"),
        }
    }

    /// What to do about it, for the reasons that may have cost an assignment.
    fn advice(self) -> Option<&'static str> {
        match self {
            Self::NoUser => {
                Some("if such a row belongs to the user above it, pass --fill-down with the column of users")
            }
            Self::Undivided => Some("if such a row is no title or footer, correct it"),
            Self::DoubtfulComment => Some("if that # is part of a name, put the name in double quotes"),
            _ => None,
        }
    }
}

/// The rows that were skipped for one reason.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Skipped {
    pub(crate) rows: usize,
    pub(crate) first_line: u64,
}

/// How one file, or one sheet of a workbook, was read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    /// The path, or "standard input".
    pub(crate) name: String,
    pub(crate) gzip: bool,
    pub(crate) sheet: Option<String>,
    pub(crate) format: Format,
    pub(crate) encoding: Option<&'static str>,
    pub(crate) delimiter: Option<String>,
    pub(crate) header_line: Option<u64>,
    /// Columns go by their headers, or else by their positions. Several make a [`key`](super::names::key).
    pub(crate) user_columns: Vec<String>,
    pub(crate) permission_columns: Vec<String>,
    pub(crate) unused_columns: Vec<String>,
    /// The columns of the conditions that were tested on this input's rows, as the options name them.
    pub(crate) tested_columns: Vec<String>,
    pub(crate) skipped: BTreeMap<Skip, Skipped>,
    pub(crate) warnings: Vec<String>,
}

impl Report {
    pub(crate) fn on(name: String) -> Self {
        Self { name, ..Self::default() }
    }

    pub(crate) fn skip(&mut self, reason: Skip, line: u64) {
        self.skipped.entry(reason).or_insert(Skipped { rows: 0, first_line: line }).rows += 1;
    }

    /// Warns if the text's encoding was a guess, with a word that depends on that guess.
    pub(crate) fn warn_of_legacy(&mut self, example: Option<&str>, cure: &str) {
        let warning = |word| {
            format!("it is not UTF-8, and was read as Windows-1252; if {} is misspelt, {cure}", quoted(word))
        };
        self.warnings.extend(example.map(warning));
    }

    /// The file, and the sheet if there is one.
    pub(crate) fn place(&self) -> String {
        let name = escaped(&self.name);
        self.sheet.as_ref().map_or(name.clone(), |sheet| format!("{name}, sheet {}", quoted(sheet)))
    }

    /// The layout in a few words, such as "table, comma-separated, UTF-8".
    pub(crate) fn layout(&self) -> String {
        let format = match self.format {
            Format::Rmp => "a user and permissions on each line".to_owned(),
            Format::Table if self.header_line.is_none() => "table without a header".to_owned(),
            other => other.name(),
        };
        let delimiter = self.delimiter.as_ref().map(|delimiter| format!("{delimiter}-separated"));
        let parts = [Some(&*format), delimiter.as_deref(), self.encoding, self.gzip.then_some("gzip")];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// Some of the columns in words, such as `columns "OBJECT", "ACTVT"` or `column 2`.
    pub(crate) fn columns(&self, names: &[String]) -> String {
        let shown = |name: &String| if name.parse::<usize>().is_ok() { name.clone() } else { quoted(name) };
        format!("column{} {}", if names.len() > 1 { "s" } else { "" }, listed(names.iter().map(shown)))
    }

    /// All that was found, as labelled facts.
    pub(crate) fn facts(&self) -> impl Iterator<Item = (&'static str, String)> {
        let columns = [
            ("users", &self.user_columns),
            ("permissions", &self.permission_columns),
            ("not used", &self.unused_columns),
        ];
        let columns = columns
            .into_iter()
            .filter(|(_, names)| !names.is_empty())
            .map(|(label, names)| (label, self.columns(names)));
        let header = self.header_line.map(|line| ("header", format!("line {line}")));
        let skips = self.skips().map(|skip| ("skipped", skip));
        [("layout", self.layout())].into_iter().chain(header).chain(columns).chain(skips)
    }

    /// A phrase for each reason that rows were skipped for.
    pub(crate) fn skips(&self) -> impl Iterator<Item = String> {
        self.skipped.iter().map(|(&reason, &skipped)| skip_phrase(reason, skipped))
    }

    pub(crate) fn all_warnings(&self) -> impl Iterator<Item = String> {
        let skips = self.skipped.iter().filter_map(|(&reason, &skipped)| {
            reason.advice().map(|advice| format!("skipped {}; {advice}", skip_phrase(reason, skipped)))
        });
        self.warnings.iter().cloned().chain(skips).map(|warning| format!("{}: {warning}", self.place()))
    }
}

fn skip_phrase(reason: Skip, Skipped { rows, first_line }: Skipped) -> String {
    let (_, phrase) = reason.key_and_phrase();
    format!("{} {phrase} ({}line {first_line})", count(rows, "row"), if rows > 1 { "from " } else { "" })
}
