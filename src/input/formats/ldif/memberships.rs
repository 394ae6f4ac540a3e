//! Completes a directory's memberships once all its entries are known.

use std::collections::{BTreeSet, HashMap};

use super::directory::{Directory, EntryId, Membership};
use crate::distinguished_name::{escaped, folded};
use crate::wording::{count, quoted};

/// Leaves each membership once, with an entry as its member.
pub(super) fn complete(directory: &mut Directory, warnings: &mut Vec<String>) {
    warnings.extend(directory.merged_records().map(|names| {
        let names = names.map(quoted).join(" and ");
        format!("the records {names} were taken for one entry; if they are two, rename one")
    }));
    resolve_logins(directory, warnings);
    // A group's member and the member's memberOf are two views of one fact.
    directory.memberships.sort_unstable();
    directory.memberships.dedup_by_key(|membership| (membership.member, membership.group));
    for membership in &directory.memberships {
        directory.entries[membership.group as usize].is_group = true;
    }
}

/// A `memberUid` stands for the one entry that has this `uid`, as an attribute or at the start of its name.
fn resolve_logins(directory: &mut Directory, warnings: &mut Vec<String>) {
    let listed = std::mem::take(&mut directory.login_memberships);
    if listed.is_empty() {
        return;
    }
    let owners = owners(directory);
    let has_named_members = !directory.memberships.is_empty();
    let (mut members, mut unresolved) = (HashMap::new(), BTreeSet::new());
    for Membership { member: login, group, line } in listed {
        let member = *members.entry(login).or_insert_with(|| {
            let name = directory.logins.get(login);
            match owners.get(&login_key(name)) {
                Some(&Some(owner)) => owner,
                _ => {
                    unresolved.insert(name.to_owned());
                    directory.add_account(login)
                }
            }
        });
        directory.memberships.push(Membership { member, group, line });
    }
    if let Some(first) = unresolved.first().filter(|_| has_named_members) {
        warnings.push(format!(
            "no single entry has the uid of {}, such as {}, so one person may count twice; export the users too",
            count(unresolved.len(), "memberUid value"),
            quoted(first)
        ));
    }
}

/// The entry of each login name, by its key. `None` if there are several.
fn owners(directory: &Directory) -> HashMap<String, Option<EntryId>> {
    let by_attribute =
        directory.login_owners.iter().map(|&(login, id)| (login_key(directory.logins.get(login)), id));
    let by_name = directory.keys().filter_map(|(key, id)| {
        let first_step =
            key.split(',').next().filter(|step| step.starts_with("uid=") && !step.ends_with('\\'))?;
        Some((first_step.to_owned(), id))
    });
    let mut owners = HashMap::new();
    for (key, id) in by_attribute.chain(by_name) {
        let owner = owners.entry(key).or_insert(Some(id));
        *owner = owner.filter(|&owner| owner == id);
    }
    owners
}

fn login_key(login: &str) -> String {
    format!("uid={}", escaped(&folded(login)))
}
