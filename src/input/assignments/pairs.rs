//! Tables whose rows pair users with permissions: one of each, or lists of them.

use std::borrow::Cow;

use anyhow::{Result, ensure};
use foldhash::HashSet;

use super::collector::Collector;
use crate::input::choice::PairColumns;
use crate::input::names::key;
use crate::input::options::{ColumnRange, Options, Separator};
use crate::input::records::Record;
use crate::input::report::Skip;
use crate::input::table::{CellTest, Filter, ListSyntax, name_in};

/// Reads the rows of a table of pairs.
pub(super) struct PairReader {
    users: NameCells,
    permissions: NameCells,
}

impl PairReader {
    /// Takes over the conditions on columns of lists, which it tests on their items.
    pub(super) fn new(pair: &PairColumns, body: &[Record], options: &Options, filter: &mut Filter) -> Self {
        let mut cells = |columns: &[usize], range, separator: &Option<Separator>, option| NameCells {
            columns: columns.to_vec(),
            range,
            lists: separator.as_ref().map_or(Vec::new(), |separator| {
                let list = |&column: &usize| ListColumn {
                    syntax: ListSyntax::new(&separator.0, body.iter().map(|row| row.cell(column))),
                    test: if range.is_none() { filter.take(column) } else { None },
                };
                columns.iter().map(list).collect()
            }),
            option,
            key: String::new(),
            names: Record::default(),
        };
        Self {
            users: cells(&pair.user, options.user_columns, &options.split_users, "--user"),
            permissions: cells(&pair.permission, options.permission_columns, &options.split, "--permission"),
        }
    }

    /// Whether names come from a column.
    pub(super) fn reads(&self, column: usize) -> bool {
        [&self.users, &self.permissions].iter().any(|cells| {
            cells.columns.contains(&column) || cells.range.is_some_and(|range| range.contains(column))
        })
    }

    /// Notes the groups to which a row gives a member, whatever the conditions say. A private group is none.
    pub(super) fn note_groups(&self, row: &Record, groups: &mut HashSet<String>) {
        let &[column] = &self.permissions.columns[..] else { return };
        let mut note = |group: &str| {
            if !groups.contains(group) && row.cell(self.users.columns[0]) != group {
                groups.insert(group.to_owned());
            }
        };
        match self.permissions.lists.first() {
            Some(list) => list.syntax.items(row.cell(column)).for_each(|group| note(&group)),
            None => note(row.cell(column)),
        }
    }

    /// Adds the assignments of a row, or says why it has none.
    #[inline]
    pub(super) fn read(&mut self, row: &Record, collector: &mut Collector) -> Result<Option<Skip>> {
        let Self { users, permissions } = self;
        if users.is_single() && permissions.is_single() {
            let user = name_in(row, &users.columns, &mut users.key);
            return match name_in(row, &permissions.columns, &mut permissions.key) {
                "" => Ok(Some(Skip::NoPermission)),
                _ if user.is_empty() => Ok(Some(Skip::NoUser)),
                permission => collector.add_all(user, [permission]).map(|()| None),
            };
        }
        let was_filtered = permissions.gather(row)? | users.gather(row)?;
        let skip = match (users.names.len(), permissions.names.len()) {
            (0, _) | (_, 0) if was_filtered => Skip::Filtered,
            (_, 0) => Skip::NoPermission,
            (0, _) if users.is_single() => Skip::NoUser,
            (0, _) => Skip::NoMembers,
            _ => {
                users
                    .names
                    .cells()
                    .try_for_each(|user| collector.add_all(user, permissions.names.cells()))?;
                return Ok(None);
            }
        };
        Ok(Some(skip))
    }
}

/// How the lists of a column are written, and which of their items count.
struct ListColumn {
    syntax: ListSyntax,
    test: Option<CellTest>,
}

/// The cells that give one kind of name.
struct NameCells {
    /// The parts of one name, unless there is a range: then each cell in it has a name of its own.
    columns: Vec<usize>,
    range: Option<ColumnRange>,
    /// One for each column, if cells are lists.
    lists: Vec<ListColumn>,
    option: &'static str,
    /// Working space for a key, and the names of the latest row.
    key: String,
    names: Record,
}

impl NameCells {
    fn is_single(&self) -> bool {
        self.range.is_none() && self.lists.is_empty()
    }

    /// Finds the names of a row. Returns whether a condition left out an item.
    fn gather(&mut self, row: &Record) -> Result<bool> {
        self.names.start(row.line);
        if let Some(range) = self.range {
            for cell in (range.first..row.len()).take_while(|&at| range.contains(at)).map(|at| row.cell(at)) {
                match self.lists.first() {
                    Some(list) => list.syntax.items(cell).for_each(|item| self.names.push(&item)),
                    None if cell.is_empty() => {}
                    None => self.names.push(cell),
                }
            }
        } else if !self.lists.is_empty() {
            return self.gather_lists(row);
        } else {
            match name_in(row, &self.columns, &mut self.key) {
                "" => {}
                name => self.names.push(name),
            }
        }
        Ok(false)
    }

    /// Each item of the one column that has several, with the other columns' parts.
    fn gather_lists(&mut self, row: &Record) -> Result<bool> {
        let (mut parts, mut was_filtered) = (Vec::with_capacity(self.columns.len()), false);
        for (&column, list) in self.columns.iter().zip(&self.lists) {
            let mut items: Vec<_> = list.syntax.items(row.cell(column)).collect();
            items.extend(items.is_empty().then_some(Cow::Borrowed("")));
            if let Some(test) = &list.test {
                for item in std::mem::take(&mut items) {
                    let is_kept = test.accepts(&item)?;
                    was_filtered |= !is_kept;
                    items.extend(is_kept.then_some(item));
                }
            }
            parts.push(items);
        }
        ensure!(
            parts.iter().filter(|items| items.len() > 1).count() <= 1,
            "line {} has lists in several {} columns; only one of them may hold a list",
            row.line,
            self.option
        );
        for at in 0..parts.iter().map(Vec::len).product() {
            let name = parts.iter().map(|items| &**items.get(at).unwrap_or(&items[0]));
            if name.clone().any(|part| !part.is_empty()) {
                key::compose(name, &mut self.key);
                self.names.push(&self.key);
            }
        }
        Ok(was_filtered)
    }
}
