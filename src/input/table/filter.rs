//! Row filters: `--where COLUMN=VALUE` and `--where COLUMN!=VALUE`.

use std::str::FromStr;

use anyhow::Result;

use super::columns::Columns;
use crate::input::record::{Record, trim};
use crate::input::spelling::alike;

/// One `--where`.
#[derive(Clone, Debug)]
pub(in crate::input) struct Condition {
    column: String,
    equal: bool,
    value: String,
}

impl Condition {
    pub(in crate::input) fn column(&self) -> &str {
        &self.column
    }
}

impl FromStr for Condition {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "write COLUMN=VALUE or COLUMN!=VALUE";
        let (left, value) = text.split_once('=').ok_or(FORM)?;
        let column = trim(left.strip_suffix('!').unwrap_or(left)).to_owned();
        if column.is_empty() {
            return Err(FORM);
        }
        Ok(Self { column, equal: !left.ends_with('!'), value: trim(value).to_owned() })
    }
}

/// The conditions, each with its column in one table.
pub(super) struct Filter(Vec<(usize, Condition)>);

impl Filter {
    pub(super) fn new(conditions: &[Condition], columns: &Columns) -> Result<Self> {
        let bind =
            |condition: &Condition| Ok((columns.find(&condition.column, "--where")?, condition.clone()));
        conditions.iter().map(bind).collect::<Result<_>>().map(Self)
    }

    pub(super) fn uses(&self, column: usize) -> bool {
        self.0.iter().any(|(used, _)| *used == column)
    }

    /// Whether a row meets every condition. Several `=` on one column are alternatives.
    #[inline]
    pub(super) fn keeps(&self, row: &Record) -> bool {
        let matches = |(column, condition): &(usize, Condition)| alike(row.cell(*column), &condition.value);
        self.0.iter().all(|bound @ (column, condition)| {
            if condition.equal {
                self.0.iter().any(|other| other.0 == *column && other.1.equal && matches(other))
            } else {
                !matches(bound)
            }
        })
    }
}
