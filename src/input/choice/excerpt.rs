//! A fair part of a table of any length, gathered while its rows stream by.
//!
//! The first rows alone would mislead: a file that is sorted by repository shows only one there. So rows are
//! kept in groups, such as those of one user, and a group's hash decides whether it stays.

use std::hash::{BuildHasher, Hash};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use crate::input::records::Record;

/// The most rows and bytes that are kept. More shows rarer signs, and takes longer to judge.
const ROWS: usize = 16_000;
const BYTES: usize = 8 << 20;

/// The most rows of one group, so that a few large ones leave room for others.
const ROWS_OF_A_GROUP: usize = 250;

/// So many rows are kept, however long they are.
const FEWEST_ROWS: usize = 2 * ROWS_OF_A_GROUP;

/// A column is watched for new values until it has shown so many.
const FEW_VALUES: usize = 12;

/// Some rows of a table, in their order.
pub(crate) struct Excerpt {
    /// Each row, after the hash of its group.
    rows: Vec<(u64, Record)>,
    group_sizes: HashMap<u64, usize>,
    bytes: usize,
    /// Groups with a greater hash are left out.
    threshold: u64,
    /// The columns that have shown few values so far, with those.
    watched: Vec<(usize, Vec<String>)>,
    /// The first row with each of those values. One deleted row in a million is among them.
    novelties: Vec<Record>,
}

impl Excerpt {
    pub(crate) fn watching(columns: &[usize]) -> Self {
        Self {
            rows: Vec::new(),
            group_sizes: HashMap::default(),
            bytes: 0,
            threshold: u64::MAX,
            watched: columns.iter().map(|&column| (column, Vec::new())).collect(),
            novelties: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, group: impl Hash, row: &Record) {
        let hash = FixedState::default().hash_one(group);
        if hash <= self.threshold {
            self.keep(hash, row);
        }
        if !self.watched.is_empty() {
            self.watch(row);
        }
    }

    fn keep(&mut self, hash: u64, row: &Record) {
        let size = self.group_sizes.entry(hash).or_default();
        if *size == ROWS_OF_A_GROUP {
            return;
        }
        *size += 1;
        self.rows.push((hash, row.clone()));
        self.bytes += row.size();
        while self.rows.len() > ROWS || (self.bytes > BYTES && self.rows.len() > FEWEST_ROWS) {
            self.threshold /= 2;
            self.rows.retain(|(hash, _)| *hash <= self.threshold);
            self.group_sizes.retain(|hash, _| *hash <= self.threshold);
            self.bytes = self.rows.iter().map(|(_, row)| row.size()).sum();
        }
    }

    fn watch(&mut self, row: &Record) {
        let mut is_novel = false;
        for (column, values) in &mut self.watched {
            if !values.iter().any(|value| value == row.cell(*column)) {
                values.push(row.cell(*column).to_owned());
                is_novel = true;
            }
        }
        if is_novel {
            self.novelties.push(row.clone());
            self.watched.retain(|(_, values)| values.len() < FEW_VALUES);
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &Record> {
        self.rows.iter().map(|(_, row)| row)
    }

    /// The rows, and those with rare values. They are no fair part, but miss less.
    pub(super) fn rows_and_novelties(&self) -> impl Iterator<Item = &Record> {
        self.rows().chain(&self.novelties)
    }
}
