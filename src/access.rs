//! Who holds what, by name, and the approved changes that went into it.

use rolemin_solver::Matrix;

use crate::wording::count;

/// An access matrix with the names of its rows and columns.
///
/// Every user and permission has an assignment. Indices follow the order of the names, so that
/// nothing downstream depends on the order of the input's rows.
pub(crate) struct Access {
    pub(crate) users: Vec<String>,
    pub(crate) permissions: Vec<String>,
    pub(crate) matrix: Matrix,
    /// How the matrix differs from the input, because of `--changes`.
    pub(crate) changes: ApprovedChanges,
}

/// What is done to one assignment.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Change {
    Revoke,
    Grant,
}

impl Change {
    /// As it stands in the column `action`.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Revoke => "revoke",
            Self::Grant => "grant",
        }
    }

    /// What stands between the permission and the user in a sentence.
    pub(crate) fn preposition(self) -> &'static str {
        match self {
            Self::Revoke => "from",
            Self::Grant => "to",
        }
    }
}

/// Assignments that were really revoked and granted, as user and permission. They go by name, since a revocation
/// can take a user's last permission, or a permission's last user.
#[derive(Clone, Default, serde::Deserialize)]
#[serde(expecting = "an object with the revoked and the granted assignments")]
pub(crate) struct ApprovedChanges {
    pub(crate) revoked: Vec<(String, String)>,
    pub(crate) granted: Vec<(String, String)>,
}

impl ApprovedChanges {
    pub(crate) fn is_empty(&self) -> bool {
        self.revoked.is_empty() && self.granted.is_empty()
    }

    /// Each with its user and permission, the revocations first.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Change, &str, &str)> {
        let lists = [(Change::Revoke, &self.revoked), (Change::Grant, &self.granted)];
        lists.into_iter().flat_map(|(change, list)| {
            list.iter().map(move |(user, permission)| (change, user.as_str(), permission.as_str()))
        })
    }

    /// Such as "3 revocations and 1 grant".
    pub(crate) fn in_words(&self) -> String {
        format!("{} and {}", count(self.revoked.len(), "revocation"), count(self.granted.len(), "grant"))
    }
}
