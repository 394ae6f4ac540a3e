//! LDIF that creates a group for each role, and makes it a member of the groups that are its permissions
//! or its juniors.
//!
//! It only adds. All new groups are created before any is nested in an existing one, and creating one fails on a name that is
//! taken, so a load that stops at its first error gives nobody anything new.

mod check;
mod groups;
mod records;
mod target;

use std::collections::BTreeMap;

use anyhow::Result;

use crate::export::notice;
use crate::input::MemberAttribute;
use crate::policy::Policy;
use groups::NewGroup;
use records::ChangeRecords;
pub(super) use target::LdifOptions;
use target::{Server, Target};

/// Active Directory's `groupType` of a security group of global scope, which fits into groups of every scope.
const GLOBAL_SECURITY_GROUP: &str = "-2147483646";
/// What a `sAMAccountName` cannot hold.
const NOT_IN_ACCOUNT_NAMES: &str = "\"/\\[]:;|=,+*?<>@";

/// The LDIF, and a sentence on what it assumes.
pub(super) fn changes(policy: &Policy<'_>, prefix: &str, options: &LdifOptions) -> Result<(String, String)> {
    check::distinguished_names(policy)?;
    let target = Target::new(policy, options)?;
    let groups = NewGroup::all(policy, prefix);
    check::fit(policy, &groups, &target)?;

    let mut records = ChangeRecords::new(target.server);
    let mut nested = BTreeMap::<&str, Vec<String>>::new();
    for group in &groups {
        let name = target.name_of(&group.name);
        create(&mut records, &name, group, target.server);
        group.seniors.iter().for_each(|senior| records.push("member", &target.name_of(senior)));
        for permission in &group.permissions {
            nested.entry(permission).or_default().push(name.clone());
        }
    }
    for (permission, members) in &nested {
        records.start(permission, "modify");
        for attribute in target.member_attributes(permission).into_iter().map(MemberAttribute::name) {
            records.add_values(attribute, members);
        }
    }
    Ok((notice::comment(&policy.changes, "#") + &records.finish(), target.summary()))
}

fn create(records: &mut ChangeRecords, name: &str, group: &NewGroup<'_>, server: Server) {
    records.start(name, "add");
    match server {
        Server::Openldap => records.push("objectClass", "groupOfNames"),
        Server::Ad => {
            records.push("objectClass", "group");
            records.push("groupType", GLOBAL_SECURITY_GROUP);
            // Without one, the server makes up an account name.
            if !group.name.contains(|c| NOT_IN_ACCOUNT_NAMES.contains(c)) && !group.name.ends_with('.') {
                records.push("sAMAccountName", &group.name);
            }
        }
    }
    records.push("cn", &group.name);
    records.push("description", group.description);
    for member in &group.members {
        records.push("member", member);
    }
}
