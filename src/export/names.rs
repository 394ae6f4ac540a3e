//! Finds the names that a target cannot hold, and says why.

use std::collections::BTreeSet;

use anyhow::{Result, bail};

use crate::input::key;
use crate::policy::Policy;
use crate::wording::{count, number, quoted};

/// The most refused names that a message spells out.
const LISTED: usize = 20;

/// What a name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Role,
    User,
    Permission,
}

/// Why a name is refused, as the rest of a sentence that starts with the name.
pub(super) type Refusal = Result<(), &'static str>;

/// The names that roles and direct grants use, each kind in order.
pub(super) struct Names<'a> {
    pub(super) roles: BTreeSet<&'a str>,
    pub(super) users: BTreeSet<&'a str>,
    pub(super) permissions: BTreeSet<&'a str>,
}

impl<'a> Names<'a> {
    pub(super) fn of(policy: &'a Policy<'_>) -> Self {
        let (roles, direct) = (&policy.roles, &policy.direct_grants);
        let users = roles.iter().flat_map(|role| &role.users).chain(direct.iter().map(|grant| &grant.0));
        let permissions =
            roles.iter().flat_map(|role| &role.permissions).chain(direct.iter().map(|grant| &grant.1));
        Self {
            roles: roles.iter().map(|role| role.name.as_str()).collect(),
            users: users.map(|&user| policy.user(user)).collect(),
            permissions: permissions.map(|&permission| policy.permission(permission)).collect(),
        }
    }

    /// With the names of the approved changes, for a format that lists those as data.
    pub(super) fn with_changes(policy: &'a Policy<'_>) -> Self {
        let mut names = Self::of(policy);
        for (_, user, permission) in policy.changes.iter() {
            names.users.insert(user);
            names.permissions.insert(permission);
        }
        names
    }

    /// Fails with the names that `rule` refuses, followed by the `cure`.
    pub(super) fn check(&self, target: &str, cure: &str, rule: impl Fn(Kind, &str) -> Refusal) -> Result<()> {
        let kinds = [
            (Kind::Role, "role", &self.roles),
            (Kind::User, "user", &self.users),
            (Kind::Permission, "permission", &self.permissions),
        ];
        let (mut refused, mut lines) = (0, String::new());
        for (kind, noun, names) in kinds {
            for name in names {
                let Err(reason) = rule(kind, name) else { continue };
                refused += 1;
                if refused <= LISTED {
                    lines += &format!("\n  the {noun} {} {reason}", quoted(name));
                }
            }
        }
        if refused > LISTED {
            lines += &format!("\n  and {} more", number(refused - LISTED));
        }
        if refused > 0 {
            bail!("{target} cannot hold {}, so nothing was written:{lines}\n{cure}", count(refused, "name"));
        }
        Ok(())
    }
}

/// Refuses with the reason if the condition holds.
pub(super) fn refuse_if(condition: bool, reason: &'static str) -> Refusal {
    if condition { Err(reason) } else { Ok(()) }
}

pub(super) fn is_filled(name: &str) -> Refusal {
    refuse_if(name.is_empty(), "is empty")
}

pub(super) fn is_unpadded(name: &str) -> Refusal {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    let padded = name.starts_with(is_padding) || name.ends_with(is_padding);
    refuse_if(padded, "starts or ends with white space, which readers drop")
}

pub(super) fn is_printable(name: &str) -> Refusal {
    refuse_if(name.contains(char::is_control), "has a tab, a line break or another control character")
}

/// The values that a name was built from: one for each of its key's `columns`, or else the name itself.
pub(super) fn parts(name: &str, columns: &[String]) -> Vec<String> {
    if columns.is_empty() { vec![name.to_owned()] } else { key::split(name) }
}

/// Applies a rule to each of a name's [`parts`].
pub(super) fn check_parts(name: &str, columns: &[String], rule: impl Fn(usize, &str) -> Refusal) -> Refusal {
    let parts = parts(name, columns);
    refuse_if(parts.len() != columns.len().max(1), "does not have one part for each of its columns")?;
    parts.iter().enumerate().try_for_each(|(position, part)| rule(position, part))
}
