//! Tests cells against the conditions of `--where` and `--match`.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use wildmatch::WildMatch;

use super::columns::Columns;
use crate::input::names::{Date, DayOrder, alike, folded};
use crate::input::options::{Condition, Operator};
use crate::input::records::Record;
use crate::wording::quoted;

/// What a cell is compared with, whatever its letter case.
enum Wanted {
    Value(String),
    Pattern(WildMatch),
}

impl Wanted {
    fn new(condition: &Condition) -> Self {
        if condition.is_pattern {
            Self::Pattern(WildMatch::new(&folded(&condition.value).collect::<String>()))
        } else {
            Self::Value(condition.value.clone())
        }
    }

    fn matches(&self, cell: &str) -> bool {
        match self {
            Self::Value(value) => alike(cell, value),
            Self::Pattern(pattern) => pattern.matches(&folded(cell).collect::<String>()),
        }
    }
}

/// All conditions on one column. Those with `=` are alternatives, and the others must all hold.
#[derive(Default)]
pub(crate) struct CellTest {
    any_of: Vec<Wanted>,
    none_of: Vec<Wanted>,
    earliest: Option<Date>,
    latest: Option<Date>,
    /// The ways in which the column's dates may be meant. Empty if no date is compared.
    day_orders: Vec<DayOrder>,
}

impl CellTest {
    /// The test for a column that has these cells, among others.
    pub(crate) fn new<'a>(conditions: &[&Condition], cells: impl Iterator<Item = &'a str> + Clone) -> Self {
        let mut test = Self::default();
        for condition in conditions {
            match condition.operator {
                Operator::Is => test.any_of.push(Wanted::new(condition)),
                Operator::IsNot => test.none_of.push(Wanted::new(condition)),
                Operator::NotBefore(date) => test.earliest = test.earliest.max(Some(date)),
                Operator::NotAfter(date) => test.latest = Some(test.latest.unwrap_or(date).min(date)),
            }
        }
        if test.earliest.or(test.latest).is_some() {
            test.day_orders = DayOrder::fitting(cells);
        }
        test
    }

    #[inline]
    pub(crate) fn accepts(&self, cell: &str) -> Result<bool> {
        let matches = |wanted: &Wanted| wanted.matches(cell);
        Ok((self.any_of.is_empty() || self.any_of.iter().any(matches))
            && !self.none_of.iter().any(matches)
            && (self.day_orders.is_empty() || self.is_in_time(cell)?))
    }

    /// A cell with no digit but zeros, such as an empty one, `never` or `00000000`, sets no limit.
    fn is_in_time(&self, cell: &str) -> Result<bool> {
        if !cell.contains(|character| ('1'..='9').contains(&character)) {
            return Ok(true);
        }
        let dates = self.day_orders.iter().filter_map(|&order| Date::parse(cell, order));
        let mut verdicts = dates.map(|date| {
            self.earliest.is_none_or(|limit| limit <= date) && self.latest.is_none_or(|limit| date <= limit)
        });
        let unreadable = |why| format!("{} {why}; export the column as 2024-02-29", quoted(cell));
        let verdict = verdicts.next().with_context(|| unreadable("is no date that --where can compare"))?;
        ensure!(
            verdicts.all(|other| other == verdict),
            unreadable("may start with the day or with the month")
        );
        Ok(verdict)
    }
}

/// The conditions on one table, by column.
#[derive(Default)]
pub(crate) struct Filter {
    tests: Vec<(usize, CellTest)>,
    /// The tested columns, as the options name them.
    pub(crate) names: Vec<String>,
}

impl Filter {
    pub(crate) fn new<'a>(
        conditions: impl Iterator<Item = &'a Condition>,
        columns: &Columns,
        body: &[Record],
    ) -> Result<Self> {
        let (mut by_column, mut names) = (BTreeMap::<usize, Vec<&Condition>>::new(), Vec::new());
        for condition in conditions {
            match columns.find(&condition.column, condition.option()) {
                Err(_) if condition.can_wait => continue,
                column => by_column.entry(column?).or_default().push(condition),
            }
            names.push(condition.column.clone());
        }
        let test = |(column, conditions): (usize, Vec<_>)| {
            (column, CellTest::new(&conditions, body.iter().map(move |row| row.cell(column))))
        };
        Ok(Self { tests: by_column.into_iter().map(test).collect(), names })
    }

    pub(crate) fn uses(&self, column: usize) -> bool {
        self.tests.iter().any(|(used, _)| *used == column)
    }

    /// Takes out the test of a column, to be made on the items of its lists instead.
    pub(crate) fn take(&mut self, column: usize) -> Option<CellTest> {
        let at = self.tests.iter().position(|(used, _)| *used == column)?;
        Some(self.tests.remove(at).1)
    }

    /// Whether a row meets every condition.
    #[inline]
    pub(crate) fn keeps(&self, row: &Record) -> Result<bool> {
        for (column, test) in &self.tests {
            if !test.accepts(row.cell(*column)).with_context(|| format!("line {}", row.line))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
