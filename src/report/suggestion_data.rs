//! The suggestions as the page's scripts read them.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::data::RoleData;
use crate::policy::Role;
use crate::suggest::{COLUMNS, Suggestions};
use crate::wording::is_dangerous;

#[derive(Serialize)]
pub(super) struct SuggestionData<'a> {
    /// The stray grants stand in the place of the direct ones.
    #[serde(flatten)]
    roles: RoleData,
    /// Each user and permission that a role joins and the input does not, whether a grant is suggested or not.
    holes: BTreeSet<[u32; 2]>,
    columns: [&'static str; 5],
    /// Each as its cells, with positions in place of names.
    suggestions: Vec<(&'static str, u32, u32, f64, &'a str)>,
    exact: ExactNames<'a>,
}

/// By position, the names that are shown with escapes. The saved table has them as they are.
#[derive(Serialize)]
struct ExactNames<'a> {
    users: BTreeMap<usize, &'a str>,
    permissions: BTreeMap<usize, &'a str>,
}

impl<'a> SuggestionData<'a> {
    pub(super) fn new(suggestions: &'a Suggestions<'_>) -> Self {
        let access = suggestions.access;
        let mut ranked: Vec<_> = suggestions.roles.iter().collect();
        ranked.sort_by(|a, b| Role::largest_first(a, b));
        let mut holes = BTreeSet::new();
        for role in &ranked {
            for &user in &role.users {
                let lacking =
                    role.permissions.iter().filter(|&&permission| !access.matrix.holds(user, permission));
                holes.extend(lacking.map(|permission| [user.0, permission.0]));
            }
        }
        let rows = (suggestions.listed.iter()).map(|row| {
            (row.change.word(), row.user.0, row.permission.0, row.confidence, row.reason.as_str())
        });
        Self {
            roles: RoleData::new(&access.users, &access.permissions, ranked.into_iter(), &suggestions.strays),
            holes,
            columns: COLUMNS,
            suggestions: rows.collect(),
            exact: ExactNames {
                users: escaped_ones(&access.users),
                permissions: escaped_ones(&access.permissions),
            },
        }
    }
}

fn escaped_ones(names: &[String]) -> BTreeMap<usize, &str> {
    names.iter().map(String::as_str).enumerate().filter(|(_, name)| name.contains(is_dangerous)).collect()
}
