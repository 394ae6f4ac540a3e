//! Counts the roles that grant each permission of one user, to tell which of them are spare.

use crate::model::{Permission, Problem, User};

/// The count of a required permission that no role grants.
const UNGRANTED: u32 = 1;

pub(super) struct GrantCounter<'a> {
    problem: &'a Problem,
    /// 0 for what the user may not have. Otherwise [`UNGRANTED`] plus the number of roles that grant it, and
    /// one more if it is not required.
    counts: Vec<u32>,
}

impl<'a> GrantCounter<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self { problem, counts: vec![0; problem.allowed().permission_count()] }
    }

    /// Starts a user without roles. Any other must have been closed.
    #[inline]
    pub(super) fn open(&mut self, user: User) {
        if !self.problem.is_whole() {
            self.set(self.problem.allowed().permissions_of(user), UNGRANTED + 1);
        }
        self.set(self.problem.required_of(user), UNGRANTED);
    }

    #[inline]
    pub(super) fn close(&mut self, user: User) {
        self.set(self.problem.allowed().permissions_of(user), 0);
    }

    #[inline]
    fn set(&mut self, permissions: &[Permission], count: u32) {
        let counts = &mut self.counts[..];
        permissions.iter().for_each(|permission| counts[permission.index()] = count);
    }

    #[inline]
    pub(super) fn allows(&self, permission: Permission) -> bool {
        self.counts[permission.index()] != 0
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
        let is_spare = role.iter().all(|permission| counts[permission.index()] > UNGRANTED + 1);
        if is_spare {
            role.iter().for_each(|permission| counts[permission.index()] -= 1);
        }
        is_spare
    }
}
