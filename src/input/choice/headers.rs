//! The first choice of columns: as the options say, or as the headers say, or the only ones left.

use anyhow::{Result, ensure};

use super::view::TableView;
use crate::input::options::ColumnRange;
use crate::input::table::Certainty;
use crate::input::table::vocabulary::Meaning;

/// The most unused columns that are judged. It bounds the work on very wide tables.
pub(super) const JUDGED_COLUMNS: usize = 64;

/// The columns of a table of pairs. Several make a key, unless a range in the options names them.
#[derive(Clone)]
pub(crate) struct PairColumns {
    pub(crate) user: Vec<usize>,
    pub(crate) permission: Vec<usize>,
}

impl PairColumns {
    /// Those that the options name. Either kind may have none.
    pub(super) fn given(view: TableView<'_>) -> Result<Self> {
        let TableView { options, columns, .. } = view;
        let find = |names: &[String], range: Option<ColumnRange>, option: &str| {
            let Some(range) = range else { return columns.find_all(names, option) };
            let found: Vec<_> =
                columns.used.iter().copied().filter(|&column| range.contains(column)).collect();
            ensure!(
                !found.is_empty(),
                "{option}-columns {range} is past the columns, which are {}",
                columns.list()
            );
            Ok(found)
        };
        let user = find(&options.user, options.user_columns, "--user")?;
        let permission = find(&options.permission, options.permission_columns, "--permission")?;
        let has_range = options.user_columns.or(options.permission_columns).is_some();
        let overlap = user.iter().any(|column| permission.contains(column));
        ensure!(
            !(overlap && (has_range || user == permission)),
            "--user and --permission name the same column"
        );
        Ok(Self { user, permission })
    }

    fn others(&self, view: TableView<'_>) -> Vec<usize> {
        let is_other = |column: &usize| !self.user.contains(column) && !self.permission.contains(column);
        view.columns.used.iter().copied().filter(is_other).collect()
    }

    /// The columns that give no name, and that no condition tests.
    pub(crate) fn unused(&self, view: TableView<'_>) -> Vec<usize> {
        self.others(view).into_iter().filter(|&column| !view.filter.uses(column)).collect()
    }

    /// The unused columns that a review looks at.
    pub(crate) fn judged(&self, view: TableView<'_>) -> Vec<usize> {
        self.unused(view).into_iter().take(JUDGED_COLUMNS).collect()
    }
}

/// The columns, unless the options and the headers leave them open.
pub(crate) fn choose(view: TableView<'_>) -> Result<Option<PairColumns>> {
    let mut pair = PairColumns::given(view)?;
    if view.top.certainty == Certainty::Doubtful {
        return Ok(None);
    }
    let others = pair.others(view);
    let familiar = |wanted| -> Vec<usize> {
        others.iter().copied().filter(|&column| view.columns.meaning(column) == Some(wanted)).collect()
    };
    let (users, permissions) = (familiar(Meaning::User), familiar(Meaning::Permission));
    for (chosen, familiar) in [(&mut pair.user, &users), (&mut pair.permission, &permissions)] {
        if chosen.is_empty() && familiar.len() == 1 {
            chosen.clone_from(familiar);
        }
    }
    let mut left = pair.others(view);
    if left.len() > usize::from(pair.user.is_empty()) + usize::from(pair.permission.is_empty()) {
        left = pair.unused(view);
    }
    let in_order =
        (!view.columns.has_header() || view.options.header) && users.is_empty() && permissions.is_empty();
    match (pair.user.is_empty(), pair.permission.is_empty(), &left[..]) {
        (false, false, _) => {}
        (true, false, &[column]) => pair.user.push(column),
        (false, true, &[column]) => pair.permission.push(column),
        (true, true, &[first, second]) if in_order => {
            (pair.user, pair.permission) = (vec![first], vec![second])
        }
        _ => return Ok(None),
    }
    Ok(Some(pair))
}
