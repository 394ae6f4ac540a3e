//! Puts the rows of an object's keys together.
//!
//! Keys that fill different columns are multiplied: a user's name stands beside each of the user's roles. Keys
//! that fill the same columns follow each other.

use anyhow::{Result, ensure};

use super::paths::ColumnSet;
use crate::input::limits;
use crate::wording::{number, quoted};

/// The number of the empty text.
pub(super) const BLANK: u32 = 0;

/// Rows from one or more keys of an object.
pub(super) struct PartialRows<'a> {
    /// The path of the first such key.
    pub(super) path: &'a str,
    /// The columns that they may fill.
    pub(super) columns: ColumnSet,
    /// Row after row: the number of each column's text, and last the line.
    pub(super) cells: Vec<u32>,
}

/// Joins rows, and keeps lists from multiplying beyond what they mean.
pub(super) struct Joiner<'a> {
    /// The cells of a row, its line included.
    width: usize,
    /// The columns of users and permissions.
    naming: ColumnSet,
    /// The columns that no option asked for.
    optional: ColumnSet,
    /// How many rows have come from multiplying two lists.
    multiplied: usize,
    /// The paths of the latest two such lists.
    pub(super) latest_lists: Option<[&'a str; 2]>,
}

impl<'a> Joiner<'a> {
    pub(super) fn new(width: usize, naming: ColumnSet, optional: ColumnSet) -> Self {
        Self { width, naming, optional, multiplied: 0, latest_lists: None }
    }

    /// The rows of an object, from those of its keys.
    pub(super) fn join(&mut self, mut parts: Vec<PartialRows<'a>>) -> Result<Vec<u32>> {
        // Narrow parts come first, so that a group's name meets its roles before its subgroups follow them.
        parts.sort_by_key(|part| part.columns.count_ones());
        let mut disjoint: Vec<PartialRows<'a>> = Vec::new();
        for mut part in parts {
            let overlapping: Vec<_> =
                disjoint.extract_if(.., |other| other.columns & part.columns != 0).collect();
            part.columns = overlapping.iter().fold(part.columns, |all, other| all | other.columns);
            part.cells.extend(self.product(overlapping)?);
            disjoint.push(part);
        }
        self.product(disjoint)
    }

    fn product(&mut self, mut factors: Vec<PartialRows<'a>>) -> Result<Vec<u32>> {
        factors.retain(|factor| !factor.cells.is_empty());
        for factor in factors.iter_mut().filter(|factor| factor.columns & !self.optional == 0) {
            factor.cells.truncate(self.width);
        }
        // Single rows come first, so that each list is copied once.
        factors.sort_by_key(|factor| factor.cells.len());
        let mut factors = factors.into_iter();
        let Some(first) = factors.next() else { return Ok(Vec::new()) };
        Ok(factors.try_fold(first, |product, factor| self.multiply(&product, factor))?.cells)
    }

    fn multiply(
        &mut self,
        product: &PartialRows<'a>,
        mut factor: PartialRows<'a>,
    ) -> Result<PartialRows<'a>> {
        let length = factor.cells.len();
        if product.cells.len() > self.width {
            self.permit(product, &factor)?;
            factor.cells = factor.cells.repeat(product.cells.len() / self.width);
        }
        for (copy, row) in factor.cells.chunks_mut(length).zip(product.cells.chunks(self.width)) {
            // A blank is 0, so the larger number is the filled cell, or the later line.
            for (cell, &other) in copy.iter_mut().zip(row.iter().cycle()) {
                *cell = other.max(*cell);
            }
        }
        Ok(factor)
    }

    /// Two lists may be multiplied only if each pair of their items is an assignment of its own.
    fn permit(&mut self, one: &PartialRows<'a>, other: &PartialRows<'a>) -> Result<()> {
        let (line, paths) = (other.cells[self.width - 1], [one.path, other.path]);
        let place =
            || format!("in line {line}, the lists {} stand side by side", paths.map(quoted).join(" and "));
        ensure!(
            one.columns & self.naming != 0 && other.columns & self.naming != 0,
            "{}, and nothing says which items belong together; filter and describe users only by paths that \
             have one value",
            place()
        );
        let rows = (one.cells.len() / self.width).saturating_mul(other.cells.len() / self.width);
        self.multiplied = self.multiplied.saturating_add(rows);
        ensure!(
            self.multiplied <= limits::JSON_MULTIPLIED,
            "{}, and pairing their items passes the limit of {} rows; check the paths",
            place(),
            number(limits::JSON_MULTIPLIED)
        );
        self.latest_lists = Some(paths);
        Ok(())
    }
}
