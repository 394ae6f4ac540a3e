//! Dates as exports write them.

use std::fmt;
use std::time::{SystemTime, UNIX_EPOCH};

/// A day. The order of the fields makes later days greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Date {
    year: u32,
    month: u32,
    day: u32,
}

/// How `01/02/2024` is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DayOrder {
    DayFirst,
    MonthFirst,
}

impl DayOrder {
    pub(crate) const BOTH: [Self; 2] = [Self::DayFirst, Self::MonthFirst];

    /// The orders in which the most cells are dates: both, unless some cell tells.
    pub(crate) fn fitting<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Vec<Self> {
        let dates = |order| cells.clone().filter_map(|cell| Date::parse(cell, order)).count();
        let most = dates(Self::DayFirst).max(dates(Self::MonthFirst));
        Self::BOTH.into_iter().filter(|&order| dates(order) == most).collect()
    }
}

impl Date {
    /// Reads `2024-02-29`, `20240229`, `29.02.2024` or `02/29/2024`. A time after it is ignored.
    pub(crate) fn parse(text: &str, order: DayOrder) -> Option<Self> {
        let text = text.split([' ', 'T']).next()?;
        let parts: Vec<_> = text.split(['-', '.', '/']).collect();
        let [year, month, day] = match parts[..] {
            [digits] if digits.len() == 8 => [digits.get(..4)?, digits.get(4..6)?, digits.get(6..)?],
            [year, month, day] if year.len() == 4 => [year, month, day],
            [day, month, year] if order == DayOrder::DayFirst || text.contains('.') => [year, month, day],
            [month, day, year] => [year, month, day],
            _ => return None,
        };
        let date = Self { year: year.parse().ok()?, month: month.parse().ok()?, day: day.parse().ok()? };
        // Systems write a year such as 2999 or 9999 for "no end".
        let is_year = (1900..2200).contains(&date.year) || [2999, 4712, 9999].contains(&date.year);
        (is_year && (1..=12).contains(&date.month) && (1..=31).contains(&date.day)).then_some(date)
    }

    /// Today, in UTC.
    pub(crate) fn today() -> Self {
        let seconds = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs());
        Self::after_1970(seconds / (24 * 60 * 60))
    }

    fn after_1970(mut days: u64) -> Self {
        let (mut year, mut month) = (1970_u32, 1);
        loop {
            let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
            let length = match month {
                2 => 28 + u64::from(is_leap),
                4 | 6 | 9 | 11 => 30,
                _ => 31,
            };
            if days < length {
                return Self { year, month, day: days as u32 + 1 };
            }
            days -= length;
            (year, month) = if month == 12 { (year + 1, 1) } else { (year, month + 1) };
        }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

/// Whether a cell is a date or a time, even in a form that [`Date::parse`] does not read.
pub(crate) fn is_time(cell: &str) -> bool {
    const SHAPES: [&str; 7] =
        ["9:99:99", "9/9/99", "9/99/99", "99.99.99", "9-aaa-99", "9 aaa 9999", "9, 9999"];
    const LONGEST: usize = 40;
    if cell.len() > LONGEST {
        return false;
    }
    let shape = |c: char| match c {
        '0'..='9' => '9',
        _ if c.is_alphabetic() => 'a',
        _ => c,
    };
    let shaped: String = cell.chars().map(shape).collect();
    let is_address = shaped.matches('.').count() > 2;
    let is_unix_time = ["16", "17"].iter().any(|start| cell.starts_with(start))
        && ["9999999999", "9999999999999"].contains(&shaped.as_str());
    let is_ldap_time = shaped.starts_with("99999999999999") && cell.ends_with('Z');
    DayOrder::BOTH.iter().any(|&order| Date::parse(cell, order).is_some())
        || (!is_address && SHAPES.iter().any(|shape| shaped.contains(shape)))
        || is_unix_time
        || is_ldap_time
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_since_1970_follow_the_calendar() {
        let days = [0, 11_016, 19_782, 47_541].map(|days| Date::after_1970(days).to_string());
        assert_eq!(days, ["1970-01-01", "2000-02-29", "2024-02-29", "2100-03-01"]);
    }

    #[test]
    fn every_usual_form_gives_the_same_day() {
        for text in ["2024-02-29", "20240229", "29.02.2024", "2/29/2024 1:00 PM", "2024-02-29T10:00:00Z"] {
            assert_eq!(Date::parse(text, DayOrder::MonthFirst), Some(Date::after_1970(19_782)), "{text}");
        }
    }
}
