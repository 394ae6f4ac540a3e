//! Lean roles: as few user-role and role-permission links as a few linear sweeps can reach.
//!
//! Sweeps alternate between the users' side and the permissions'. None loses a required assignment or adds a
//! role. Trimming one side only lowers how often things are granted, so it cannot make a link of the other
//! side spare: after a trim of each, no link is.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use super::assign::{Sweep, reassign, trim};
use super::nest::nest;
use super::scope::{Scope, link_count, transpose};
use crate::control::Control;
use crate::monitor::Monitor;
use crate::solution::Role;

/// Sweeps go on, while they save anything, until they have passed over so many assignments.
const FREE_STEPS: usize = 1 << 17;
/// Past that, and past one for each side, a sweep must save one link in so many to earn the next: links
/// against time.
const WORTHWHILE: usize = 16;
/// How long a stopped search still removes spare links. Only a poor cover of millions of assignments needs more.
const GRACE: Duration = Duration::from_millis(500);

/// Cuts links, and drops roles that turn out to be needless. Once the control stops, it only trims, and
/// for no longer than [`GRACE`].
pub(crate) fn lean(scope: Scope, roles: &mut Vec<Role>, control: &Control) {
    let overdue = Overdue { control, since: OnceLock::new() };
    Sides::with(scope, roles, &Control::new(None, &overdue), |sides| {
        let mut saved_before = 1;
        for sweeps in 1.. {
            if control.is_stopped() {
                return;
            }
            let saved = sides.sweep();

            let is_free = sweeps * scope.allowed.assignment_count() <= FREE_STEPS && saved + saved_before > 0;
            if sweeps > 1 && !is_free && saved <= link_count(sides.roles) / WORTHWHILE {
                return;
            }
            saved_before = saved;
        }
    });
}

/// Removes spare links and nothing else, the role-permission links first.
pub(super) fn trim_both(scope: Scope, roles: &mut Vec<Role>) {
    Sides::with(scope, roles, &Control::new(None, &()), |_| ());
}

/// Asks to stop once a control has been stopped for [`GRACE`].
struct Overdue<'a> {
    control: &'a Control<'a>,
    since: OnceLock<Instant>,
}

impl Monitor for Overdue<'_> {
    fn should_stop(&self) -> bool {
        self.control.is_stopped() && self.since.get_or_init(Instant::now).elapsed() > GRACE
    }
}

/// Roles that are turned to one side or the other. Side 0 is the users'.
struct Sides<'a> {
    scopes: [Scope<'a>; 2],
    /// Whether each side is known to have no spare link.
    is_trim: [bool; 2],
    side: usize,
    roles: &'a mut Vec<Role>,
    control: &'a Control<'a>,
}

impl Sides<'_> {
    /// Calls `work`, and then leaves the roles without spare links, and the right way round.
    fn with(scope: Scope, roles: &mut Vec<Role>, control: &Control, work: impl FnOnce(&mut Sides)) {
        scope.with_transposed(|transposed| {
            let mut sides =
                Sides { scopes: [scope, transposed], is_trim: [false; 2], side: 0, roles, control };
            work(&mut sides);
            for side in [1, 0] {
                if !sides.is_trim[side] {
                    sides.turn_to(side);
                    trim(sides.scopes[side], sides.roles, control);
                }
            }
            sides.turn_to(0);
        });
    }

    fn turn_to(&mut self, side: usize) {
        self.roles.retain(|role| !role.users.is_empty() && !role.permissions.is_empty());
        if std::mem::replace(&mut self.side, side) != side {
            transpose(self.roles);
        }
    }

    /// Works on the other side, and returns the links that this saved.
    fn sweep(&mut self) -> usize {
        let other = self.side;
        self.turn_to(other ^ 1);
        let (scope, before) = (self.scopes[self.side], link_count(self.roles));
        let Sweep { mut fits, has_traded } = reassign(scope, self.roles, self.control);
        let reassigned = link_count(self.roles);
        nest(self.roles, &mut fits, scope.allowed.permission_count(), &mut self.control.unlimited());
        let after = link_count(self.roles);
        self.is_trim[self.side] = after == reassigned;
        self.is_trim[other] &= after == reassigned && !has_traded;
        before - after
    }
}
