//! The options that every reading command shares.

use std::path::PathBuf;

use clap::builder::NonEmptyStringValueParser;
use encoding_rs::Encoding;

use super::lookup::Lookup;
use super::table::Condition;
use super::text::{Delimiter, parse_encoding};

/// How the assignments are laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Decide by the content
    #[default]
    Auto,
    /// A user a line, followed by that user's permissions (RMPlib text)
    Rmp,
    /// Lines such as u0:['p0', 'p1']
    Lists,
    /// A column of users and a column of permissions
    Table,
    /// Users down the side, permissions across the top, and marks between
    Matrix,
    /// The permissions of one unnamed user a line (FIMI)
    Transactions,
    /// A Burmeister formal context
    Cxt,
}

impl Format {
    /// The name that `--format` takes.
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Whether the format has no columns to choose from.
    pub(super) fn is_columnless(self) -> bool {
        !matches!(self, Self::Auto | Self::Table | Self::Matrix)
    }
}

/// What to read, and how.
#[derive(clap::Args, Debug, Default)]
#[group(skip)]
pub(crate) struct Options {
    /// Files of users and their permissions, read as one; `-` is standard input
    #[arg(value_name = "INPUT", required = true)]
    paths: Vec<PathBuf>,

    /// The layout of the input
    #[arg(long, value_name = "NAME", value_enum, default_value_t, help_heading = "Input")]
    pub(super) format: Format,

    /// The column of users, by name or position; repeat to build a key from several
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub(super) user: Vec<String>,

    /// The column of permissions, by name or position; repeat to build a key from several
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub(super) permission: Vec<String>,

    /// A permission cell is a list with this separator; \n is a line break
    #[arg(long, value_name = "SEPARATOR", help_heading = "Input", value_parser = NonEmptyStringValueParser::new())]
    pub(super) split: Option<String>,

    /// A permission cell is one name, even if it looks like a list
    #[arg(long, conflicts_with = "split", help_heading = "Input")]
    pub(super) no_split: bool,

    /// Keep only rows where COLUMN=VALUE or COLUMN!=VALUE; repeatable
    #[arg(long = "where", value_name = "CONDITION", help_heading = "Input")]
    pub(super) conditions: Vec<Condition>,

    /// The sheet of a workbook, by name or position; repeat to read several
    #[arg(long, value_name = "SHEET", help_heading = "Input")]
    pub(super) sheet: Vec<String>,

    /// What separates cells: one character, tab or space [default: detected]
    #[arg(long, value_name = "CHARACTER", help_heading = "Input")]
    pub(super) delimiter: Option<Delimiter>,

    /// The text encoding, such as utf-8, utf-16 or windows-1250 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding, help_heading = "Input")]
    pub(super) encoding: Option<&'static Encoding>,

    /// The table has a header row
    #[arg(long, help_heading = "Input")]
    pub(super) header: bool,

    /// The table has no header row
    #[arg(long, conflicts_with = "header", help_heading = "Input")]
    pub(super) no_header: bool,

    /// Merge names that differ only by letter case or Unicode form
    #[arg(long, help_heading = "Input")]
    pub(super) ignore_case: bool,
}

impl Options {
    /// The inputs as given; `-` is standard input.
    pub(crate) fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Finds some of the input's names as the input's own spellings were matched.
    pub(crate) fn lookup<'a>(&self, names: &'a [String]) -> Lookup<'a> {
        Lookup::new(names, self.ignore_case)
    }

    /// What separates the items of a list in a permission cell.
    pub(super) fn separator(&self) -> Option<String> {
        self.split.as_ref().map(|text| text.replace("\\n", "\n").replace("\\t", "\t"))
    }

    /// Every column that an option refers to.
    pub(super) fn columns(&self) -> impl Iterator<Item = &str> {
        let filtered = self.conditions.iter().map(Condition::column);
        self.user.iter().chain(&self.permission).map(String::as_str).chain(filtered)
    }

    /// Whether an option makes sense only for a table.
    pub(super) fn expects_table(&self) -> bool {
        self.columns().next().is_some() || self.split.is_some()
    }
}
