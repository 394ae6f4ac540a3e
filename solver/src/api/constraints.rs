//! What a caller can ask of the roles, beyond being few.

use std::fmt;

use crate::model::Role;

/// Roles that must be there, and limits that may leave direct grants. The default has none of either.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Constraints {
    /// Roles that keep their permissions, and go only to users who hold all of those. The `users` of each are
    /// its earlier members, if it had any: they are preferred. Both lists may be in any order, and may reach
    /// beyond the matrix.
    pub keep: Vec<Role>,
    /// Whether the permissions that every user holds become one role, which every user has.
    pub birthright: bool,
    /// The most roles, kept and birthright ones included. The search is for the fewest direct grants.
    pub max_roles: Option<usize>,
    /// The most direct grants. The search is for the fewest roles, also where `max_roles` is set.
    pub max_direct: Option<usize>,
    /// The fewest users of a role. A new role counts only those who need it, and a role to keep is left out
    /// if fewer fit it. Without another limit, the search is for the fewest roles and direct grants together.
    pub min_users: usize,
    /// What to make small. Under [`Objective::Size`] the limits only say what is allowed.
    pub objective: Objective,
}

/// What a search makes small.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The number of roles, or what the limits put in its place.
    #[default]
    Roles,
    /// Roles, their links to users and to permissions, and direct grants together.
    Size,
}

/// Why constraints were not met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conflict {
    /// The kept and birthright roles alone are more than `max_roles`.
    #[non_exhaustive]
    TooManyGiven {
        /// Their number.
        roles: usize,
    },
    /// The birthright role would have fewer users than `min_users`.
    #[non_exhaustive]
    TooFewUsers {
        /// The number of users.
        users: usize,
    },
    /// The permissions with fewer holders than `min_users` alone make more direct grants than `max_direct`.
    #[non_exhaustive]
    RarePermissions {
        /// Their number of assignments.
        direct_grants: usize,
    },
    /// It is proven that `max_direct` takes more roles than `max_roles`.
    #[non_exhaustive]
    TooFewRoles {
        /// It takes at least so many.
        roles: usize,
    },
    /// The search found nothing within all limits, though that is not proven impossible.
    #[non_exhaustive]
    NotFound {
        /// The roles of the nearest that it came.
        roles: usize,
        /// The direct grants of the same.
        direct_grants: usize,
    },
}

impl fmt::Display for Conflict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManyGiven { roles } => {
                write!(out, "the given roles, {roles} in all, pass the limit on roles")
            }
            Self::TooFewUsers { users } => write!(out, "the users, {users} in all, are too few for a role"),
            Self::RarePermissions { direct_grants } => {
                write!(
                    out,
                    "the rare permissions' assignments, {direct_grants} in all, pass the limit on direct grants"
                )
            }
            Self::TooFewRoles { roles } => {
                write!(out, "the limit on direct grants needs a limit on roles of {roles} or more")
            }
            Self::NotFound { roles, direct_grants } => {
                write!(
                    out,
                    "nothing was found within the limits (nearest: roles {roles}, direct grants {direct_grants})"
                )
            }
        }
    }
}

impl std::error::Error for Conflict {}
