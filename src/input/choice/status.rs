//! Warns of unused columns by which some rows are no access: deleted, disabled or expired.

use std::collections::BTreeMap;

use super::headers::PairColumns;
use super::profile::{is_number, share};
use super::view::TableView;
use crate::input::names::{Date, DayOrder, is_time};
use crate::input::options::shell_word;
use crate::input::records::Record;
use crate::input::table::mark;
use crate::input::table::vocabulary::{Meaning, denies_access};
use crate::wording::{quoted, quoted_list};

/// The most values of a column that states a status in unknown words.
const MOST_STATES: usize = 3;

/// The share of rows in the usual state, and the fewest rows that show one.
const USUAL: f64 = 0.8;
const ROWS_FOR_USUAL: usize = 10;

/// The share of rows that must still be valid for a column of dates to give their ends.
const STILL_VALID: f64 = 0.25;

/// The most such warnings for one table.
const MOST_WARNINGS: usize = 4;

/// Rows that may be no access, in words that follow "whose column X", and the conditions that leave them out.
struct Suspects {
    sign: String,
    conditions: Vec<String>,
}

pub(super) fn warnings(view: TableView<'_>, pair: &PairColumns, rows: &[&Record]) -> Vec<String> {
    let warning = |column: usize| {
        let mut counts = BTreeMap::<&str, usize>::new();
        rows.iter().for_each(|row| *counts.entry(row.cell(column)).or_default() += 1);
        let Suspects { sign, conditions } = by_date(&counts).or_else(|| by_state(view, column, &counts))?;
        let name = view.columns.argument(column);
        let cure: String = conditions
            .iter()
            .map(|test| format!(" --where {}", shell_word(&format!("{name}{test}"))))
            .collect();
        Some(format!(
            "rows whose column {} {sign} count as access; to leave them out, pass{cure}",
            view.columns.shown(column)
        ))
    };
    pair.judged(view).into_iter().filter_map(warning).take(MOST_WARNINGS).collect()
}

/// A column of ends has dates in the future or none at all, beside some in the past.
fn by_date(counts: &BTreeMap<&str, usize>) -> Option<Suspects> {
    let is_open = |cell: &str| !cell.contains(|character| ('1'..='9').contains(&character));
    let dated = counts.keys().copied().filter(|cell| !is_open(cell));
    if !dated.clone().all(is_time) {
        return None;
    }
    let (today, order) = (Date::today(), DayOrder::fitting(dated.clone())[0]);
    let rows_where = |is_meant: &dyn Fn(&str) -> bool| -> usize {
        counts.iter().filter(|(cell, _)| is_meant(cell)).map(|(_, count)| count).sum()
    };
    let coming = rows_where(&|cell| Date::parse(cell, order).is_some_and(|date| date > today));
    let (open, all) = (rows_where(&is_open), rows_where(&|_| true));
    let past = dated.clone().find(|cell| Date::parse(cell, order).is_none_or(|date| date < today))?;
    if coming > 0
        && share(coming + open, all) >= STILL_VALID
        && dated.clone().all(|cell| Date::parse(cell, order).is_some())
    {
        let sign = format!("has a date in the past, such as {},", quoted(past));
        return Some(Suspects { sign, conditions: vec![format!(">={today}")] });
    }
    let conditions = counts.keys().filter(|cell| is_open(cell)).map(|cell| format!("={cell}")).collect();
    (coming == 0 && 2 * open > all)
        .then(|| Suspects { sign: format!("has a date, such as {},", quoted(past)), conditions })
}

/// A column of states says so in its header or its values, or is a flag, or has one usual value and rare others.
fn by_state(view: TableView<'_>, column: usize, counts: &BTreeMap<&str, usize>) -> Option<Suspects> {
    let (&usual, &most) = counts.iter().max_by_key(|(_, count)| **count).filter(|_| counts.len() > 1)?;
    let values = |is_meant: &dyn Fn(&str) -> bool| -> Vec<&str> {
        counts.keys().copied().filter(|value| is_meant(value)).collect()
    };
    let is_flag = counts.keys().all(|value| mark(value).is_some());
    let is_status = view.columns.meaning(column) == Some(Meaning::Status);
    let rows: usize = counts.values().sum();
    let is_lopsided = counts.len() <= MOST_STATES && rows >= ROWS_FOR_USUAL && share(most, rows) >= USUAL;
    let mut suspects = values(&denies_access);
    if is_flag && denies_access(view.columns.header.cell(column)) {
        suspects = values(&|value| mark(value) == Some(true));
    } else if is_flag && is_status {
        suspects = values(&|value| mark(value) == Some(false));
    } else if suspects.is_empty() && (is_status || is_flag || is_lopsided) {
        suspects = values(&|value| value != usual);
    }
    if suspects.is_empty() || (suspects.len() >= MOST_STATES && suspects.iter().all(|value| is_number(value)))
    {
        return None;
    }
    let conditions = if suspects.len() > MOST_STATES {
        vec![format!("={usual}")]
    } else {
        suspects.iter().map(|value| format!("!={value}")).collect()
    };
    let sign = if suspects.len() > MOST_STATES {
        format!("is not {}", quoted(usual))
    } else {
        format!("says {}", quoted_list(&suspects))
    };
    Some(Suspects { sign, conditions })
}
