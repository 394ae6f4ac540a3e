//! Checks the chosen columns against the data, once all of it has been seen.
//!
//! A doubt about a column is a refusal, unless the options named that column: then it is a warning. Naming a
//! column does not say whether its cells are lists, so that doubt is always a refusal.

use anyhow::{Result, bail};

use super::excerpt::Excerpt;
use super::headers::PairColumns;
use super::lists::{Setting, likely_separator};
use super::profile::Profile;
use super::scope::Scopes;
use super::unused::UnusedColumns;
use super::view::TableView;
use super::{outline, siblings, status};
use crate::input::options::{Doubt, Options};
use crate::input::records::Record;

/// Returns the warnings, or refuses.
pub(crate) fn review(view: TableView<'_>, pair: &PairColumns, excerpt: &Excerpt) -> Result<Vec<String>> {
    let options = view.options;
    let is_named = options.names_users() && options.names_permissions();
    let is_spread = options.user_columns.or(options.permission_columns).is_some();
    let rows: Vec<_> = excerpt.rows().collect();
    let is_kept = |row: &&Record| view.filter.keeps(row).unwrap_or(false);
    let mut warnings =
        status::warnings(view, pair, &excerpt.rows_and_novelties().filter(is_kept).collect::<Vec<_>>());
    if is_spread {
        return Ok(warnings);
    }
    let mut raise = |doubt: Option<Doubt>, is_settled: bool| match doubt {
        Some(doubt) if !is_settled => Err(doubt),
        doubt => {
            warnings.extend(doubt.map(Doubt::into_warning));
            Ok(())
        }
    };
    raise(siblings::doubt(view, pair, &rows), options.names_permissions())?;
    raise(outline::doubt(view, pair), is_named)?;
    if let Some(doubt) = lists(view, pair, &rows) {
        bail!(doubt);
    }
    let unused = pair.judged(view);
    if !unused.is_empty() {
        let is_whole = |row: &&Record| {
            [&pair.user, &pair.permission]
                .iter()
                .all(|side| side.iter().any(|&column| !row.cell(column).is_empty()))
        };
        let rows: Vec<_> = rows.into_iter().filter(is_kept).filter(is_whole).collect();
        let profile = Profile::new(&rows, [&pair.user[..], &pair.permission, &unused].concat());
        let unused = UnusedColumns { view, pair, profile: &profile, columns: &unused };
        raise(unused.likelier_user(), options.names_users())?;
        if let Some(doubt) = unused.likelier_permission() {
            raise(Some(doubt), options.names_permissions())?;
        } else if let Some(scopes) = Scopes::find(&unused) {
            raise(Some(scopes.doubt(&unused)), scopes.is_slight || options.names_permissions())?;
        }
        raise(unused.other_name_of_groups(), true)?;
    }
    Ok(warnings)
}

/// The doubt if a chosen column holds lists. Read as one name, a list gives a policy that means nothing.
fn lists(view: TableView<'_>, pair: &PairColumns, rows: &[&Record]) -> Option<Doubt> {
    let TableView { options, columns, .. } = view;
    let profile = Profile::new(rows, [&pair.user[..], &pair.permission].concat());
    let find = |side: &[usize], other: &[usize], holds_users| {
        side.iter().find_map(|&column| {
            let owners: Vec<_> = other.iter().chain(side).copied().filter(|&owner| owner != column).collect();
            let mut setting = Setting::of(rows, &columns.header, column, &owners, holds_users);
            // Parts of keys, and cells that are lists themselves, are each other's only ones by their nature.
            setting.is_one_each &= side.len() == 1 && !options.expects_pairs();
            Some((column, likely_separator(&profile.values(column).collect::<Vec<_>>(), setting)?))
        })
    };
    let doubt = |column| Doubt::new(format!("the cells of column {} look like lists", columns.shown(column)));
    let (split, whole) = ("they are lists", "each is one name");
    if options.split.is_none()
        && !options.no_split
        && let Some((column, separator)) = find(&pair.permission, &pair.user, false)
    {
        let mut doubt =
            doubt(column).offer(options.with(|options| options.split = Some(separator.clone())), split);
        if options.columns().next().is_none()
            && columns.used.iter().all(|&column| columns.meaning(column).is_none())
        {
            let swapped = columns.naming(options, &pair.permission, &pair.user);
            doubt =
                doubt.offer(Options { split_users: Some(separator), ..swapped }, "they are lists of users");
        }
        return Some(doubt.offer(options.with(|options| options.no_split = true), whole));
    }
    if options.split_users.is_some() || options.no_split_users {
        return None;
    }
    let (column, separator) = find(&pair.user, &pair.permission, true)?;
    let doubt = doubt(column).offer(options.with(|options| options.split_users = Some(separator)), split);
    Some(doubt.offer(options.with(|options| options.no_split_users = true), whole))
}
