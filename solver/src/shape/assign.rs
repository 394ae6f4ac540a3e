//! Giving each user few roles, with the roles' permissions fixed.
//!
//! That is a small set cover for each user, and users are independent. Afterwards no user has a spare role:
//! each grants the user something required that none of their others does.

use std::ops::Range;

use rayon::prelude::*;

use super::fitting::RoleIndex;
use super::scope::{Scope, memberships};
use crate::index::{Permission, User};
use crate::lists::Lists;
use crate::solution::Role;

/// The steps, for each permission of a user, that go to finding other roles that fit. This keeps a sweep
/// linear where roles nest deeply, at the price of a few links there.
const STEPS_PER_ASSIGNMENT: usize = 32;
/// Further steps that the users of a sweep share, so that small inputs miss nothing.
const SHARED_STEPS: usize = 1 << 22;
/// The fewest assignments that are worth another thread's scratch space.
const ASSIGNMENTS_PER_TASK: usize = 10_000;

/// A role that fits a user.
#[derive(Clone, Copy, Default)]
pub(super) struct Fit {
    pub(super) role: u32,
    pub(super) is_member: bool,
}

/// Takes from each user the roles that are spare.
pub(super) fn trim(scope: Scope, roles: &mut [Role]) {
    sweep(scope, roles, None);
}

/// As [`trim`], but also trades a user's roles for fewer that fit. Returns the roles found to fit each user,
/// in rising order.
pub(super) fn reassign(scope: Scope, roles: &mut [Role]) -> Vec<Vec<Fit>> {
    sweep(scope, roles, Some(&RoleIndex::new(scope.allowed, roles)))
}

fn sweep(scope: Scope, roles: &mut [Role], index: Option<&RoleIndex>) -> Vec<Vec<Fit>> {
    let users = scope.allowed.user_count();
    let own = memberships(roles, users);
    let tasks =
        (scope.allowed.assignment_count() / ASSIGNMENTS_PER_TASK).clamp(1, 4 * rayon::current_num_threads());
    let share = |task: usize| -> Range<usize> { users * task / tasks..users * (task + 1) / tasks };
    let permissions: Lists<_> = roles.iter().map(|role| role.permissions.iter().copied()).collect();
    let (own, permissions) = (&own, &permissions);
    let fits: Vec<_> = (0..tasks)
        .into_par_iter()
        .flat_map_iter(|task| {
            let mut chooser = Chooser { tally: Tally::new(scope), permissions, index };
            share(task).map(move |user| chooser.choose(User(user as u32), &own[user]))
        })
        .collect();
    roles.iter_mut().for_each(|role| role.users.clear());
    for (fits, user) in fits.iter().zip(0..) {
        fits.iter()
            .filter(|fit| fit.is_member)
            .for_each(|fit| roles[fit.role as usize].users.push(User(user)));
    }
    fits
}

struct Chooser<'a> {
    tally: Tally<'a>,
    /// The permissions of each role.
    permissions: &'a Lists<Permission>,
    index: Option<&'a RoleIndex>,
}

impl Chooser<'_> {
    fn choose(&mut self, user: User, own: &[u32]) -> Vec<Fit> {
        let mut fits: Vec<_> = own.iter().map(|&role| Fit { role, is_member: true }).collect();
        self.tally.open(user);
        let kept = self.prune(&mut fits);
        let others = self.index.map_or(Vec::new(), |index| self.others(index, user, own));
        if !others.is_empty() {
            fits.extend(others.into_iter().map(|role| Fit { role, is_member: false }));
            if kept > 1 {
                let mut rival = fits.clone();
                if self.prune(&mut rival) < kept {
                    fits = rival;
                }
            }
        }
        self.tally.close(user);
        fits.sort_unstable_by_key(|fit| fit.role);
        fits
    }

    /// The roles that fit a user who does not have them, as far as the user's share of steps reaches.
    fn others(&self, index: &RoleIndex, user: User, own: &[u32]) -> Vec<u32> {
        let allowed = self.tally.scope.allowed;
        let held = allowed.permissions_of(user);
        let mut steps = STEPS_PER_ASSIGNMENT * held.len() + SHARED_STEPS / allowed.user_count();
        let mut others = Vec::new();
        for role in index.candidates(held, |permission| self.tally.allows(permission)) {
            if own.binary_search(&role).is_err() {
                let permissions = &self.permissions[role as usize];
                let lacking = permissions.iter().position(|&permission| !self.tally.allows(permission));
                others.extend(lacking.is_none().then_some(role));
                let Some(left) = steps.checked_sub(lacking.unwrap_or(permissions.len())) else { break };
                steps = left;
            }
        }
        others
    }

    /// Gives the user all of the roles, and takes back the spare ones, smallest first. Returns how many stay.
    fn prune(&mut self, fits: &mut [Fit]) -> usize {
        let of = |fit: &Fit| &self.permissions[fit.role as usize];
        self.tally.restart();
        fits.sort_unstable_by_key(|fit| (of(fit).len(), fit.role));
        fits.iter().for_each(|fit| self.tally.give(of(fit)));
        fits.iter_mut().for_each(|fit| fit.is_member = !self.tally.take_if_spare(of(fit)));
        fits.iter().filter(|fit| fit.is_member).count()
    }
}

/// Counts the roles that grant each permission of one user.
pub(super) struct Tally<'a> {
    scope: Scope<'a>,
    user: User,
    /// 0 for what the user may not have. Otherwise [`Self::UNGRANTED`] plus the number of roles that grant it,
    /// and one more if it is not required.
    counts: Vec<u32>,
    is_fresh: bool,
}

impl<'a> Tally<'a> {
    const UNGRANTED: u32 = 1;

    pub(super) fn new(scope: Scope<'a>) -> Self {
        Self { scope, user: User(0), counts: vec![0; scope.allowed.permission_count()], is_fresh: false }
    }

    /// Turns to a user, who starts without roles. The one before must have been closed.
    pub(super) fn open(&mut self, user: User) {
        (self.user, self.is_fresh) = (user, false);
        self.restart();
    }

    pub(super) fn close(&mut self, user: User) {
        self.set(self.scope.allowed.permissions_of(user), 0);
    }

    /// Takes all roles from the user.
    fn restart(&mut self) {
        if !std::mem::replace(&mut self.is_fresh, true) {
            if !self.scope.is_whole() {
                self.set(self.scope.allowed.permissions_of(self.user), Self::UNGRANTED + 1);
            }
            self.set(self.scope.required.permissions_of(self.user), Self::UNGRANTED);
        }
    }

    fn set(&mut self, permissions: &[Permission], count: u32) {
        let counts = &mut self.counts[..];
        permissions.iter().for_each(|permission| counts[permission.index()] = count);
    }

    #[inline]
    fn allows(&self, permission: Permission) -> bool {
        self.counts[permission.index()] != 0
    }

    /// Gives the user a role that fits.
    #[inline]
    pub(super) fn give(&mut self, role: &[Permission]) {
        self.is_fresh = false;
        let counts = &mut self.counts[..];
        role.iter().for_each(|permission| counts[permission.index()] += 1);
    }

    /// Takes back a role that was given, if nothing required would be lost. Returns whether it did.
    #[inline]
    pub(super) fn take_if_spare(&mut self, role: &[Permission]) -> bool {
        let counts = &mut self.counts[..];
        let is_spare = role.iter().all(|permission| counts[permission.index()] > Self::UNGRANTED + 1);
        if is_spare {
            role.iter().for_each(|permission| counts[permission.index()] -= 1);
        }
        is_spare
    }
}
