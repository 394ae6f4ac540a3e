//! The policy as the page's scripts read it: each name once, and positions in place of names.

use anyhow::Result;
use serde::Serialize;

use crate::policy::{Coverage, Fit, Policy};
use crate::wording::{count, escaped, number};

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
    given: bool,
    /// Each attribute with the values that describe the members.
    traits: Vec<String>,
    /// How well they do.
    fit: Option<String>,
}

/// JSON without a `<`, so that no name can end the element that holds it. Control characters, which would
/// be invisible or reorder a line, are spelled out.
pub(super) fn json(policy: &Policy<'_>, coverage: &Coverage) -> Result<String> {
    let visible = |names: &[String]| names.iter().map(|name| escaped(name)).collect();
    let roles = coverage.ranking.iter().map(|&position| &policy.roles[position]).map(|role| RoleEntry {
        name: escaped(&role.name),
        users: role.users.iter().map(|user| user.0).collect(),
        permissions: role.permissions.iter().map(|permission| permission.0).collect(),
        given: role.is_given,
        traits: role.fit.as_ref().map(traits).unwrap_or_default(),
        fit: role.fit.as_ref().map(|fit| closeness(fit, role.users.len())),
    });
    let data = Data {
        users: visible(&policy.users),
        permissions: visible(&policy.permissions),
        roles: roles.collect(),
        direct: policy.direct_grants.iter().map(|(user, permission)| [user.0, permission.0]).collect(),
    };
    Ok(serde_json::to_string(&data)?.replace('<', "\\u003c"))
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
