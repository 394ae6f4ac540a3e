//! The sparse access matrix. Every row and every column is a sorted list without repeats.

use std::fmt;
use std::sync::Arc;

use super::index::{Permission, User};
use crate::base::{Lists, keep_common};

/// Who holds which permission. Its clones share their memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: Arc<Lists<Permission>>,
    columns: Arc<Lists<User>>,
}

/// The error for a matrix past [`Matrix::LIMIT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooLarge;

impl fmt::Display for TooLarge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "more than {} users, permissions or assignments", Matrix::LIMIT)
    }
}

impl std::error::Error for TooLarge {}

impl Matrix {
    /// The most users, permissions or assignments that a matrix can have.
    pub const LIMIT: usize = 1 << 30;

    /// Builds the matrix of the given assignments, which may come in any order and may repeat.
    ///
    /// Memory grows with the largest index, so number the users and the permissions from 0.
    pub fn from_pairs(pairs: &[(User, Permission)]) -> Result<Self, TooLarge> {
        let runs = pairs.chunk_by(|left, right| left.0 == right.0);
        Self::gather(runs.map(|run| (run[0].0, run.iter().map(|pair| pair.1))))
    }

    /// As [`Self::from_pairs`], for assignments that come as a user with some permissions. A user may come again.
    ///
    /// ```
    /// use rolemin_solver::{Matrix, Permission, User};
    ///
    /// let (read, write) = (Permission(0), Permission(1));
    /// let runs = [(User(0), &[write, read][..]), (User(1), &[read]), (User(0), &[write]), (User(2), &[])];
    /// let pairs = [(User(0), read), (User(0), write), (User(1), read)];
    /// assert_eq!(Matrix::from_runs(runs.into_iter())?, Matrix::from_pairs(&pairs)?);
    /// # Ok::<(), rolemin_solver::TooLarge>(())
    /// ```
    pub fn from_runs<'a>(
        runs: impl Iterator<Item = (User, &'a [Permission])> + Clone,
    ) -> Result<Self, TooLarge> {
        Self::gather(runs.filter(|run| !run.1.is_empty()).map(|(user, run)| (user, run.iter().copied())))
    }

    fn gather(
        runs: impl Iterator<Item = (User, impl ExactSizeIterator<Item = Permission>)> + Clone,
    ) -> Result<Self, TooLarge> {
        let (mut users, mut permissions, mut pairs) = (0, 0, 0usize);
        runs.clone().for_each(|(user, run)| {
            users = users.max(user.index() + 1);
            pairs = pairs.saturating_add(run.len());
            permissions = permissions.max(run.map(|held| held.0).fold(0, u32::max) as usize + 1);
        });
        if users.max(permissions).max(pairs) > Self::LIMIT {
            return Err(TooLarge);
        }
        let rows = Lists::grouped_runs(users, runs.map(|(user, run)| (user.index(), run)));
        Ok(Self::from_rows(rows.into_sets(), permissions))
    }

    pub(crate) fn from_rows(rows: Lists<Permission>, permissions: usize) -> Self {
        let columns = rows.inverted(permissions, Permission::index, |user, _| User(user as u32));
        Self { rows: rows.into(), columns: columns.into() }
    }

    pub(super) fn from_columns(columns: Lists<User>, users: usize) -> Self {
        let rows = columns.inverted(users, User::index, |permission, _| Permission(permission as u32));
        Self { rows: rows.into(), columns: columns.into() }
    }

    pub(crate) fn rows(&self) -> &Arc<Lists<Permission>> {
        &self.rows
    }

    pub(super) fn columns(&self) -> &Lists<User> {
        &self.columns
    }

    pub(crate) fn transposed(&self) -> Self {
        let (rows, columns) = rayon::join(
            || self.columns.map(|user| Permission(user.0)),
            || self.rows.map(|held| User(held.0)),
        );
        Self { rows: rows.into(), columns: columns.into() }
    }

    /// Whether viewing each user's permissions as bit rows costs more than the same for each permission's users.
    pub(crate) fn is_cheaper_transposed(&self) -> bool {
        let (rows, columns) = (sum_of_squared_lengths(&self.rows), sum_of_squared_lengths(&self.columns));
        // A view has a row for each holder of each permission. Wide rows cost more, but in vectors.
        let width = |squares: f64| 1.0 + squares / self.assignment_count().max(1) as f64 / 512.0;
        rows * width(columns) < columns * width(rows)
    }

    /// The users who hold all of the permissions; nobody if there are none.
    pub(crate) fn holders_of(&self, permissions: &[Permission]) -> Vec<User> {
        intersection(permissions.iter().map(|&permission| self.users_of(permission)))
    }

    /// The permissions that all of the users hold; none if there is no user.
    pub(crate) fn shared_by(&self, users: &[User]) -> Vec<Permission> {
        intersection(users.iter().map(|&user| self.permissions_of(user)))
    }

    /// About the memory that the matrix takes.
    pub(crate) fn bytes(&self) -> usize {
        self.rows.bytes() + self.columns.bytes()
    }

    /// One more than the largest user index.
    pub fn user_count(&self) -> usize {
        self.rows.len()
    }

    /// One more than the largest permission index.
    pub fn permission_count(&self) -> usize {
        self.columns.len()
    }

    /// The number of distinct assignments.
    pub fn assignment_count(&self) -> usize {
        self.rows.items().len()
    }

    /// The users, in rising order.
    pub fn users(&self) -> impl ExactSizeIterator<Item = User> + Clone + use<> {
        (0..self.user_count() as u32).map(User)
    }

    /// The permissions, in rising order.
    pub fn permissions(&self) -> impl ExactSizeIterator<Item = Permission> + Clone + use<> {
        (0..self.permission_count() as u32).map(Permission)
    }

    /// The assignments, by user and then by permission.
    pub fn pairs(&self) -> impl Iterator<Item = (User, Permission)> + Clone {
        self.rows.entries().map(|(user, permission)| (User(user as u32), permission))
    }

    /// The permissions of a user, in rising order. Panics if the user is not in the matrix.
    #[inline(always)]
    pub fn permissions_of(&self, user: User) -> &[Permission] {
        &self.rows[user.index()]
    }

    /// The users of a permission, in rising order. Panics if the permission is not in the matrix.
    #[inline(always)]
    pub fn users_of(&self, permission: Permission) -> &[User] {
        &self.columns[permission.index()]
    }

    /// Whether the user holds the permission.
    pub fn holds(&self, user: User, permission: Permission) -> bool {
        user.index() < self.user_count() && self.permissions_of(user).binary_search(&permission).is_ok()
    }
}

fn sum_of_squared_lengths<T: Copy + Default + Send>(lines: &Lists<T>) -> f64 {
    lines.iter().map(|line| (line.len() as f64).powi(2)).sum()
}

/// What sorted lists have in common.
fn intersection<'a, T: Copy + Ord + 'a>(lists: impl Iterator<Item = &'a [T]> + Clone) -> Vec<T> {
    let mut common = lists.clone().min_by_key(|list| list.len()).unwrap_or_default().to_vec();
    lists.for_each(|list| keep_common(&mut common, list));
    common
}
