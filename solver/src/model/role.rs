//! Roles, spelled out as users and permissions, and what they grant of a problem.

use super::index::{Assignment, Permission, User};
use super::matrix::Matrix;
use super::problem::Problem;
use crate::base::Lists;

/// A biclique: each of its users holds each of its permissions.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Role {
    /// The members, in rising order.
    pub users: Vec<User>,
    /// What the members get, in rising order.
    pub permissions: Vec<Permission>,
}

impl Role {
    /// The maximal biclique of all who hold these permissions.
    pub(crate) fn of_holders(matrix: &Matrix, permissions: &[Permission]) -> Self {
        let users = matrix.holders_of(permissions);
        Self { permissions: matrix.shared_by(&users), users }
    }

    /// The maximal biclique of all that these users share.
    pub(crate) fn of_shared(matrix: &Matrix, users: &[User]) -> Self {
        let permissions = matrix.shared_by(users);
        Self { users: matrix.holders_of(&permissions), permissions }
    }

    /// The pairs that it grants.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (User, Permission)> {
        self.users.iter().flat_map(|&user| self.permissions.iter().map(move |&held| (user, held)))
    }

    /// The required assignments that it grants.
    pub(crate) fn assignments(&self, problem: &Problem) -> impl Iterator<Item = Assignment> {
        self.cells().filter_map(|(user, permission)| problem.find(user, permission))
    }

    /// A caller's role, with both lists in rising order and without repeats.
    pub(crate) fn sorted(&self) -> Self {
        Self { users: sorted(&self.users), permissions: sorted(&self.permissions) }
    }
}

fn sorted<T: Copy + Ord>(items: &[T]) -> Vec<T> {
    let mut items = items.to_vec();
    items.sort_unstable();
    items.dedup();
    items
}

/// The required assignments that no role grants.
pub(crate) fn left_by(problem: &Problem, roles: &[Role]) -> Matrix {
    required_where_granted_is(false, problem, roles)
}

/// The required assignments that some role grants.
pub(crate) fn granted_by(problem: &Problem, roles: &[Role]) -> Matrix {
    required_where_granted_is(true, problem, roles)
}

fn required_where_granted_is(is_granted: bool, problem: &Problem, roles: &[Role]) -> Matrix {
    let allowed = problem.allowed();
    let held = memberships(roles, allowed.user_count());
    let mut granted_to = vec![None; allowed.permission_count()];
    let mut rows = Lists::default();
    for user in allowed.users() {
        let granted = held[user.index()].iter().flat_map(|&role| &roles[role as usize].permissions);
        granted.for_each(|permission| granted_to[permission.index()] = Some(user));
        let row = problem.required_of(user).iter().copied();
        rows.push(row.filter(|permission| (granted_to[permission.index()] == Some(user)) == is_granted));
    }
    Matrix::from_rows(rows, allowed.permission_count())
}

/// Swaps each role's users and permissions.
pub(crate) fn transpose(roles: &mut [Role]) {
    for role in roles {
        let Role { users, permissions } = std::mem::take(role);
        role.users = permissions.into_iter().map(|permission| User(permission.0)).collect();
        role.permissions = users.into_iter().map(|user| Permission(user.0)).collect();
    }
}

/// The roles of each user, in rising order.
pub(crate) fn memberships(roles: &[Role], users: usize) -> Lists<u32> {
    let links =
        roles.iter().zip(0..).flat_map(|(role, at)| role.users.iter().map(move |user| (user.index(), at)));
    Lists::grouped(users, links)
}

/// The user-role and role-permission links together.
pub(crate) fn link_count(roles: &[Role]) -> usize {
    roles.iter().map(|role| role.users.len() + role.permissions.len()).sum()
}
