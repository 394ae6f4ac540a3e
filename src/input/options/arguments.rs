//! The options that every reading command shares.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::condition::Condition;
use super::delimiter::Delimiter;
use super::format::Format;
use super::values::{ColumnRange, Separator, parse_encoding};
use crate::input::names::Lookup;

/// What to read, and how.
#[derive(clap::Args, Clone, Debug, Default)]
#[group(skip)]
pub(crate) struct Options {
    /// Files of users and their permissions, read as one; `-` is standard input
    #[arg(value_name = "INPUT", required = true)]
    pub(crate) paths: Vec<PathBuf>,

    /// The layout of the input
    #[arg(long, value_name = "NAME", value_enum, default_value_t, help_heading = "Input")]
    pub(crate) format: Format,

    /// The column of users, by name or position; repeat to build a key from several
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub(crate) user: Vec<String>,

    /// The column of permissions, by name or position; repeat to build a key from several
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub(crate) permission: Vec<String>,

    /// Each of these columns holds a user: 2-5, or 2- for all from the second
    #[arg(long, value_name = "RANGE", conflicts_with = "user", help_heading = "Input")]
    pub(crate) user_columns: Option<ColumnRange>,

    /// Each of these columns holds a permission: 2-5, or 2- for all from the second
    #[arg(long, value_name = "RANGE", conflicts_with = "permission", help_heading = "Input")]
    pub(crate) permission_columns: Option<ColumnRange>,

    /// A permission cell is a list with this separator; \n is a line break
    #[arg(long, value_name = "SEPARATOR", help_heading = "Input")]
    pub(crate) split: Option<Separator>,

    /// A permission cell is one name, even if it looks like a list
    #[arg(long, conflicts_with = "split", help_heading = "Input")]
    pub(crate) no_split: bool,

    /// A user cell is a list with this separator
    #[arg(long, value_name = "SEPARATOR", help_heading = "Input")]
    pub(crate) split_users: Option<Separator>,

    /// A user cell is one name, even if it looks like a list
    #[arg(long, conflicts_with = "split_users", help_heading = "Input")]
    pub(crate) no_split_users: bool,

    /// An empty cell of this column repeats the one above it; repeatable
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub(crate) fill_down: Vec<String>,

    /// In a matrix, only cells with this text grant access; repeatable
    #[arg(long = "mark", value_name = "TEXT", help_heading = "Input")]
    pub(crate) marks: Vec<String>,

    /// In a matrix, a cell such as R or RW is part of the permission
    #[arg(long, help_heading = "Input")]
    pub(crate) levels: bool,

    /// Keep only rows where COLUMN=VALUE, COLUMN!=VALUE, COLUMN>=DATE or COLUMN<=DATE; repeatable
    #[arg(long = "where", value_name = "CONDITION", value_parser = Condition::parse_where, help_heading = "Input")]
    pub(crate) values: Vec<Condition>,

    /// Keep only rows where COLUMN=PATTERN or COLUMN!=PATTERN, with * and ? as wildcards; repeatable
    #[arg(long = "match", value_name = "CONDITION", value_parser = Condition::parse_match, help_heading = "Input")]
    pub(crate) patterns: Vec<Condition>,

    /// A table of users, whose columns --where, --match and --attribute can name
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub(crate) attributes_from: Option<PathBuf>,

    /// Read the access as it is after the approved changes in this table, such as `suggest` writes
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub(crate) changes: Option<PathBuf>,

    /// A member that is itself a group passes its memberships on, and is no user
    #[arg(long, help_heading = "Input")]
    pub(crate) expand_groups: bool,

    /// Exchange the users and the permissions, as when each line lists a group's members
    #[arg(long, help_heading = "Input")]
    pub(crate) transpose: bool,

    /// The sheet of a workbook, by name or position; repeat to read several
    #[arg(long, value_name = "SHEET", help_heading = "Input")]
    pub(crate) sheet: Vec<String>,

    /// What separates cells: one character, tab or space [default: detected]
    #[arg(long, value_name = "CHARACTER", help_heading = "Input")]
    pub(crate) delimiter: Option<Delimiter>,

    /// The text encoding, such as utf-8, utf-16 or windows-1250 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding, help_heading = "Input")]
    pub(crate) encoding: Option<&'static Encoding>,

    /// The table has a header row
    #[arg(long, help_heading = "Input")]
    pub(crate) header: bool,

    /// The table has no header row
    #[arg(long, conflicts_with = "header", help_heading = "Input")]
    pub(crate) no_header: bool,

    /// A matrix has two header rows, which together name each permission
    #[arg(long, conflicts_with = "no_header", help_heading = "Input")]
    pub(crate) two_headers: bool,

    /// Merge names that differ only by letter case or Unicode form
    #[arg(long, help_heading = "Input")]
    pub(crate) ignore_case: bool,
}

impl Options {
    /// The inputs as given; `-` is standard input.
    pub(crate) fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Every file that is read: the inputs, the table of users, and that of approved changes.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.paths.iter().chain(&self.attributes_from).chain(&self.changes).map(PathBuf::as_path)
    }

    /// A copy with some changes.
    pub(crate) fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut options = self.clone();
        change(&mut options);
        options
    }

    /// Finds some of the input's names as the input's own spellings were matched.
    pub(crate) fn lookup<'a>(&self, names: &'a [String]) -> Lookup<'a> {
        Lookup::new(names, self.ignore_case)
    }

    pub(crate) fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.values.iter().chain(&self.patterns)
    }

    /// Every column that the input must have.
    pub(crate) fn columns(&self) -> impl Iterator<Item = &str> {
        let tested =
            self.conditions().filter(|condition| !condition.can_wait).map(|condition| &condition.column);
        self.user.iter().chain(&self.permission).chain(&self.fill_down).chain(tested).map(String::as_str)
    }

    pub(crate) fn names_users(&self) -> bool {
        !self.user.is_empty() || self.user_columns.is_some()
    }

    pub(crate) fn names_permissions(&self) -> bool {
        !self.permission.is_empty() || self.permission_columns.is_some()
    }

    /// Whether an option makes sense only for rows that pair users with permissions.
    pub(crate) fn expects_pairs(&self) -> bool {
        self.split.is_some()
            || self.split_users.is_some()
            || self.user_columns.is_some()
            || self.permission_columns.is_some()
    }

    /// Whether an option makes sense only for a matrix.
    pub(crate) fn expects_matrix(&self) -> bool {
        self.levels || self.two_headers || !self.marks.is_empty()
    }

    /// Whether an option makes sense only where there are columns.
    pub(crate) fn expects_table(&self) -> bool {
        self.columns().next().is_some() || self.expects_pairs() || self.expects_matrix()
    }
}
