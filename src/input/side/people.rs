//! The table of users that `--attributes-from` names.

use std::cmp::Reverse;

use anyhow::{Context, Result, ensure};
use foldhash::HashSet;

use super::table::SideTable;
use crate::input::assignments::Descriptions;
use crate::input::bytes::Origin;
use crate::input::names::Lookup;
use crate::input::options::{Condition, Options};
use crate::input::records::Record;
use crate::input::report::Report;
use crate::input::table::{Columns, Filter, name_in};

/// A table with a row for each user.
pub(crate) struct People {
    table: SideTable<()>,
    pub(crate) report: Report,
}

impl People {
    /// Reads the table whose header has the attributes, or else a column that a condition names.
    pub(crate) fn read(
        origin: &Origin,
        mut report: Report,
        attributes: &[String],
        options: &Options,
    ) -> Result<Self> {
        let bind = |columns: &Columns| {
            columns.find_all(attributes, "--attribute")?;
            let is_tested = options.conditions().any(|condition| has(columns, condition));
            ensure!(
                is_tested || !attributes.is_empty(),
                "no --where or --match names one of its columns, which are {}",
                columns.list()
            );
            Ok(())
        };
        Ok(Self { table: SideTable::read(origin, &mut report, bind)?, report })
    }

    /// Whether the table has the column of a condition. A position always means a column of the input.
    pub(crate) fn has(&self, condition: &Condition) -> bool {
        has(&self.table.columns, condition)
    }

    /// The columns that name the users: those that `key` names, or any one, whichever has most of `users`.
    pub(crate) fn user_columns(&self, users: &Lookup<'_>, key: &[String]) -> Result<Vec<usize>> {
        let SideTable { columns, rows, .. } = &self.table;
        let known = |user: &[usize]| {
            let mut key = String::new();
            rows.iter()
                .filter_map(|row| users.find(name_in(row, user, &mut key)))
                .collect::<HashSet<_>>()
                .len()
        };
        let by_name = columns.find_all(key, "--user").ok().filter(|user| !user.is_empty());
        let candidates = by_name.into_iter().chain(columns.used.iter().map(|&column| vec![column]));
        let best = candidates.map(|user| (known(&user), user)).min_by_key(|&(known, _)| Reverse(known));
        let complaint = || {
            format!(
                "none of its columns has the input's users, spelt as they are there; its columns are {}",
                columns.list()
            )
        };
        Ok(best.filter(|&(known, _)| known > 0).with_context(complaint)?.1)
    }

    pub(crate) fn describe(&self, user: &[usize], descriptions: &mut Descriptions) -> Result<()> {
        let mut describer = descriptions.bind(&self.table.columns, user)?;
        self.table.rows.iter().for_each(|row| describer.read(row, descriptions));
        Ok(())
    }

    /// For each of `count` users, whether one of their rows meets the conditions; `None` if they have no row.
    /// Also whether a row of empty cells would meet them.
    pub(crate) fn test(
        &self,
        conditions: &[&Condition],
        user: &[usize],
        users: &Lookup<'_>,
        count: usize,
    ) -> Result<(Vec<Option<bool>>, bool)> {
        let SideTable { columns, rows, .. } = &self.table;
        let filter = Filter::new(conditions.iter().copied(), columns, rows)?;
        let (mut verdicts, mut key) = (vec![None; count], String::new());
        for row in rows {
            row.check_saved(|column| filter.uses(column) || user.contains(&column))?;
            if let Some(user) = users.find(name_in(row, user, &mut key)) {
                *verdicts[user as usize].get_or_insert(false) |= filter.keeps(row)?;
            }
        }
        Ok((verdicts, filter.keeps(&Record::default())?))
    }
}

fn has(columns: &Columns, condition: &Condition) -> bool {
    condition.column.parse::<usize>().is_err() && columns.find(&condition.column, "").is_ok()
}
