//! The entries and memberships of a directory, each entry once however its name is spelled.

use std::collections::BTreeSet;
use std::mem::take;

use anyhow::{Context, Result};

use crate::distinguished_name::DistinguishedName;
use crate::input::names::{Interner, Queue};
use crate::wording::quoted;

/// An entry's position among those of its directory.
pub(super) type EntryId = u32;

/// An attribute in which a group lists its members.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MemberAttribute {
    Member,
    UniqueMember,
    /// It holds login names, so it cannot list a group.
    MemberUid,
}

impl MemberAttribute {
    pub(super) const ALL: [Self; 3] = [Self::Member, Self::UniqueMember, Self::MemberUid];

    /// As the schema spells it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Member => "member",
            Self::UniqueMember => "uniqueMember",
            Self::MemberUid => "memberUid",
        }
    }
}

/// An entry that the input describes, or only mentions.
#[derive(Default)]
pub(super) struct DirectoryEntry {
    /// The number of the spelling, or of the login, that names it.
    spelling: u32,
    is_bare_login: bool,
    /// Whether it has a record of its own.
    is_described: bool,
    /// Whether its object class says so.
    pub(super) is_group: bool,
    /// Whether it is one of Active Directory's distribution groups, which pass no access on.
    pub(super) is_mailing_list: bool,
    pub(super) is_disabled: bool,
    /// In order.
    pub(super) member_attributes: Vec<MemberAttribute>,
    /// Its values of the attributes that are kept, each with that attribute's position among them.
    pub(super) values: Vec<(usize, Box<str>)>,
}

/// That an entry, or a login name, is in a group.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Membership {
    pub(super) member: u32,
    pub(super) group: EntryId,
    pub(super) line: u32,
}

/// What one or more LDIF files have said.
#[derive(Default)]
pub(crate) struct Directory {
    /// A name that comes again as it was spelled before is not parsed again.
    spellings: Interner,
    spelled: Vec<Option<EntryId>>,
    /// The group and the line of each name that was listed as a member, and the numbers of those names so far.
    listings: Vec<(EntryId, u32)>,
    listed_spellings: Vec<u32>,
    listed_names: Queue,
    keys: Interner,
    /// The spellings of the first two records that turned out to be one entry.
    merged: Option<[u32; 2]>,
    pub(super) entries: Vec<DirectoryEntry>,
    /// The attributes whose values are kept, in lower case.
    pub(super) kept: Vec<String>,
    pub(super) memberships: Vec<Membership>,
    /// The values of `memberUid` and `uid`.
    pub(super) logins: Interner,
    pub(super) login_memberships: Vec<Membership>,
    /// Each `uid` by its number among the logins, with its entry.
    pub(super) login_owners: Vec<(u32, EntryId)>,
}

impl Directory {
    /// The entry with a name, which `is_own` if it heads the entry's record.
    ///
    /// An entry goes by its own spelling, and else by the one that sorts first, whatever order they come in.
    pub(super) fn entry(&mut self, name: &str, is_own: bool) -> Result<EntryId> {
        let spelling = self.spellings.number(name);
        self.entry_spelled(spelling, is_own)
    }

    /// Notes that a group lists a name. It is a membership only after [`Self::find_listed`].
    pub(super) fn list(&mut self, name: &str, group: EntryId, line: u32) {
        self.listings.push((group, line));
        self.listed_names.push(name);
        if self.listed_names.is_full() {
            self.number_listed();
        }
    }

    fn number_listed(&mut self) {
        self.spellings
            .number_all(take(&mut self.listed_names), |spelling| self.listed_spellings.push(spelling));
    }

    /// Makes memberships of the names that groups have listed.
    pub(super) fn find_listed(&mut self) -> Result<()> {
        self.number_listed();
        for ((group, line), spelling) in
            take(&mut self.listings).into_iter().zip(take(&mut self.listed_spellings))
        {
            let member = match self.spelled.get(spelling as usize) {
                Some(&Some(known)) => known,
                _ => self.entry_spelled(spelling, false).with_context(|| format!("line {line}"))?,
            };
            self.memberships.push(Membership { member, group, line });
        }
        Ok(())
    }

    fn entry_spelled(&mut self, spelling: u32, is_own: bool) -> Result<EntryId> {
        let name = self.spellings.get(spelling);
        self.spelled.resize(self.spelled.len().max(spelling as usize + 1), None);
        let id = match self.spelled[spelling as usize] {
            Some(id) => id,
            None => {
                let parsed = DistinguishedName::parse(name)
                    .with_context(|| format!("{} is no distinguished name; export it again", quoted(name)))?;
                *self.spelled[spelling as usize].insert(self.keys.number(&parsed.key()))
            }
        };
        if id as usize == self.entries.len() {
            self.entries.push(DirectoryEntry { spelling, ..DirectoryEntry::default() });
        }
        let entry = &mut self.entries[id as usize];
        if is_own && entry.is_described && entry.spelling != spelling {
            self.merged.get_or_insert([entry.spelling, spelling]);
        }
        if (!is_own, name) < (!entry.is_described, self.spellings.get(entry.spelling)) {
            (entry.spelling, entry.is_described) = (spelling, is_own);
        }
        Ok(id)
    }

    /// The names of two records that are one entry here, though a server may have kept them apart.
    pub(super) fn merged_records(&self) -> Option<[&str; 2]> {
        self.merged.map(|spellings| spellings.map(|spelling| self.spellings.get(spelling)))
    }

    pub(super) fn name(&self, id: EntryId) -> &str {
        let entry = &self.entries[id as usize];
        if entry.is_bare_login { self.logins.get(entry.spelling) } else { self.spellings.get(entry.spelling) }
    }

    /// Its values of a kept attribute, in order.
    pub(super) fn values(&self, id: EntryId, attribute: &str) -> Vec<&str> {
        let wanted = self.kept.iter().position(|kept| kept == attribute);
        let all = self.entries[id as usize].values.iter();
        let values: BTreeSet<_> =
            all.filter(|value| Some(value.0) == wanted).map(|value| &*value.1).collect();
        values.into_iter().collect()
    }

    /// For each entry with a distinguished name, the form that all its spellings share.
    pub(super) fn keys(&self) -> impl Iterator<Item = (&str, EntryId)> {
        self.keys.iter().zip(0..)
    }

    /// Adds the entry for a login name that none has. It goes by that name.
    pub(super) fn add_account(&mut self, login: u32) -> EntryId {
        self.entries.push(DirectoryEntry {
            spelling: login,
            is_bare_login: true,
            ..DirectoryEntry::default()
        });
        self.entries.len() as EntryId - 1
    }

    /// Whether any record or membership has this name.
    pub(crate) fn mentions(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// The attributes in which the group of this name was seen to list members.
    pub(crate) fn member_attributes(&self, name: &str) -> Vec<MemberAttribute> {
        self.find(name).map(|entry| entry.member_attributes.clone()).unwrap_or_default()
    }

    fn find(&self, name: &str) -> Option<&DirectoryEntry> {
        let id = self.keys.find(&DistinguishedName::parse(name)?.key())?;
        Some(&self.entries[id as usize])
    }
}
