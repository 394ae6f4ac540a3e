//! The columns of a directory's rows, of which there is one for each membership.

use anyhow::{Context, Result};

use super::directory::{EntryId, Membership};
use crate::wording::quoted;

/// What a column says of a membership.
pub(super) enum DirectoryColumn {
    /// The member's distinguished name, or one of its attributes in lower case.
    Member(Option<String>),
    /// The same for the group.
    Group(Option<String>),
    /// Whether the member's account is usable.
    Enabled,
    /// The attribute in which the group lists its members.
    Listing,
}

impl DirectoryColumn {
    pub(super) fn find(name: &str) -> Result<Self> {
        Self::parse(name).with_context(|| {
            format!(
                "LDIF has no column {}; it has member, group, enabled, attribute, and an entry's attributes, as \
                 in member.mail or group.cn",
                quoted(name)
            )
        })
    }

    pub(super) fn parse(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let (side, attribute) = match name.split_once('.') {
            Some((side, attribute)) => (side, (attribute != "dn").then(|| attribute.to_owned())),
            None => (name.as_str(), None),
        };
        match (side, attribute) {
            ("member", attribute) => Some(Self::Member(attribute)),
            ("group", attribute) => Some(Self::Group(attribute)),
            ("enabled", None) => Some(Self::Enabled),
            ("attribute", None) => Some(Self::Listing),
            _ => None,
        }
    }

    /// Whether it speaks of the member, rather than of the group.
    pub(super) fn is_of_member(&self) -> bool {
        matches!(self, Self::Member(_) | Self::Enabled)
    }

    /// The entry that it speaks of.
    pub(super) fn subject(&self, membership: &Membership) -> EntryId {
        if self.is_of_member() { membership.member } else { membership.group }
    }

    /// The attribute whose values it holds.
    pub(super) fn attribute(&self) -> Option<&str> {
        match self {
            Self::Member(attribute) | Self::Group(attribute) => attribute.as_deref(),
            Self::Enabled | Self::Listing => None,
        }
    }
}
