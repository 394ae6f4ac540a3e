//! What roles may and must grant, from the users' side or from the permissions'.
//!
//! Users and permissions are symmetric, so each technique is written for users alone, and reaches the
//! permissions by running on the transposed scope and roles.

use crate::index::{Permission, User};
use crate::lists::Lists;
use crate::matrix::Matrix;
use crate::problem::Problem;
use crate::solution::Role;

#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub(crate) allowed: &'a Matrix,
    /// A part of `allowed`, with as many users and permissions.
    pub(crate) required: &'a Matrix,
}

impl<'a> Scope<'a> {
    pub(crate) fn whole(matrix: &'a Matrix) -> Self {
        Self { allowed: matrix, required: matrix }
    }

    pub(crate) fn problem(self) -> Problem {
        Problem::new(self.allowed.clone(), self.required.rows().clone())
    }

    pub(super) fn is_whole(self) -> bool {
        self.required.assignment_count() == self.allowed.assignment_count()
    }

    /// Calls `work` with the two sides swapped.
    pub(super) fn with_transposed<R>(self, work: impl FnOnce(Scope) -> R) -> R {
        let allowed = self.allowed.transposed();
        let required = (!self.is_whole()).then(|| self.required.transposed());
        work(Scope { allowed: &allowed, required: required.as_ref().unwrap_or(&allowed) })
    }

    /// The required assignments that no role grants.
    pub(crate) fn left_by(self, roles: &[Role]) -> Matrix {
        self.select(roles, false)
    }

    /// The required assignments that some role grants.
    pub(crate) fn granted_by(self, roles: &[Role]) -> Matrix {
        self.select(roles, true)
    }

    fn select(self, roles: &[Role], is_granted: bool) -> Matrix {
        let held = memberships(roles, self.required.user_count());
        let mut granted_to = vec![None; self.required.permission_count()];
        let mut rows = Lists::default();
        for user in self.required.users() {
            let granted = held[user.index()].iter().flat_map(|&role| &roles[role as usize].permissions);
            granted.for_each(|permission| granted_to[permission.index()] = Some(user));
            let row = self.required.permissions_of(user).iter().copied();
            rows.push(row.filter(|permission| (granted_to[permission.index()] == Some(user)) == is_granted));
        }
        Matrix::from_rows(rows, self.required.permission_count())
    }

    /// The required assignments whose permission at least so many users hold.
    pub(crate) fn held_by(self, fewest: usize) -> Matrix {
        let is_common = |permission: &Permission| self.allowed.users_of(*permission).len() >= fewest;
        let rows = self.required.rows().iter().map(|row| row.iter().copied().filter(is_common));
        Matrix::from_rows(rows.collect(), self.required.permission_count())
    }

    /// The users who may have all of the permissions; nobody if there are none.
    pub(super) fn holders(self, permissions: &[Permission]) -> Vec<User> {
        intersection(permissions.iter().map(|&permission| self.allowed.users_of(permission)))
    }

    /// The permissions that all of the users may have; none if there is no user.
    pub(super) fn shared(self, users: &[User]) -> Vec<Permission> {
        intersection(users.iter().map(|&user| self.allowed.permissions_of(user)))
    }
}

/// What sorted lists have in common.
fn intersection<'a, T: Copy + Ord + 'a>(lists: impl Iterator<Item = &'a [T]> + Clone) -> Vec<T> {
    let mut common = lists.clone().min_by_key(|list| list.len()).unwrap_or_default().to_vec();
    lists.for_each(|list| common.retain(|item| list.binary_search(item).is_ok()));
    common
}

/// Swaps each role's users and permissions.
pub(super) fn transpose(roles: &mut [Role]) {
    for role in roles {
        let Role { users, permissions } = std::mem::take(role);
        role.users = permissions.into_iter().map(|permission| User(permission.0)).collect();
        role.permissions = users.into_iter().map(|user| Permission(user.0)).collect();
    }
}

/// The roles of each user, in rising order.
pub(super) fn memberships(roles: &[Role], users: usize) -> Lists<u32> {
    let links =
        roles.iter().zip(0..).flat_map(|(role, at)| role.users.iter().map(move |user| (user.index(), at)));
    Lists::grouped(users, links)
}

/// The user-role and role-permission links together.
pub(super) fn link_count(roles: &[Role]) -> usize {
    roles.iter().map(|role| role.users.len() + role.permissions.len()).sum()
}
