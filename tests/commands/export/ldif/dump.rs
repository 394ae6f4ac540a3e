//! Works out everyone's access from a server's dump, with none of the program's code.
//!
//! A server writes all mentions of an entry alike but for letter case, so no name needs to be parsed.

use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::samples::access;
use crate::support::{Folder, Pairs};

/// The start of the name of each group that the tests export.
pub(super) const PREFIX: &str = "new-";

/// A group, the attribute that lists a member, and that member.
type Listed = (String, String, String);

/// The memberships of a dump, in lower case.
pub(super) struct Dump(BTreeSet<Listed>);

impl Dump {
    pub(super) fn parse(ldif: &str) -> Self {
        let (mut listed, mut entry) = (BTreeSet::new(), String::new());
        for (attribute, value) in ldif.replace("\n ", "").lines().filter_map(|line| line.split_once(": ")) {
            let decoded = || String::from_utf8(STANDARD.decode(value).unwrap()).unwrap();
            let value = || if attribute.ends_with(':') { decoded() } else { value.to_owned() }.to_lowercase();
            match attribute.trim_end_matches(':') {
                "dn" => entry = value(),
                name @ ("member" | "uniqueMember" | "memberUid") => {
                    listed.insert((entry.clone(), name.to_owned(), value()));
                }
                _ => {}
            }
        }
        Self(listed)
    }

    /// The old groups that each member is in, at any depth. Only members that list nobody count.
    pub(super) fn access(&self) -> Pairs {
        let mut reached: Pairs = self.users_in_groups();
        loop {
            let outer = |(user, inner): &(String, String)| {
                let around = self.0.iter().filter(|listed| listed.2 == *inner);
                around.map(|listed| (user.clone(), listed.0.clone())).collect::<Vec<_>>()
            };
            let (known, further) = (reached.len(), reached.iter().flat_map(outer).collect::<Vec<_>>());
            reached.extend(further);
            if reached.len() == known {
                return reached.into_iter().filter(|(_, group)| !is_new(group)).collect();
            }
        }
    }

    /// The users that the old groups list themselves.
    pub(super) fn old_memberships(&self) -> Pairs {
        self.users_in_groups().into_iter().filter(|(_, group)| !is_new(group)).collect()
    }

    /// The changes that the manual asks for: each permission loses the members that the policy gives it to.
    pub(super) fn removals(&self, folder: &Folder) -> String {
        let lower = |(user, group): (String, String)| (user.to_lowercase(), group.to_lowercase());
        let replaced: Pairs = access(&folder.json("policy.json")).into_iter().map(lower).collect();
        let removal = |(group, attribute, member): &Listed| {
            let [group, member] = [group, member].map(|name| STANDARD.encode(name));
            format!("dn:: {group}\nchangetype: modify\ndelete: {attribute}\n{attribute}:: {member}\n-\n\n")
        };
        let is_replaced = |listed: &&Listed| replaced.contains(&(listed.2.clone(), listed.0.clone()));
        self.0.iter().filter(is_replaced).map(removal).collect()
    }

    fn users_in_groups(&self) -> Pairs {
        let is_user = |listed: &&Listed| self.0.iter().all(|other| other.0 != listed.2);
        self.0.iter().filter(is_user).map(|(group, _, user)| (user.clone(), group.clone())).collect()
    }
}

fn is_new(group: &str) -> bool {
    group.starts_with(&format!("cn={PREFIX}"))
}
