//! A policy as tables of pairs, which every format is made from.

use crate::input::JUNIORS_TABLE;
use crate::policy::Policy;

/// Pairs of names. Rows with the same first name stand together, and no row stands twice.
pub(super) struct Table<'a> {
    /// The name of its file or sheet.
    pub(super) name: &'static str,
    pub(super) header: [&'static str; 2],
    pub(super) rows: Vec<[&'a str; 2]>,
}

impl<'a> Table<'a> {
    /// In the order of the policy's roles.
    pub(super) fn role_permissions(policy: &'a Policy<'_>) -> Self {
        let rows = (policy.roles.iter())
            .flat_map(|role| role.permissions.iter().map(|&p| [role.name.as_str(), policy.permission(p)]));
        Self { name: "role_permissions", header: ["role", "permission"], rows: rows.collect() }
    }

    /// In the order of the users' names.
    pub(super) fn user_roles(policy: &'a Policy<'_>) -> Self {
        let mut rows: Vec<_> = (policy.roles.iter())
            .flat_map(|role| role.users.iter().map(|&user| [policy.user(user), role.name.as_str()]))
            .collect();
        rows.sort_by_key(|&[user, _]| user);
        Self { name: "user_roles", header: ["user", "role"], rows }
    }

    /// In the order of the users' names.
    pub(super) fn direct_grants(policy: &'a Policy<'_>) -> Self {
        let mut rows: Vec<_> =
            policy.direct_grants.iter().map(|&(u, p)| [policy.user(u), policy.permission(p)]).collect();
        rows.sort_unstable();
        rows.dedup();
        Self { name: "direct_grants", header: ["user", "permission"], rows }
    }

    /// In the order of the policy's roles.
    pub(super) fn role_juniors(policy: &'a Policy<'_>) -> Self {
        let name = |role: usize| policy.roles[role].name.as_str();
        let rows = (policy.roles.iter())
            .flat_map(|role| role.juniors.iter().map(move |&junior| [role.name.as_str(), name(junior)]));
        Self { name: JUNIORS_TABLE, header: ["role", "junior"], rows: rows.collect() }
    }

    /// That of the juniors is there only if it has rows.
    pub(super) fn all(policy: &'a Policy<'_>) -> Vec<Self> {
        let juniors = Some(Self::role_juniors(policy)).filter(|table| !table.rows.is_empty());
        let always = [Self::role_permissions(policy), Self::user_roles(policy), Self::direct_grants(policy)];
        always.into_iter().chain(juniors).collect()
    }
}
