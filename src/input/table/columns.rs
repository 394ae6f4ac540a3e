//! The columns of a table, and how the options refer to them.

use anyhow::{Result, bail};

use super::top::TableTop;
use super::vocabulary::{Meaning, meaning};
use crate::input::names::{alike, key};
use crate::input::options::Options;
use crate::input::records::Record;
use crate::wording::{is_dangerous, listed, quoted};

/// The longest header that advice spells out. A longer one goes by its position.
const LONGEST_ARGUMENT: usize = 60;

/// A table's columns, numbered from 0.
pub(crate) struct Columns {
    /// All empty if the table has no header.
    pub(crate) header: Record,
    /// The columns that are not margins: those with a header, or with a filled cell in the first rows.
    pub(crate) used: Vec<usize>,
}

impl Columns {
    pub(crate) fn new(top: &TableTop<'_>) -> Self {
        let mut filled = Vec::new();
        for row in top.header.iter().chain(top.body.iter().filter(|row| row.filled().nth(1).is_some())) {
            filled.resize(filled.len().max(row.len()), false);
            filled.iter_mut().zip(row.cells()).for_each(|(filled, cell)| *filled |= !cell.is_empty());
        }
        let used = (0..filled.len()).filter(|&column| filled[column]).collect();
        Self { header: top.header.clone().unwrap_or_default(), used }
    }

    /// The column with a name in any letter case, or else at a position counted from 1.
    pub(crate) fn find(&self, wanted: &str, option: &str) -> Result<usize> {
        let matching = |same: fn(&str, &str) -> bool| -> Vec<usize> {
            self.used
                .iter()
                .copied()
                .filter(|&column| same(self.header.cell(column), wanted.trim()))
                .collect()
        };
        let exact = matching(|a, b| a == b);
        let position = wanted.parse::<usize>().ok().and_then(|position| position.checked_sub(1));
        match (&if exact.is_empty() { matching(alike) } else { exact }[..], position) {
            (&[column], _) => Ok(column),
            ([], Some(column)) if self.used.last().is_some_and(|&last| column <= last) => Ok(column),
            ([], _) => {
                bail!("there is no column {} for {option}; the columns are {}", quoted(wanted), self.list())
            }
            _ => bail!(
                "several columns are named {}; give {option} a position: {}",
                quoted(wanted),
                self.list()
            ),
        }
    }

    pub(crate) fn find_all(&self, wanted: &[String], option: &str) -> Result<Vec<usize>> {
        wanted.iter().map(|wanted| self.find(wanted, option)).collect()
    }

    pub(crate) fn meaning(&self, column: usize) -> Option<Meaning> {
        meaning(self.header.cell(column))
    }

    /// The header of a column, or its position if it has none.
    pub(crate) fn name(&self, column: usize) -> String {
        match self.header.cell(column) {
            "" => (column + 1).to_string(),
            name => name.to_owned(),
        }
    }

    pub(crate) fn names(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.name(column)).collect()
    }

    /// A column in a sentence: its header in quotes, or else its position.
    pub(crate) fn shown(&self, column: usize) -> String {
        match self.header.cell(column) {
            "" => (column + 1).to_string(),
            name => quoted(name),
        }
    }

    /// A column as an option names it: by its header if that is sure to find it, or else by its position.
    pub(crate) fn argument(&self, column: usize) -> String {
        let name = self.header.cell(column);
        let is_awkward = |character| is_dangerous(character) || "=!<>".contains(character);
        let is_plain = (1..=LONGEST_ARGUMENT).contains(&name.len()) && !name.contains(is_awkward);
        if is_plain && self.find(name, "").is_ok_and(|found| found == column) {
            name.to_owned()
        } else {
            (column + 1).to_string()
        }
    }

    /// The options with these columns for the user and the permission. They settle the header too.
    pub(crate) fn naming(&self, options: &Options, user: &[usize], permission: &[usize]) -> Options {
        let arguments = |columns: &[usize]| columns.iter().map(|&column| self.argument(column)).collect();
        let mut options = options.clone();
        (options.user, options.permission) = (arguments(user), arguments(permission));
        if options.columns().all(|column| column.parse::<usize>().is_ok()) && !options.two_headers {
            (options.header, options.no_header) = (self.has_header(), !self.has_header());
        }
        options
    }

    pub(crate) fn has_header(&self) -> bool {
        self.header.len() > 0
    }

    /// The positions and headers of the columns, for a message.
    pub(crate) fn list(&self) -> String {
        listed(self.used.iter().map(|&column| match self.header.cell(column) {
            "" => format!("{} (no header)", column + 1),
            name => format!("{} {}", column + 1, quoted(name)),
        }))
    }
}

/// The name that some columns of a row give: the cell of one, or the key of several. Empty if all cells are.
#[inline]
pub(crate) fn name_in<'a>(row: &'a Record, columns: &[usize], key: &'a mut String) -> &'a str {
    match *columns {
        [column] => row.cell(column),
        _ if columns.iter().all(|&column| row.cell(column).is_empty()) => "",
        _ => {
            key::join(columns.iter().map(|&column| row.cell(column)), key);
            key
        }
    }
}
