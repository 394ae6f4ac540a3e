//! A policy: named roles, direct grants, and what is claimed about their number.
//!
//! Users and permissions are indices into the policy's own tables of names. No table, and no list
//! of a role, holds anything twice.

mod granted;
mod read;
mod write;

use std::borrow::Cow;
use std::cmp::Reverse;

use foldhash::HashSet;
use rolemin_solver::{Permission, Solution, User};

use crate::access::Access;

/// The value of the file's `format` key.
const FORMAT: &str = "rolemin-policy";
/// The version that is written, and the latest that can be read.
const VERSION: u64 = 1;
/// What a role's number follows in its name.
const ROLE_PREFIX: &str = "role-";

/// The content of a policy file. A mined policy borrows its names from the input.
pub(crate) struct Policy<'a> {
    pub(crate) users: Cow<'a, [String]>,
    pub(crate) permissions: Cow<'a, [String]>,
    pub(crate) key_columns: KeyColumns,
    pub(crate) status: Status,
    /// No policy without direct grants has fewer roles.
    pub(crate) lower_bound: usize,
    pub(crate) roles: Vec<Role>,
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

/// Gives each of its users each of its permissions.
#[derive(Clone, Debug)]
pub(crate) struct Role {
    pub(crate) name: String,
    pub(crate) users: Vec<User>,
    pub(crate) permissions: Vec<Permission>,
}

/// Weights on assignments, with the claim that no possible role weighs more than the capacity.
///
/// Where a file has a number that is negative, fractional or past 64 bits, this has 0, which the
/// verifier refuses.
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    pub(crate) capacity: u64,
    pub(crate) weights: Vec<(User, Permission, u64)>,
}

impl<'a> Policy<'a> {
    /// Names the roles of a solution, those that cover the most assignments first.
    pub(crate) fn from_solution(access: &'a Access, solution: Solution) -> Self {
        let status = if solution.is_optimal() { Status::Optimal } else { Status::Feasible };
        let Solution { mut roles, lower_bound, certificate, .. } = solution;
        let covered = |role: &rolemin_solver::Role| Reverse(role.users.len() * role.permissions.len());
        roles.sort_unstable_by(|a, b| (covered(a), a).cmp(&(covered(b), b)));
        let named = roles.into_iter().zip(role_names(access));
        Self {
            users: Cow::Borrowed(&access.users),
            permissions: Cow::Borrowed(&access.permissions),
            key_columns: KeyColumns::default(),
            status,
            lower_bound,
            roles: named
                .map(|(role, name)| Role { name, users: role.users, permissions: role.permissions })
                .collect(),
            direct_grants: Vec::new(),
            certificate: Some(Certificate { capacity: certificate.capacity, weights: certificate.weights }),
        }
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

/// `role-1`, `role-2` and so on, without the names that a user or a permission has in any letter
/// case: many systems keep all three in one namespace.
fn role_names(access: &Access) -> impl Iterator<Item = String> {
    let has_prefix =
        |name: &&String| name.get(..ROLE_PREFIX.len()).is_some_and(|s| s.eq_ignore_ascii_case(ROLE_PREFIX));
    let names = access.users.iter().chain(&access.permissions);
    let taken: HashSet<_> = names.filter(has_prefix).map(|name| name.to_ascii_lowercase()).collect();
    (1usize..).map(|number| format!("{ROLE_PREFIX}{number}")).filter(move |name| !taken.contains(name))
}
