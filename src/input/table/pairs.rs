//! Tables with a column of users and a column of permissions, or of lists of them.

use anyhow::{Result, bail, ensure};

use super::choice::choose;
use super::columns::{Columns, name_in};
use super::filter::Filter;
use super::list;
use super::vocabulary::Meaning;
use crate::input::collector::Collector;
use crate::input::key;
use crate::input::options::Options;
use crate::input::record::Record;
use crate::input::report::{Report, Skip, quoted};

/// Reads rows that pair a user with permissions.
pub(super) struct Pairs {
    user: Vec<usize>,
    permission: Vec<usize>,
    separator: Option<String>,
    /// Working space for keys.
    keys: (String, String),
}

impl Pairs {
    pub(super) fn new(
        columns: &Columns,
        body: &[Record],
        filter: &Filter,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self> {
        let (user, permission) = choose(columns, body, filter, options, report)?;
        let is_unused =
            |column: &usize| !user.contains(column) && !permission.contains(column) && !filter.uses(*column);
        let unused: Vec<_> = columns.used.iter().copied().filter(is_unused).collect();
        for &column in &unused {
            let varies = body.iter().any(|row| row.cell(column) != body[0].cell(column));
            let (name, argument) = (quoted(columns.header.cell(column)), columns.argument(column));
            match columns.meaning(column) {
                Some(Meaning::Scope) if varies && options.permission.is_empty() => bail!(
                    "the column {name} may be part of the permission; pass --permission {argument} --permission {0} \
                     if it is, or only --permission {0} if it is not",
                    columns.argument(permission[0])
                ),
                Some(Meaning::Status) if varies => report.warnings.push(format!(
                    "every row counts, whatever its column {name} says; to leave rows out, pass --where {argument}=VALUE"
                )),
                _ => {}
            }
        }
        report.user_columns = columns.names(&user);
        report.permission_columns = columns.names(&permission);
        report.unused_columns = columns.names(&unused);
        let separator = options.separator();
        let pairs = Self { user, permission, separator, keys: Default::default() };
        if options.split.is_none() && !options.no_split {
            pairs.refuse_lists(columns, body)?;
        }
        Ok(pairs)
    }

    /// A list that is read as one name would give a policy that looks right and means nothing.
    fn refuse_lists(&self, columns: &Columns, body: &[Record]) -> Result<()> {
        let [column] = self.permission[..] else { return Ok(()) };
        let user = |row| name_in(row, &self.user, &mut String::new()).to_owned();
        let rows: Vec<_> =
            body.iter().map(|row| (user(row), row.cell(column))).filter(|row| !row.1.is_empty()).collect();
        let header = columns.header.cell(column).to_lowercase();
        let plural = (header.ends_with('s') && !header.ends_with("ss")) || header == "memberof";
        match list::likely_separator(&rows, plural) {
            None => Ok(()),
            Some(separator) => bail!(
                "the cells of column {} look like lists; pass --split '{}' if they are, or --no-split if each is one name",
                quoted(&columns.name(column)),
                separator.escape_debug()
            ),
        }
    }

    /// Adds the assignments of a row, or says why it has none.
    #[inline]
    pub(super) fn read(&mut self, row: &Record, collector: &mut Collector) -> Result<Option<Skip>> {
        let (user_key, key) = &mut self.keys;
        let user = name_in(row, &self.user, user_key);
        let permission = name_in(row, &self.permission, key);
        if permission.is_empty() {
            return Ok(Some(Skip::NoPermission));
        }
        if user.is_empty() {
            return Ok(Some(Skip::NoUser));
        }
        let before = collector.len();
        match (self.separator.as_deref(), &self.permission[..]) {
            (None, _) => collector.add_all(user, [permission])?,
            (Some(separator), [_]) => collector.add_all(user, list::items(permission, separator))?,
            (Some(separator), columns) => {
                let lists: Vec<Vec<_>> = columns
                    .iter()
                    .map(|&column| list::items(row.cell(column), separator).collect())
                    .collect();
                ensure!(
                    lists.iter().filter(|list| list.len() > 1).count() <= 1,
                    "line {} has lists in several --permission columns; only one of them may hold a list",
                    row.line
                );
                for at in 0..lists.iter().map(Vec::len).max().unwrap_or(0) {
                    key::join(
                        lists.iter().map(|list| list.get(at).or(list.first()).copied().unwrap_or("")),
                        key,
                    );
                    collector.add_all(user, [key.as_str()])?;
                }
            }
        }
        Ok((collector.len() == before).then_some(Skip::NoPermission))
    }
}
