//! The groups that a directory gets for a policy.
//!
//! Direct grants get groups too. A user may hold such a permission as its member already, or only by way of
//! another group, so adding the membership could fail, and removing the old ones could take it away.

use std::collections::BTreeMap;

use crate::export::tables::Table;
use crate::policy::{Descent, Policy};

/// A group to create, and to nest in its permissions.
pub(super) struct NewGroup<'a> {
    /// Its common name.
    pub(super) name: String,
    pub(super) description: &'static str,
    pub(super) members: Vec<&'a str>,
    /// The common names of the new groups among its members. Each of those comes before it.
    pub(super) seniors: Vec<&'a str>,
    pub(super) permissions: Vec<&'a str>,
}

impl<'a> NewGroup<'a> {
    /// One for each role, whose name has the prefix already, and one for each permission with direct grants.
    pub(super) fn all(policy: &'a Policy<'_>, prefix: &str) -> Vec<Self> {
        let (mut order, mut seniors) =
            (Descent::of(&policy.roles).order, vec![Vec::new(); policy.roles.len()]);
        if policy.junior_links() > 0 {
            order.reverse();
        }
        for role in &policy.roles {
            role.juniors.iter().for_each(|&junior| seniors[junior].push(role.name.as_str()));
        }
        let roles = order.into_iter().map(|place| (place, &policy.roles[place])).map(|(place, role)| Self {
            seniors: std::mem::take(&mut seniors[place]),
            name: role.name.clone(),
            description: "A role, from rolemin",
            members: role.users.iter().map(|&user| policy.user(user)).collect(),
            permissions: role.permissions.iter().map(|&permission| policy.permission(permission)).collect(),
        });
        let mut holders = BTreeMap::<_, Vec<_>>::new();
        for [user, permission] in Table::direct_grants(policy).rows {
            holders.entry(permission).or_default().push(user);
        }
        let exceptions = holders.into_iter().zip(1..).map(|((permission, members), number)| Self {
            name: format!("{prefix}direct-{number}"),
            description: "The direct grants of one permission, from rolemin",
            members,
            seniors: Vec::new(),
            permissions: vec![permission],
        });
        roles.chain(exceptions).collect()
    }
}
