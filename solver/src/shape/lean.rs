//! Lean roles: as few user-role and role-permission links as a few linear sweeps can reach.
//!
//! Sweeps alternate between the users' side and the permissions'. None loses a required assignment or adds a
//! role. Trimming one side only lowers how often things are granted, so it cannot make a link of the other
//! side spare: after a trim of each, no link is.

use super::assign::{reassign, trim};
use super::nest::nest;
use super::scope::{Scope, link_count, transpose};
use crate::control::Control;
use crate::solution::Role;

/// Sweeps go on, while they save anything, until they have passed over so many assignments.
const FREE_STEPS: usize = 1 << 20;
/// Past that, a sweep must save one link in so many to earn the next: links against time.
const WORTHWHILE: usize = 50;

/// Cuts links, and drops roles that turn out to be needless. Once the control stops, it only trims.
pub(crate) fn lean(scope: Scope, roles: &mut Vec<Role>, control: &Control) {
    scope.with_transposed(|transposed| {
        let mut sides = Sides { scopes: [scope, transposed], side: 0, roles };
        let (mut links, mut sweeps, mut idle) = (link_count(sides.roles), 0, 0);
        while idle < 2 && !control.is_stopped() {
            sides.turn();
            let mut fits = reassign(sides.scope(), sides.roles);
            let permissions = sides.scope().allowed.permission_count();
            nest(sides.roles, &mut fits, permissions);
            let before = std::mem::replace(&mut links, link_count(sides.roles));
            sweeps += 1;
            let is_free = sweeps * scope.allowed.assignment_count() <= FREE_STEPS;
            let is_worthwhile = before - links > if is_free { 0 } else { links / WORTHWHILE };
            idle = if is_worthwhile { 0 } else { idle + 1 };
        }
        sides.trim_both();
    });
}

/// Removes spare links and nothing else, the role-permission links first.
pub(super) fn trim_both(scope: Scope, roles: &mut Vec<Role>) {
    scope.with_transposed(|transposed| Sides { scopes: [scope, transposed], side: 0, roles }.trim_both());
}

/// Roles that are turned to one side or the other.
struct Sides<'a> {
    scopes: [Scope<'a>; 2],
    side: usize,
    roles: &'a mut Vec<Role>,
}

impl<'a> Sides<'a> {
    fn scope(&self) -> Scope<'a> {
        self.scopes[self.side]
    }

    fn turn(&mut self) {
        self.roles.retain(|role| !role.users.is_empty() && !role.permissions.is_empty());
        transpose(self.roles);
        self.side ^= 1;
    }

    /// Leaves the roles the right way round.
    fn trim_both(mut self) {
        if self.side == 0 {
            self.turn();
        }
        trim(self.scope(), self.roles);
        self.turn();
        trim(self.scope(), self.roles);
        self.roles.retain(|role| !role.users.is_empty());
    }
}
