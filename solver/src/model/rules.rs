//! The rules that every role, and every user's set of roles, must obey.
//!
//! All but one name some links of which not all may stand: a user's roles, a role's permissions, or those of a
//! conflict. So a search that has broken one mends it in one way, by dropping the link that is worth least.

use super::index::{Permission, User};
use super::role::{Role, memberships};

#[derive(Clone)]
pub(crate) struct Rules {
    pub(crate) fewest_permissions: usize,
    pub(crate) most_permissions: usize,
    /// The most roles of a user.
    pub(crate) most_roles: usize,
    /// How many of those each user has already. It may be empty.
    pub(crate) taken: Vec<u32>,
    /// Sets of which no role has all, each in rising order.
    conflicts: Vec<Vec<Permission>>,
    /// The conflicts of each permission. It is empty if there are none.
    conflicts_of: Vec<Vec<u32>>,
}

/// The rule that a role breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breach {
    /// It has more than [`max_permissions`](crate::Constraints::max_permissions).
    TooManyPermissions,
    /// It has fewer than [`min_permissions`](crate::Constraints::min_permissions).
    TooFewPermissions,
    /// It has all of the set at this place in [`conflicts`](crate::Constraints::conflicts).
    Conflict(usize),
}

pub(crate) static NO_RULES: Rules = Rules {
    fewest_permissions: 1,
    most_permissions: usize::MAX,
    most_roles: usize::MAX,
    taken: Vec::new(),
    conflicts: Vec::new(),
    conflicts_of: Vec::new(),
};

impl Rules {
    /// Adds conflicts among so many permissions. A set with fewer than two, or with one beyond those, binds nothing.
    pub(crate) fn with_conflicts(mut self, conflicts: &[Vec<Permission>], permissions: usize) -> Self {
        for (number, set) in (0..).zip(conflicts) {
            let set = Role { users: Vec::new(), permissions: set.clone() }.sorted().permissions;
            if set.len() > 1 && set.iter().all(|held| held.index() < permissions) {
                self.conflicts_of.resize(permissions, Vec::new());
                set.iter().for_each(|held| self.conflicts_of[held.index()].push(number));
            }
            self.conflicts.push(set);
        }
        self
    }

    /// Whether there is any rule.
    #[inline(always)]
    pub(crate) fn bind(&self) -> bool {
        self.limit_users() || self.limit_permissions() || self.fewest_permissions > 1
    }

    /// Whether a user can have too many roles.
    #[inline(always)]
    pub(crate) fn limit_users(&self) -> bool {
        self.most_roles < usize::MAX
    }

    /// Whether one more permission can break a rule.
    #[inline(always)]
    pub(crate) fn limit_permissions(&self) -> bool {
        self.most_permissions < usize::MAX || self.has_conflicts()
    }

    #[inline(always)]
    pub(crate) fn has_conflicts(&self) -> bool {
        !self.conflicts_of.is_empty()
    }

    /// The most roles that a user can still be given.
    #[inline]
    pub(crate) fn room(&self, user: User) -> usize {
        self.most_roles - self.taken.get(user.index()).map_or(0, |&taken| taken as usize)
    }

    /// The conflicts that a permission completes, with their places, in a role that `has` some others.
    pub(crate) fn completed_by(
        &self,
        permission: Permission,
        has: impl Fn(Permission) -> bool,
    ) -> impl Iterator<Item = (usize, &[Permission])> {
        let numbers = self.conflicts_of.get(permission.index()).into_iter().flatten();
        let sets = numbers.map(|&number| (number as usize, &self.conflicts[number as usize][..]));
        sets.filter(move |(_, set)| set.iter().all(|&other| other == permission || has(other)))
    }

    /// What is wrong with a role of these permissions, which are in rising order.
    pub(crate) fn breach(&self, permissions: &[Permission]) -> Option<Breach> {
        if permissions.len() > self.most_permissions {
            return Some(Breach::TooManyPermissions);
        } else if permissions.len() < self.fewest_permissions {
            return Some(Breach::TooFewPermissions);
        }
        let has = |other| permissions.binary_search(&other).is_ok();
        let mut completed = permissions.iter().flat_map(|&held| self.completed_by(held, has));
        completed.next().map(|(place, _)| Breach::Conflict(place))
    }

    /// Whether roles among so many users obey every rule.
    pub(crate) fn allow(&self, roles: &[Role], users: usize) -> bool {
        let has_room = |(own, user): (&[u32], u32)| own.len() <= self.room(User(user));
        roles.iter().all(|role| self.breach(&role.permissions).is_none())
            && (!self.limit_users() || memberships(roles, users).iter().zip(0..).all(has_room))
    }

    /// Adds to a role's permissions, which stay in rising order, each candidate in turn that completes no conflict,
    /// until it has so many or may have no more.
    pub(crate) fn fill(
        &self,
        role: &mut Vec<Permission>,
        candidates: impl IntoIterator<Item = Permission>,
        size: usize,
    ) {
        for candidate in candidates {
            if role.len() >= size.min(self.most_permissions) {
                return;
            }
            if let Err(place) = role.binary_search(&candidate)
                && self.completed_by(candidate, |other| role.binary_search(&other).is_ok()).next().is_none()
            {
                role.insert(place, candidate);
            }
        }
    }
}
