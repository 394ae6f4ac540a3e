//! The policy as the page's scripts read it: each name once, and positions in place of names.

use anyhow::Result;
use serde::Serialize;

use crate::policy::{Coverage, Policy};
use crate::wording::escaped;

#[derive(Serialize)]
struct Data {
    users: Vec<String>,
    permissions: Vec<String>,
    /// By rank.
    roles: Vec<RoleEntry>,
    direct: Vec<[u32; 2]>,
}

#[derive(Serialize)]
struct RoleEntry {
    name: String,
    users: Vec<u32>,
    permissions: Vec<u32>,
}

/// JSON without a `<`, so that no name can end the element that holds it. Control characters, which would
/// be invisible or reorder a line, are spelled out.
pub(super) fn json(policy: &Policy<'_>, coverage: &Coverage) -> Result<String> {
    let visible = |names: &[String]| names.iter().map(|name| escaped(name)).collect();
    let roles = coverage.ranking.iter().map(|&position| &policy.roles[position]).map(|role| RoleEntry {
        name: escaped(&role.name),
        users: role.users.iter().map(|user| user.0).collect(),
        permissions: role.permissions.iter().map(|permission| permission.0).collect(),
    });
    let data = Data {
        users: visible(&policy.users),
        permissions: visible(&policy.permissions),
        roles: roles.collect(),
        direct: policy.direct_grants.iter().map(|(user, permission)| [user.0, permission.0]).collect(),
    };
    Ok(serde_json::to_string(&data)?.replace('<', "\\u003c"))
}
