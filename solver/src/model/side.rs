//! Users and permissions as the two sides of one thing, for techniques that work on both at once.
//!
//! A line is a user or a permission, by its number on its side.

use std::ops::{Index, IndexMut};

use super::index::{Assignment, Permission, User};
use super::matrix::Matrix;
use super::problem::Problem;
use super::role::Role;
use crate::base::Random;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Users,
    Permissions,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Users, Self::Permissions];

    #[inline(always)]
    pub(crate) fn other(self) -> Self {
        if self == Self::Users { Self::Permissions } else { Self::Users }
    }

    /// Where a line of this side meets one of the other.
    #[inline(always)]
    pub(crate) fn pair(self, line: u32, across: u32) -> (User, Permission) {
        if self == Self::Users { (User(line), Permission(across)) } else { (User(across), Permission(line)) }
    }

    /// An assignment's line on this side.
    #[inline(always)]
    pub(crate) fn line_of(self, problem: &Problem, assignment: Assignment) -> u32 {
        if self == Self::Users { problem.user(assignment).0 } else { problem.permission(assignment).0 }
    }

    pub(crate) fn line_count(self, matrix: &Matrix) -> usize {
        if self == Self::Users { matrix.user_count() } else { matrix.permission_count() }
    }

    /// One of the lines of the other side that a line meets in the matrix, of which there must be some.
    pub(crate) fn random_crossing(self, matrix: &Matrix, line: u32, random: &mut Random) -> u32 {
        match self {
            Self::Users => random.pick(matrix.permissions_of(User(line))).0,
            Self::Permissions => random.pick(matrix.users_of(Permission(line))).0,
        }
    }

    /// A role's lines on this side.
    pub(crate) fn lines_of(self, role: &Role) -> Vec<u32> {
        match self {
            Self::Users => role.users.iter().map(|user| user.0).collect(),
            Self::Permissions => role.permissions.iter().map(|held| held.0).collect(),
        }
    }

    /// The role of some lines of this side and some of the other.
    pub(crate) fn role(self, lines: Vec<u32>, across: Vec<u32>) -> Role {
        let (users, permissions) = if self == Self::Users { (lines, across) } else { (across, lines) };
        Role {
            users: users.into_iter().map(User).collect(),
            permissions: permissions.into_iter().map(Permission).collect(),
        }
    }
}

/// A value for each side.
#[derive(Clone, Debug, Default)]
pub(crate) struct BySide<T>([T; 2]);

impl<T> BySide<T> {
    pub(crate) fn from_fn(value: impl FnMut(Side) -> T) -> Self {
        Self(Side::BOTH.map(value))
    }

    pub(crate) fn in_parallel(value: impl Fn(Side) -> T + Sync) -> Self
    where
        T: Send,
    {
        Self(rayon::join(|| value(Side::Users), || value(Side::Permissions)).into())
    }
}

impl<T> Index<Side> for BySide<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, side: Side) -> &T {
        &self.0[side as usize]
    }
}

impl<T> IndexMut<Side> for BySide<T> {
    #[inline(always)]
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self.0[side as usize]
    }
}

/// A role for each line of a side that has any assignment.
pub(crate) fn line_roles(matrix: &Matrix, side: Side) -> Vec<Role> {
    let role = |line: u32| match side {
        Side::Users => {
            Role { users: vec![User(line)], permissions: matrix.permissions_of(User(line)).to_vec() }
        }
        Side::Permissions => {
            Role { users: matrix.users_of(Permission(line)).to_vec(), permissions: vec![Permission(line)] }
        }
    };
    (0..side.line_count(matrix) as u32).map(role).filter(|role| role.cells().next().is_some()).collect()
}
