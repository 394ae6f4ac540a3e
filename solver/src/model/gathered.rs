//! A problem whose permissions are numbered by their first holders.
//!
//! Those of one role then mostly lie side by side in each row, whatever their names, which spares a search of a large
//! problem many cache misses.

use super::index::Permission;
use super::matrix::Matrix;
use super::problem::Problem;
use super::role::Role;
use crate::base::Lists;

pub(crate) struct Gathered {
    pub(crate) problem: Problem,
    /// For each of its permissions, the one that it stands for.
    origins: Vec<Permission>,
}

impl Gathered {
    pub(crate) fn new(parent: &Problem) -> Self {
        let matrix = parent.allowed();
        let mut origins: Vec<_> = matrix.permissions().collect();
        origins.sort_by_cached_key(|&held| matrix.users_of(held).first().copied());
        let columns = origins.iter().map(|&held| matrix.users_of(held).iter().copied());
        let allowed = Matrix::from_columns(columns.collect(), matrix.user_count());
        let required = if parent.is_whole() {
            allowed.rows().clone()
        } else {
            let entries = origins.iter().zip(0..).flat_map(|(&origin, number)| {
                parent.requirers_of(origin).iter().map(move |user| (user.index(), Permission(number)))
            });
            Lists::grouped(matrix.user_count(), entries).into()
        };
        Self { problem: Problem::new(allowed, required), origins }
    }

    /// One of its roles, as a role of the parent.
    pub(crate) fn restore(&self, mut role: Role) -> Role {
        role.permissions.iter_mut().for_each(|held| *held = self.origins[held.index()]);
        role.permissions.sort_unstable();
        role
    }
}
