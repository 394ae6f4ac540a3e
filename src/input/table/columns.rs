//! The columns of a table, and how the options refer to them.

use anyhow::{Result, bail};

use super::header::Start;
use super::vocabulary::{Meaning, meaning};
use crate::input::key;
use crate::input::record::Record;
use crate::input::report::{listed, quoted};
use crate::input::spelling::alike;

/// A table's columns, numbered from 0.
pub(super) struct Columns {
    /// All empty if the table has no header.
    pub(super) header: Record,
    /// The columns that are not margins: those with a header, or with a filled cell in the first rows.
    pub(super) used: Vec<usize>,
}

impl Columns {
    pub(super) fn new(start: Start<'_>) -> Self {
        let mut filled = Vec::new();
        for row in
            start.header.into_iter().chain(start.body.iter().filter(|row| row.filled().nth(1).is_some()))
        {
            filled.resize(filled.len().max(row.len()), false);
            filled.iter_mut().zip(row.cells()).for_each(|(filled, cell)| *filled |= !cell.is_empty());
        }
        let used = (0..filled.len()).filter(|&column| filled[column]).collect();
        Self { header: start.header.cloned().unwrap_or_default(), used }
    }

    /// The column with a name in any letter case, or else at a position counted from 1.
    pub(super) fn find(&self, wanted: &str, option: &str) -> Result<usize> {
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

    pub(super) fn find_all(&self, wanted: &[String], option: &str) -> Result<Vec<usize>> {
        wanted.iter().map(|wanted| self.find(wanted, option)).collect()
    }

    pub(super) fn meaning(&self, column: usize) -> Option<Meaning> {
        meaning(self.header.cell(column))
    }

    /// The header of a column, or its position if it has none.
    pub(super) fn name(&self, column: usize) -> String {
        match self.header.cell(column) {
            "" => (column + 1).to_string(),
            name => name.to_owned(),
        }
    }

    pub(super) fn names(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.name(column)).collect()
    }

    /// A column as it is typed after an option: its header if that needs no quotes, or else its position.
    pub(super) fn argument(&self, column: usize) -> String {
        let name = self.name(column);
        let plain = name.len() < 40 && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if plain { name } else { (column + 1).to_string() }
    }

    /// The positions and headers of the columns, for a message.
    pub(super) fn list(&self) -> String {
        listed(self.used.iter().map(|&column| match self.header.cell(column) {
            "" => format!("{} (no header)", column + 1),
            name => format!("{} {}", column + 1, quoted(name)),
        }))
    }
}

/// The name that some columns of a row give: the cell of one, or the key of several. Empty if all cells are.
#[inline]
pub(super) fn name_in<'a>(row: &'a Record, columns: &[usize], key: &'a mut String) -> &'a str {
    match *columns {
        [column] => row.cell(column),
        _ if columns.iter().all(|&column| row.cell(column).is_empty()) => "",
        _ => {
            key::join(columns.iter().map(|&column| row.cell(column)), key);
            key
        }
    }
}
