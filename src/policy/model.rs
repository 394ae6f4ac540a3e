//! A policy: named roles, direct grants, and what is claimed about their number.
//!
//! Users and permissions are indices into the policy's own tables of names. No table, and no list
//! of a role, holds anything twice.

use std::borrow::Cow;
use std::cmp::{Ordering, Reverse};

use rolemin_solver::{Group, Objective, Permission, User};

use super::rules::Rules;
use crate::access::ApprovedChanges;

/// The value of the file's `format` key.
pub(super) const FORMAT: &str = "rolemin-policy";
/// The version of a policy in which no role inherits, and that of one in which some do. The latter is the latest.
pub(super) const FLAT_VERSION: u64 = 1;
pub(super) const VERSION: u64 = 2;

/// The content of a policy file. A mined policy borrows its names from the input.
pub(crate) struct Policy<'a> {
    pub(crate) users: Cow<'a, [String]>,
    pub(crate) permissions: Cow<'a, [String]>,
    pub(crate) key_columns: KeyColumns,
    /// How its access differs from that of the input it was mined from. This is a record, and no approval.
    pub(crate) changes: ApprovedChanges,
    pub(crate) objective: Objective,
    pub(crate) rules: Rules,
    pub(crate) status: Status,
    /// No policy that has the given roles, and no direct grants, has fewer roles.
    pub(crate) lower_bound: usize,
    pub(crate) roles: Vec<Role>,
    /// Each junior in the file that is no role, with the position of the role that names it.
    pub(crate) unknown_juniors: Vec<(usize, String)>,
    pub(crate) direct_grants: Vec<(User, Permission)>,
    pub(crate) certificate: Option<Certificate>,
}

/// The input's columns that each name is a [`key`](crate::input::key) of: two or more, or none if the names
/// are plain.
#[derive(Clone, Default)]
pub(crate) struct KeyColumns {
    pub(crate) user: Vec<String>,
    pub(crate) permission: Vec<String>,
}

impl KeyColumns {
    /// Takes the columns that the names came from. One column makes no key.
    pub(crate) fn new(user: &[String], permission: &[String]) -> Self {
        let of_key = |columns: &[String]| if columns.len() > 1 { columns.to_vec() } else { Vec::new() };
        Self { user: of_key(user), permission: of_key(permission) }
    }

    /// "user" and "permission", each with its columns, if it has any.
    pub(crate) fn by_kind(&self) -> impl Iterator<Item = (&'static str, &[String])> {
        let kinds = [("user", &self.user[..]), ("permission", &self.permission[..])];
        kinds.into_iter().filter(|(_, columns)| !columns.is_empty())
    }
}

/// Whether a policy claims to be the best possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Optimal,
    Feasible,
}

/// Gives each of its users each of its permissions, and those of every role below it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Role {
    pub(crate) name: String,
    pub(crate) users: Vec<User>,
    /// Its own.
    pub(crate) permissions: Vec<Permission>,
    /// The positions of the roles that it inherits from.
    pub(crate) juniors: Vec<usize>,
    /// Its own permissions and those that it inherits, once [gathered](super::gather_inherited).
    pub(crate) with_inherited: Option<Vec<Permission>>,
    /// Whether it was kept, or is the birthright role: asked for, rather than mined.
    pub(crate) is_given: bool,
    /// For reviewers. Nothing checks it.
    pub(crate) fit: Option<Fit>,
}

impl Role {
    /// All that a member gets. For a role that has no members and is not given, it is only its own permissions.
    pub(crate) fn gives(&self) -> &[Permission] {
        self.with_inherited.as_ref().unwrap_or(&self.permissions)
    }

    /// Orders roles by the assignments that they cover, and then so that their earlier order leaves no trace.
    pub(crate) fn largest_first(a: &Self, b: &Self) -> Ordering {
        let size = |role: &Self| Reverse(role.users.len() * role.gives().len());
        (size(a), &a.users, &a.permissions).cmp(&(size(b), &b.users, &b.permissions))
    }
}

/// The attribute values that best describe a role's members.
#[derive(Clone, Debug)]
pub(crate) struct Fit {
    /// Attributes with their values. They describe the users who have one of the values of each.
    pub(crate) values: Vec<(String, Vec<String>)>,
    /// All who have the role, by inheritance too.
    pub(crate) holders: usize,
    /// Those of them whom the values describe.
    pub(crate) members: usize,
    /// The other users whom they describe.
    pub(crate) others: usize,
}

/// Weights on assignments, with the claim that no possible role weighs more than the capacity.
///
/// Where a file has a number that is negative, fractional or past 64 bits, this has 0, which the
/// verifier refuses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Certificate {
    pub(crate) capacity: u64,
    pub(crate) weights: Vec<(User, Permission, u64)>,
    /// Assignments from which counting proves a bound of its own.
    pub(crate) counted: Vec<(User, Permission)>,
    /// Groups of assignments whose weights prove a bound of their own.
    pub(crate) groups: Vec<Group>,
}

impl Certificate {
    /// The assignments that it weighs or counts.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (User, Permission)> {
        self.weights
            .iter()
            .map(|&(user, permission, _)| (user, permission))
            .chain(self.counted.iter().copied())
            .chain(self.groups.iter().flat_map(|group| &group.assignments).copied())
    }
}

impl Policy<'_> {
    /// The number of roles that the lower bound takes as given.
    pub(crate) fn given_roles(&self) -> usize {
        self.roles.iter().filter(|role| role.is_given).count()
    }

    /// Roles, their links and direct grants together.
    pub(crate) fn size(&self) -> usize {
        let links = |role: &Role| role.users.len() + role.permissions.len() + role.juniors.len();
        self.roles.len() + self.roles.iter().map(links).sum::<usize>() + self.direct_grants.len()
    }

    /// The name of a user.
    pub(crate) fn user(&self, user: User) -> &str {
        &self.users[user.index()]
    }

    /// The name of a permission.
    pub(crate) fn permission(&self, permission: Permission) -> &str {
        &self.permissions[permission.index()]
    }
}
