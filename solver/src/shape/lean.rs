//! Lean roles: as few user-role and role-permission links as a few linear sweeps can reach.
//!
//! Sweeps alternate between the users' side and the permissions'. None loses a required assignment or adds a
//! role. Trimming one side only lowers how often things are granted, so it cannot make a link of the other
//! side spare: after a trim of each, no link is.

use std::time::Duration;

use super::assign::{Sweep, reassign, trim};
use super::nest::nest;
use super::turned::Turned;
use crate::model::{BySide, Problem, Role, Side, link_count, transpose};
use crate::run::Control;

/// Sweeps go on, while they save anything, until they have passed over so many assignments.
const FREE_STEPS: usize = 1 << 17;
/// Past that, and past one for each side, a sweep must save one link in so many to earn the next: links
/// against time.
const WORTHWHILE: usize = 16;
/// How long a stopped search still removes spare links. Only a poor cover of millions of assignments needs more.
const GRACE: Duration = Duration::from_millis(500);

/// Cuts links, and drops roles that turn out to be needless. Once the control stops, it only trims, and
/// for no longer than [`GRACE`].
pub(crate) fn lean(problem: &Problem, roles: &mut Vec<Role>, control: &Control) {
    TwoSided::with(problem, roles, &control.with_grace(GRACE), |sides| {
        let mut saved_before = 1;
        for sweeps in 1.. {
            if control.is_stopped() {
                return;
            }
            let saved = sides.sweep();
            let is_free =
                sweeps * problem.allowed().assignment_count() <= FREE_STEPS && saved + saved_before > 0;
            if sweeps > 1 && !is_free && saved <= link_count(sides.roles) / WORTHWHILE {
                return;
            }
            saved_before = saved;
        }
    });
}

/// Removes spare links and nothing else, the role-permission links first.
pub(super) fn trim_both(problem: &Problem, roles: &mut Vec<Role>) {
    TwoSided::with(problem, roles, &Control::endless(), |_| ());
}

/// Roles that are turned to one side or the other.
struct TwoSided<'a> {
    turned: Turned<'a>,
    /// Whether each side is known to have no spare link.
    is_trim: BySide<bool>,
    roles: &'a mut Vec<Role>,
    control: &'a Control<'a>,
}

impl TwoSided<'_> {
    /// Calls `work`, and then leaves the roles without spare links, and the right way round.
    fn with(problem: &Problem, roles: &mut Vec<Role>, control: &Control, work: impl FnOnce(&mut TwoSided)) {
        let turned = Turned { problem, side: Side::Users };
        let mut sides = TwoSided { turned, is_trim: BySide::default(), roles, control };
        work(&mut sides);
        for side in [Side::Permissions, Side::Users] {
            if !sides.is_trim[side] {
                sides.turn_to(side);
                trim(sides.turned, sides.roles, control);
            }
        }
        sides.turn_to(Side::Users);
    }

    fn turn_to(&mut self, side: Side) {
        self.roles.retain(|role| !role.users.is_empty() && !role.permissions.is_empty());
        if std::mem::replace(&mut self.turned.side, side) != side {
            transpose(self.roles);
        }
    }

    /// Works on the other side, and returns the links that this saved.
    fn sweep(&mut self) -> usize {
        let other = self.turned.side;
        self.turn_to(other.other());
        let (turned, before) = (self.turned, link_count(self.roles));
        let Sweep { mut fits, has_traded } = reassign(turned, self.roles, self.control);
        let reassigned = link_count(self.roles);
        nest(self.roles, &mut fits, turned.permission_count(), &mut self.control.unlimited());
        let after = link_count(self.roles);
        self.is_trim[turned.side] = after == reassigned;
        self.is_trim[other] &= after == reassigned && !has_traded;
        before - after
    }
}
