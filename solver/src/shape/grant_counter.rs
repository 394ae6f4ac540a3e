//! Counts the roles that grant each permission of one user, to tell which of them are spare.

use super::turned::Row;
use crate::model::Permission;

pub(super) struct GrantCounter {
    /// For what the user is allowed, the number of roles that grant it, and one more if it is not required.
    counts: Vec<u32>,
}

impl GrantCounter {
    pub(super) fn new(permissions: usize) -> Self {
        Self { counts: vec![0; permissions] }
    }

    /// Starts a user without roles.
    #[inline]
    pub(super) fn open(&mut self, row: &Row) {
        if row.required.is_some() {
            self.set(&row.allowed, 1);
        }
        self.set(row.required.as_ref().unwrap_or(&row.allowed), 0);
    }

    #[inline]
    fn set(&mut self, permissions: &[Permission], count: u32) {
        let counts = &mut self.counts[..];
        permissions.iter().for_each(|permission| counts[permission.index()] = count);
    }

    /// Gives the user a role that fits.
    #[inline]
    pub(super) fn give(&mut self, role: &[Permission]) {
        let counts = &mut self.counts[..];
        role.iter().for_each(|permission| counts[permission.index()] += 1);
    }

    /// Takes back a role that was given, if nothing required would be lost. Returns whether it did.
    #[inline]
    pub(super) fn take_if_spare(&mut self, role: &[Permission]) -> bool {
        let counts = &mut self.counts[..];
        let is_spare = role.iter().all(|permission| counts[permission.index()] > 1);
        if is_spare {
            role.iter().for_each(|permission| counts[permission.index()] -= 1);
        }
        is_spare
    }
}
