//! Columns that describe users, in the access data or in a table of their own.

use std::cmp::Reverse;

use anyhow::{Context, Result, ensure};
use foldhash::HashSet;

use super::aside::{self, Aside};
use super::columns::{Columns, name_in};
use crate::input::attributes::Descriptions;
use crate::input::lookup::Lookup;
use crate::input::record::Record;
use crate::input::report::Report;
use crate::input::source::Source;

/// Hands the attributes of each row to the descriptions.
pub(super) struct Describer {
    user: Vec<usize>,
    attributes: Vec<usize>,
    key: String,
}

impl Describer {
    /// For access data whose users are in the named columns; `None` if no attribute is wanted.
    pub(super) fn new(
        columns: &Columns,
        user: &[String],
        descriptions: &mut Descriptions,
    ) -> Result<Option<Self>> {
        if descriptions.wanted().is_empty() {
            return Ok(None);
        }
        ensure!(!user.is_empty(), "its users head its columns, so --attribute needs --attributes-from FILE");
        let attributes = columns.find_all(descriptions.wanted(), "--attribute")?;
        descriptions.set_names(columns.names(&attributes));
        Ok(Some(Self { user: columns.find_all(user, "--user")?, attributes, key: String::new() }))
    }

    #[inline]
    pub(super) fn read(&mut self, row: &Record, descriptions: &mut Descriptions) {
        let values = self.attributes.iter().map(|&column| row.cell(column));
        descriptions.add(name_in(row, &self.user, &mut self.key), values);
    }
}

/// Reads a table of users. Their names are in the columns that `key` names, or in any one column: whichever
/// has most of `users`.
pub(in crate::input) fn read_people(
    source: Source<'_>,
    report: &mut Report,
    users: &Lookup<'_>,
    key: &[String],
    descriptions: &mut Descriptions,
) -> Result<()> {
    let Aside { columns, bound: attributes, rows } =
        aside::read(source, report, |columns| columns.find_all(descriptions.wanted(), "--attribute"))?;
    let known = |user: &[usize]| {
        let mut key = String::new();
        rows.iter().filter_map(|row| users.find(name_in(row, user, &mut key))).collect::<HashSet<_>>().len()
    };
    let by_name = columns.find_all(key, "--user").ok().filter(|user| !user.is_empty());
    let candidates = by_name.into_iter().chain(columns.used.iter().map(|&column| vec![column]));
    let best = candidates.map(|user| (known(&user), user)).min_by_key(|&(known, _)| Reverse(known));
    let (_, user) = best.filter(|&(known, _)| known > 0).with_context(|| {
        format!(
            "none of its columns has the input's users, spelt as they are there; its columns are {}",
            columns.list()
        )
    })?;
    descriptions.set_names(columns.names(&attributes));
    let mut describer = Describer { user, attributes, key: String::new() };
    rows.iter().for_each(|row| describer.read(row, descriptions));
    Ok(())
}
