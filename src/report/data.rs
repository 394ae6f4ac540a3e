//! Roles as the pages' scripts read them: each name once, and positions in place of names.
//!
//! Control characters, which would be invisible or reorder a line, are spelled out.

use rolemin_solver::{Permission, User};
use serde::Serialize;

use crate::policy::{Coverage, Fit, Policy, Role};
use crate::wording::{count, escaped, number};

/// What the report on a policy reads.
#[derive(Serialize)]
pub(super) struct PolicyData {
    #[serde(flatten)]
    roles: RoleData,
    /// Each as its action, user and permission.
    changes: Vec<[String; 3]>,
}

impl PolicyData {
    pub(super) fn new(policy: &Policy<'_>, coverage: &Coverage) -> Self {
        let ranked = coverage.ranking.iter().map(|&position| &policy.roles[position]);
        let changes =
            policy.changes.iter().map(|(change, user, held)| [change.word(), user, held].map(escaped));
        Self {
            roles: RoleData::new(&policy.users, &policy.permissions, ranked, &policy.direct_grants),
            changes: changes.collect(),
        }
    }
}

/// What the shared scripts read.
#[derive(Serialize)]
pub(super) struct RoleData {
    users: Vec<String>,
    permissions: Vec<String>,
    /// By rank.
    roles: Vec<RoleEntry>,
    /// The assignments that no role gives.
    direct: Vec<[u32; 2]>,
}

#[derive(Serialize)]
struct RoleEntry {
    name: String,
    users: Vec<u32>,
    permissions: Vec<u32>,
    given: bool,
    /// Each attribute with the values that describe the members.
    traits: Vec<String>,
    /// How well they do.
    fit: Option<String>,
}

impl RoleData {
    pub(super) fn new<'a>(
        users: &[String],
        permissions: &[String],
        ranked: impl Iterator<Item = &'a Role>,
        direct: &[(User, Permission)],
    ) -> Self {
        let visible = |names: &[String]| names.iter().map(|name| escaped(name)).collect();
        let roles = ranked.map(|role| RoleEntry {
            name: escaped(&role.name),
            users: role.users.iter().map(|user| user.0).collect(),
            permissions: role.permissions.iter().map(|permission| permission.0).collect(),
            given: role.is_given,
            traits: role.fit.as_ref().map(traits).unwrap_or_default(),
            fit: role.fit.as_ref().map(|fit| closeness(fit, role.users.len())),
        });
        Self {
            users: visible(users),
            permissions: visible(permissions),
            roles: roles.collect(),
            direct: direct.iter().map(|(user, permission)| [user.0, permission.0]).collect(),
        }
    }
}

fn traits(fit: &Fit) -> Vec<String> {
    let line = |(attribute, values): &(String, Vec<String>)| {
        escaped(&format!("{attribute}: {}", values.join(" or ")))
    };
    let mut lines: Vec<_> = fit.values.iter().map(line).collect();
    lines.sort();
    lines
}

fn closeness(fit: &Fit, size: usize) -> String {
    let members = format!("{} of {}", number(fit.members), count(size, "member"));
    match fit.others {
        0 if fit.members == size && fit.values.is_empty() => "Everybody".into(),
        0 if fit.members == size => "Exact fit".into(),
        0 => format!("Fits {members}"),
        others => format!("Fits {members}, and {}", count(others, "other user")),
    }
}
