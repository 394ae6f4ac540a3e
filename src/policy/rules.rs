//! The rules that a policy was mined under, as its file records them.

use serde::Deserialize;

use crate::wording::{count, number};

/// The default has none. Each counts what a role inherits too.
#[derive(Clone, Default, Deserialize)]
#[serde(default, expecting = "an object with the rules")]
pub(crate) struct Rules {
    pub(crate) max_permissions: Option<usize>,
    pub(crate) min_permissions: Option<usize>,
    pub(crate) max_roles_per_user: Option<usize>,
    pub(crate) max_depth: Option<usize>,
    /// No policy that obeys them, has the given roles, and grants through roles all that it may, has fewer roles.
    pub(crate) lower_bound: usize,
    pub(crate) conflicts: Vec<ConflictSet>,
}

/// Permissions that nobody should hold together. They go by name, since some may be nobody's.
#[derive(Clone, Deserialize)]
#[serde(expecting = "a conflict with a name, a weight and permissions")]
pub(crate) struct ConflictSet {
    pub(crate) name: String,
    /// How grave it is.
    pub(crate) weight: u32,
    /// None stands twice.
    pub(crate) permissions: Vec<String>,
}

impl Rules {
    pub(crate) fn is_empty(&self) -> bool {
        self.in_words().is_empty()
    }

    /// Such as "at most 5 permissions in a role, and at most 2 roles for a user".
    pub(crate) fn in_words(&self) -> String {
        let conflicts = Some(self.conflicts.len()).filter(|&conflicts| conflicts > 0);
        let rules = [
            self.min_permissions.map(|fewest| format!("at least {} in a role", count(fewest, "permission"))),
            self.max_permissions.map(|most| format!("at most {} in a role", count(most, "permission"))),
            self.max_roles_per_user.map(|most| format!("at most {} for a user", count(most, "role"))),
            self.max_depth.map(|most| format!("at most {} of roles", count(most, "level"))),
            conflicts.map(|all| format!("no whole conflict in a role ({} listed)", number(all))),
        ];
        match &rules.into_iter().flatten().collect::<Vec<_>>()[..] {
            [first @ .., last] if !first.is_empty() => format!("{}, and {last}", first.join(", ")),
            one => one.concat(),
        }
    }
}
