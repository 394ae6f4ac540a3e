//! The values of `--where` and `--match`.

use std::fmt;

use crate::input::names::{Date, DayOrder, trim};

/// How a cell is compared with a condition's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Is,
    IsNot,
    NotBefore(Date),
    NotAfter(Date),
}

/// One `--where` or `--match`.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub(crate) column: String,
    pub(crate) operator: Operator,
    pub(crate) value: String,
    /// Whether `*` and `?` in the value are wildcards.
    pub(crate) is_pattern: bool,
    /// Whether an input may lack the column, since the condition can be tested on the finished assignments.
    pub(crate) can_wait: bool,
}

impl Condition {
    /// `--where COLUMN=VALUE`.
    pub(crate) fn equal(column: &str, value: &str) -> Self {
        let (column, value) = (column.to_owned(), value.to_owned());
        Self { column, operator: Operator::Is, value, is_pattern: false, can_wait: false }
    }

    pub(super) fn parse_where(text: &str) -> Result<Self, &'static str> {
        let mut condition = Self::parse(text)?;
        let date =
            Date::parse(&condition.value, DayOrder::DayFirst).filter(|_| !condition.value.contains('/'));
        if let (Some(date), Operator::Is) = (date, condition.operator) {
            for (sign, operator) in [('>', Operator::NotBefore(date)), ('<', Operator::NotAfter(date))] {
                if let Some(column) = condition.column.strip_suffix(sign) {
                    (condition.column, condition.operator) = (trim(column).to_owned(), operator);
                }
            }
        }
        Ok(condition)
    }

    pub(super) fn parse_match(text: &str) -> Result<Self, &'static str> {
        Ok(Self { is_pattern: true, ..Self::parse(text)? })
    }

    fn parse(text: &str) -> Result<Self, &'static str> {
        const FORM: &str = "write COLUMN=VALUE or COLUMN!=VALUE";
        let (left, value) = text.split_once('=').ok_or(FORM)?;
        let (column, operator) =
            left.strip_suffix('!').map_or((left, Operator::Is), |column| (column, Operator::IsNot));
        let (column, value) = (trim(column).to_owned(), trim(value).to_owned());
        if column.is_empty() {
            return Err(FORM);
        }
        Ok(Self { column, operator, value, is_pattern: false, can_wait: false })
    }

    /// The option that gave the condition.
    pub(crate) fn option(&self) -> &'static str {
        if self.is_pattern { "--match" } else { "--where" }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = match self.operator {
            Operator::Is => "=",
            Operator::IsNot => "!=",
            Operator::NotBefore(_) => ">=",
            Operator::NotAfter(_) => "<=",
        };
        write!(formatter, "{}{sign}{}", self.column, self.value)
    }
}
