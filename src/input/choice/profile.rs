//! How the values of some columns vary together, which tells what each column is for.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};

use crate::input::names::is_time;
use crate::input::options::Separator;
use crate::input::records::Record;
use crate::input::table::{ListSyntax, mark};

/// How many of a column's values show what kind they are.
const SHOWN_VALUES: usize = 50;

/// The share that counts as "nearly all". The rest allows for namesakes and stray rows.
pub(super) const NEARLY_ALL: f64 = 0.95;

pub(super) fn share(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

/// One column of some rows.
struct Values<'r> {
    /// The distinct cells, in the order in which they first come.
    distinct: Vec<&'r str>,
    /// Each row's place among them.
    of_row: Vec<usize>,
}

/// Some columns of some rows.
pub(super) struct Profile<'r> {
    pub(super) rows: &'r [&'r Record],
    columns: HashMap<usize, Values<'r>>,
}

impl<'r> Profile<'r> {
    pub(super) fn new(rows: &'r [&'r Record], columns: impl IntoIterator<Item = usize>) -> Self {
        let values = |column| {
            let (mut places, mut distinct) = (HashMap::default(), Vec::new());
            let place = |row: &&'r Record| {
                *places.entry(row.cell(column)).or_insert_with(|| {
                    distinct.push(row.cell(column));
                    distinct.len() - 1
                })
            };
            let of_row = rows.iter().map(place).collect();
            (column, Values { distinct, of_row })
        };
        Self { rows, columns: columns.into_iter().map(values).collect() }
    }

    /// The distinct cells of a column, without the empty one.
    pub(super) fn values(&self, column: usize) -> impl Iterator<Item = &'r str> + Clone {
        self.columns[&column].distinct.iter().copied().filter(|value| !value.is_empty())
    }

    /// The different names in a column, whose cells are lists if there is a separator.
    pub(super) fn items(&self, column: usize, separator: Option<&Separator>) -> HashSet<String> {
        let Some(separator) = separator else { return self.values(column).map(String::from).collect() };
        let syntax = ListSyntax::new(&separator.0, self.values(column));
        self.values(column).flat_map(|cell| syntax.items(cell)).map(String::from).collect()
    }

    /// The number of different rows, if only these columns count.
    pub(super) fn distinct(&self, columns: &[usize]) -> usize {
        if let [column] = columns {
            return self.columns[column].distinct.len();
        }
        let (mut classes, mut numbers) = (vec![0; self.rows.len()], HashMap::default());
        for column in columns {
            numbers.clear();
            for (class, &value) in classes.iter_mut().zip(&self.columns[column].of_row) {
                let next = numbers.len();
                *class = *numbers.entry((*class, value)).or_insert(next);
            }
        }
        numbers.len()
    }

    /// Whether rows that agree in `causes` nearly always agree in the column too, as a user's do in the department.
    pub(super) fn follows(&self, column: usize, causes: &[usize]) -> bool {
        share(self.distinct(causes), self.distinct(&[causes, &[column]].concat())) >= NEARLY_ALL
    }

    /// Whether nearly every row has values of its own in these columns.
    pub(super) fn is_unique(&self, columns: &[usize]) -> bool {
        share(self.distinct(columns), self.rows.len()) >= NEARLY_ALL
    }

    /// Those of some columns that tell apart the rows of one pair, the most telling first.
    pub(super) fn scopes(&self, pair: &[usize], among: &[usize]) -> Vec<usize> {
        let mut key = pair.to_vec();
        loop {
            let with = |column: usize| self.distinct(&[&key[..], &[column]].concat());
            let best = among.iter().copied().min_by_key(|&column| Reverse(with(column)));
            match best.filter(|&column| with(column) > self.distinct(&key)) {
                Some(column) => key.push(column),
                None => return key.split_off(pair.len()),
            }
        }
    }

    /// The share of the rows whose cell is filled.
    pub(super) fn filled(&self, column: usize) -> f64 {
        share(self.rows.iter().filter(|row| !row.cell(column).is_empty()).count(), self.rows.len())
    }

    /// Whether most of a column's values are of a kind.
    pub(super) fn mostly(&self, column: usize, is_of_kind: impl Fn(&str) -> bool) -> bool {
        let shown = self.values(column).take(SHOWN_VALUES);
        2 * shown.clone().filter(|value| is_of_kind(value)).count() > shown.count()
    }

    /// Whether a column says yes or no.
    pub(super) fn is_flag(&self, column: usize) -> bool {
        self.values(column).all(|value| mark(value).is_some())
    }

    /// Whether a column may hold names: it varies, and holds neither flags nor times.
    pub(super) fn may_name(&self, column: usize) -> bool {
        self.distinct(&[column]) > 1 && !self.is_flag(column) && !self.mostly(column, is_time)
    }

    /// Whether most values of a column are also in another. Numbers say nothing, since all count from 1.
    pub(super) fn draws_on(&self, column: usize, other: usize) -> bool {
        let known: HashSet<_> = self.values(other).collect();
        self.mostly(column, |value| known.contains(value) && !is_number(value))
    }
}

pub(super) fn is_number(value: &str) -> bool {
    value.bytes().all(|byte| byte.is_ascii_digit())
}
