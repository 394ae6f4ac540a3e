//! The values of `--encoding`, `--split` and `--permission-columns`.

use std::fmt;
use std::str::FromStr;

use encoding_rs::Encoding;

/// Reads a label of the Encoding Standard, or a name that Python or Windows has for the same.
pub(super) fn parse_encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let hyphenated = label.to_lowercase().replace('_', "-");
    let standard = match hyphenated.as_str() {
        "ansi" | "latin-1" => "windows-1252",
        "utf-8-sig" => "utf-8",
        "utf16" | "utf16le" | "utf-16-le" => "utf-16le",
        "utf16be" | "utf-16-be" => "utf-16be",
        "cp932" => "shift_jis",
        other => other,
    };
    [label, standard]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or("try utf-8, utf-16, utf-16be, windows-1250 to windows-1258, shift_jis or gbk")
}

/// What separates the items of a list in a cell. It is typed with `\n` for a line break and `\t` for a tab.
#[derive(Clone, Debug)]
pub(crate) struct Separator(pub(crate) String);

impl FromStr for Separator {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.is_empty() {
            return Err("give one or more characters, such as ';'");
        }
        Ok(Self(text.replace("\\n", "\n").replace("\\t", "\t")))
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.replace('\n', "\\n").replace('\t', "\\t"))
    }
}

/// Neighbouring columns, numbered from 0 here and from 1 when typed: `2-5`, or `2-` for all from the second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ColumnRange {
    pub(crate) first: usize,
    pub(crate) last: Option<usize>,
}

impl ColumnRange {
    pub(crate) fn contains(self, column: usize) -> bool {
        self.first <= column && self.last.is_none_or(|last| column <= last)
    }
}

impl FromStr for ColumnRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "give positions from 1, such as 2-5, or 2- for all columns from the second";
        let column = |text: &str| text.parse::<usize>().ok().and_then(|at| at.checked_sub(1)).ok_or(FORM);
        let (first, last) = text.split_once('-').ok_or(FORM)?;
        let (first, last) = (column(first)?, (!last.is_empty()).then(|| column(last)).transpose()?);
        if last.is_some_and(|last| last < first) { Err(FORM) } else { Ok(Self { first, last }) }
    }
}

impl fmt::Display for ColumnRange {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}-", self.first + 1)?;
        self.last.map_or(Ok(()), |last| write!(formatter, "{}", last + 1))
    }
}
