//! What a search that may leave direct grants is after.

#[derive(Clone, Copy)]
pub(crate) enum Goal {
    FewestDirect {
        most_roles: usize,
    },
    FewestRoles {
        most_direct: usize,
    },
    /// The fewest roles and direct grants together.
    Balanced,
}

impl Goal {
    /// Lower is better. The first number is how far the limit is passed.
    pub(crate) fn rank(self, roles: usize, direct: usize) -> (usize, usize, usize) {
        match self {
            Self::FewestDirect { most_roles } => (roles.saturating_sub(most_roles), direct, roles),
            Self::FewestRoles { most_direct } => (direct.saturating_sub(most_direct), roles, direct),
            Self::Balanced => (0, roles + direct, roles),
        }
    }

    /// Whether a further role that replaces several direct grants would be a gain.
    pub(crate) fn wants_role(self, roles: usize, direct: usize) -> bool {
        match self {
            Self::FewestDirect { most_roles } => roles < most_roles,
            Self::FewestRoles { most_direct } => direct > most_direct,
            Self::Balanced => true,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct RoleLimits {
    pub(crate) goal: Goal,
    /// The fewest users that must need a role.
    pub(crate) fewest_users: usize,
}
