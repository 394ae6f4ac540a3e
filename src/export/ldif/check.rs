//! Refuses what a directory cannot express, or would take for something else.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::groups::NewGroup;
use super::target::{Server, Target};
use crate::distinguished_name::DistinguishedName;
use crate::export::names::{Kind, Names, Refusal, is_filled, is_printable, is_unpadded, refuse_if};
use crate::input::MemberAttribute;
use crate::policy::Policy;

/// The longest common name in Active Directory, in UTF-16 code units.
const COMMON_NAME_LENGTH: usize = 64;

/// Users and permissions must each name one entry of their own.
pub(super) fn distinguished_names(policy: &Policy<'_>) -> Result<()> {
    let cure = "Mine an LDIF dump, or one column each of the users' and the groups' distinguished names.";
    ensure!(policy.key_columns.by_kind().next().is_none(), "its names come from several columns. {cure}");
    let names = Names::of(policy);
    names.check("a directory", cure, |kind, name| {
        refuse_if(kind != Kind::Role && DistinguishedName::parse(name).is_none(), "is no distinguished name")
    })?;
    let [users, permissions] = [&names.users, &names.permissions].map(|names| uses(names.iter().copied()));
    let cure = "Mine an LDIF dump, where all spellings of an entry are one name, or pass --ignore-case.";
    names.check("a directory", cure, |kind, name| {
        let uses = match kind {
            Kind::Role => return Ok(()),
            Kind::User => &users,
            Kind::Permission => &permissions,
        };
        refuse_if(uses[&key(name)] > 1, "is one of several spellings of one entry")
    })
}

/// The new groups must be possible, and the existing ones must be able to hold them.
pub(super) fn fit(policy: &Policy<'_>, groups: &[NewGroup<'_>], target: &Target) -> Result<()> {
    let names =
        Names { roles: groups.iter().map(|group| group.name.as_str()).collect(), ..Names::of(policy) };
    let new: Vec<_> = groups.iter().map(|group| target.name_of(&group.name)).collect();
    let new = uses(new.iter().map(String::as_str));
    let existing = uses(names.users.iter().chain(&names.permissions).copied());
    let cure = "Pass another --prefix or --base, or rename them in the policy.";
    names.check("the directory", cure, |kind, name| {
        if kind != Kind::Role {
            return Ok(());
        }
        is_common_name(name, target.server)?;
        let entry = target.name_of(name);
        refuse_if(new[&key(&entry)] > 1, "would be one entry with another new group")?;
        // A name that is only left over in some group's members would bring that group's access with it.
        let is_dumped = target.dump.as_ref().is_some_and(|dump| dump.mentions(&entry));
        refuse_if(is_dumped || existing.contains_key(&key(&entry)), "would take a name that is in use")
    })?;

    let cure = "Leave them out with --where, and mine again: their memberships then stay as they are.";
    let home = domain(&target.base);
    names.check("the directory", cure, |kind, name| match (kind, target.server) {
        (Kind::Role, _) => Ok(()),
        (Kind::User, Server::Openldap) => Ok(()),
        (Kind::Permission, Server::Openldap) => refuse_if(
            target.member_attributes(name).contains(&MemberAttribute::MemberUid),
            "lists its members by memberUid, which cannot name a group (--where 'attribute!=memberUid')",
        ),
        (_, Server::Ad) => refuse_if(
            domain(name) != home || key(name).contains(",cn=foreignsecurityprincipals,"),
            "belongs to another domain than the new groups",
        ),
    })?;

    let Some(dump) = &target.dump else { return Ok(()) };
    names.check("the directory", "Pass --dump for each file that was mined.", |kind, name| {
        refuse_if(kind == Kind::Permission && !dump.mentions(name), "is not in the dump")
    })
}

fn is_common_name(name: &str, server: Server) -> Refusal {
    is_filled(name)?;
    is_printable(name)?;
    is_unpadded(name)?;
    refuse_if(
        server == Server::Ad && name.encode_utf16().count() > COMMON_NAME_LENGTH,
        "is longer than the 64 characters that Active Directory allows",
    )
}

fn key(name: &str) -> String {
    DistinguishedName::parse(name).map(|name| name.key()).unwrap_or_default()
}

/// How many of the names stand for each entry.
fn uses<'a>(names: impl Iterator<Item = &'a str>) -> HashMap<String, usize> {
    let mut uses = HashMap::new();
    for name in names {
        *uses.entry(key(name)).or_default() += 1;
    }
    uses
}

/// The domain components that a name ends in.
fn domain(name: &str) -> Vec<String> {
    let Some(name) = DistinguishedName::parse(name) else { return Vec::new() };
    name.step_keys().rev().take_while(|step| step.starts_with("dc=")).map(str::to_owned).collect()
}
