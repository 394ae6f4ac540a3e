//! What a caller can ask of the roles, beyond being few.

use std::fmt;

use crate::model::{Breach, Matrix, NO_RULES, Permission, Role, Rules, User};

/// Roles that must be there, limits that may leave direct grants, and rules that roles must obey. The default has none.
///
/// The rules count what a role inherits too.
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
    /// The most permissions of a role.
    pub max_permissions: Option<usize>,
    /// The fewest permissions of a role. What no role may hold then is granted directly.
    pub min_permissions: usize,
    /// The most roles that are given to a user. Inherited ones do not count.
    pub max_roles_per_user: Option<usize>,
    /// Sets of permissions of which no role has all. One of fewer than two binds nothing.
    pub conflicts: Vec<Vec<Permission>>,
    /// Whether roles may inherit from [other roles](crate::Solution::juniors).
    pub hierarchy: bool,
    /// The most roles in a chain of inheritance.
    pub max_depth: Option<usize>,
}

impl Constraints {
    pub(super) fn rules(&self, matrix: &Matrix) -> Rules {
        let mut rules = NO_RULES.clone().with_conflicts(&self.conflicts, matrix.permission_count());
        rules.fewest_permissions = self.min_permissions.max(1);
        rules.most_permissions = self.max_permissions.unwrap_or(usize::MAX);
        rules.most_roles = self.max_roles_per_user.unwrap_or(usize::MAX);
        rules
    }

    /// Whether an assignment that a role could grant may be a direct grant all the same.
    pub(super) fn allows_direct_grants(&self) -> bool {
        let is_traded = self.max_roles.is_some() || self.min_users > 1 || self.objective == Objective::Size;
        self.max_direct.map_or(is_traded, |most| most > 0)
    }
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
    /// `min_permissions` is above `max_permissions`, or a cap is 0.
    NoRoleAllowed,
    /// A role to keep, or the birthright role, breaks a rule.
    #[non_exhaustive]
    GivenRoleBreaksRule {
        /// Its place among the roles to keep; `None` for the birthright role.
        kept: Option<usize>,
        /// The rule.
        breach: Breach,
    },
    /// Too few users were found who have room for a role to keep within `max_roles_per_user`.
    #[non_exhaustive]
    NoRoomForKept {
        /// Its place among the roles to keep.
        kept: usize,
    },
    /// A user's permissions were not shared out among `max_roles_per_user` roles that obey the rules.
    #[non_exhaustive]
    NoRoomForUser {
        /// The user.
        user: User,
        /// Whether there is no way, rather than none found.
        is_proven: bool,
    },
    /// Users who hold fewer than `min_permissions`, with any rare permissions, make more direct grants than `max_direct`.
    #[non_exhaustive]
    SmallUsers {
        /// One of them.
        user: User,
        /// The number of direct grants.
        direct_grants: usize,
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
            Self::NoRoleAllowed => write!(out, "the caps allow no role"),
            Self::GivenRoleBreaksRule { kept: Some(kept), .. } => {
                write!(out, "role {kept} to keep breaks a rule")
            }
            Self::GivenRoleBreaksRule { kept: None, .. } => write!(out, "the birthright role breaks a rule"),
            Self::NoRoomForKept { kept } => write!(out, "too few users have room for role {kept} to keep"),
            Self::NoRoomForUser { user, .. } => write!(out, "user {} would need too many roles", user.0),
            Self::SmallUsers { user, direct_grants } => write!(
                out,
                "users with too few permissions, such as {}, pass the limit on direct grants with {direct_grants}",
                user.0
            ),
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
