//! Giving each user few roles, with the roles' permissions fixed.
//!
//! That is a small set cover for each user, and users are independent. Afterwards no user has a spare role:
//! each grants the user something required that none of their others does.

use rayon::prelude::*;

use super::fitting::RoleIndex;
use super::glance::Glance;
use super::grant_counter::GrantCounter;
use super::turned::{Row, Turned};
use crate::base::Lists;
use crate::model::{Permission, Role, User, memberships};
use crate::run::Control;

/// The steps, for each permission of a user, that go to finding other roles that fit. This keeps a sweep
/// linear where roles nest deeply, at the price of a few links there.
const STEPS_PER_ASSIGNMENT: usize = 32;
/// Further steps that the users of a sweep share, so that small inputs miss nothing.
const SHARED_STEPS: usize = 1 << 22;
/// The fewest assignments that are worth another task.
const ASSIGNMENTS_PER_TASK: usize = 10_000;
/// Some users take far longer than others, so each thread gets several tasks.
const TASKS_PER_THREAD: usize = 64;
/// The roles of so many users are fetched side by side.
const USERS_AHEAD: usize = 16;

/// A role that fits a user.
#[derive(Clone, Copy, Default)]
pub(super) struct FittingRole {
    pub(super) role: u32,
    pub(super) is_member: bool,
}

/// What a sweep over the users leaves.
pub(super) struct Sweep {
    /// The roles that were found to fit each user, in rising order.
    pub(super) fits: Lists<FittingRole>,
    /// Whether a user got a role that they did not have.
    pub(super) has_traded: bool,
}

/// Takes from each user the roles that are spare.
pub(super) fn trim(turned: Turned, roles: &mut [Role], control: &Control) {
    sweep(turned, roles, false, control);
}

/// As [`trim`], but also trades a user's roles for fewer that fit.
pub(super) fn reassign(turned: Turned, roles: &mut [Role], control: &Control) -> Sweep {
    sweep(turned, roles, true, control)
}

/// Once the control stops, the remaining users keep the roles that they have.
fn sweep(turned: Turned, roles: &mut [Role], may_trade: bool, control: &Control) -> Sweep {
    let users = turned.user_count();
    let of_users = || {
        let own = memberships(roles, users);
        (twins_together(&own, roles.len()), own)
    };
    let of_roles = || {
        let permissions: Lists<_> = roles.iter().map(|role| role.permissions.iter().copied()).collect();
        let index = || RoleIndex::new(roles, turned.permission_count(), |held| turned.holder_count(held));
        (permissions, may_trade.then(index))
    };
    let ((order, own), (permissions, index)) = rayon::join(of_users, of_roles);
    let tasks = (turned.problem.allowed().assignment_count() / ASSIGNMENTS_PER_TASK)
        .clamp(1, TASKS_PER_THREAD * rayon::current_num_threads());
    let share = |task: usize| &order[users * task / tasks..users * (task + 1) / tasks];
    let chooser = || Chooser {
        spare_steps: SHARED_STEPS / users.max(1),
        glance: Glance::new(turned.permission_count()),
        counter: GrantCounter::new(turned.permission_count()),
        permissions: &permissions,
        index: index.as_ref(),
        fits: Vec::new(),
        rival: Vec::new(),
    };
    let row = |user: usize| turned.row(User(user as u32));
    let task = |chooser: &mut Chooser, task: usize| {
        let mut part = Sweep { fits: Lists::default(), has_traded: false };
        let (mut budget, mut latest) = (control.unlimited(), None);
        let fetched = share(task).chunks(USERS_AHEAD).flat_map(|users| {
            permissions.fetch(users.iter().flat_map(|&user| &own[user]).map(|&role| role as usize));
            users
        });
        for &user in fetched {
            budget.spend(own[user].iter().map(|&role| permissions[role as usize].len()).sum());
            if budget.is_stopped() {
                part.fits.push(own[user].iter().map(|&role| FittingRole { role, is_member: true }));
                continue;
            }
            // Where all that is allowed is required, the same roles mean the same row.
            let is_twin = |&twin: &usize| {
                own[twin] == own[user] && (turned.problem.is_whole() || row(twin) == row(user))
            };
            if !latest.as_ref().is_some_and(is_twin) {
                part.has_traded |= chooser.choose(&row(user), &own[user]);
                latest = Some(user);
            }
            part.fits.push(chooser.fits.iter().copied());
        }
        (task, part)
    };
    let parts: Vec<_> = (0..tasks).par_bridge().map_init(chooser, task).collect();
    let has_traded = parts.iter().any(|(_, part)| part.has_traded);
    let mut by_user: Vec<&[FittingRole]> = vec![&[]; users];
    for (task, part) in &parts {
        part.fits.iter().zip(share(*task)).for_each(|(fits, &user)| by_user[user] = fits);
    }
    let mut fits = Lists::of_lengths(by_user.iter().map(|fits| fits.len()));
    fits.change_each(|| (), |_, user, fits| fits.copy_from_slice(by_user[user]));
    roles.iter_mut().for_each(|role| role.users.clear());
    let links = fits.entries().filter(|(_, fit)| fit.is_member);
    links.for_each(|(user, fit)| roles[fit.role as usize].users.push(User(user as u32)));
    Sweep { fits, has_traded }
}

/// The users, with those who have only one role last, and by that. They are mostly twins, and one choice serves them all.
fn twins_together(own: &Lists<u32>, roles: usize) -> Vec<usize> {
    let group = |user: usize| if let [role] = own[user] { 1 + role as usize } else { 0 };
    Lists::grouped(1 + roles, (0..own.len()).map(|user| (group(user), user))).into_items()
}

struct Chooser<'a> {
    /// Each user's part of [`SHARED_STEPS`].
    spare_steps: usize,
    glance: Glance,
    counter: GrantCounter,
    /// The permissions of each role.
    permissions: &'a Lists<Permission>,
    index: Option<&'a RoleIndex>,
    /// The latest user's choice.
    fits: Vec<FittingRole>,
    rival: Vec<FittingRole>,
}

impl Chooser<'_> {
    /// Fills `fits`, and returns whether the user trades roles.
    fn choose(&mut self, row: &Row, own: &[u32]) -> bool {
        self.fits.clear();
        self.fits.extend(own.iter().map(|&role| FittingRole { role, is_member: true }));
        let kept = if self.glance.open(row, own.iter().map(|&role| &self.permissions[role as usize])) {
            own.len()
        } else {
            prune(&mut self.fits, row, self.permissions, &mut self.counter)
        };
        if let Some(index) = self.index {
            self.add_others(index, &row.allowed, own);
        }
        self.glance.close(row);
        let mut is_trading = kept > 1 && self.fits.len() > own.len();
        if is_trading {
            self.rival.clone_from(&self.fits);
            is_trading = prune(&mut self.rival, row, self.permissions, &mut self.counter) < kept;
        }
        if is_trading {
            std::mem::swap(&mut self.fits, &mut self.rival);
        }
        self.fits.sort_unstable_by_key(|fit| fit.role);
        is_trading
    }

    /// Adds the roles that fit a user who does not have them, as far as the user's share of steps reaches.
    fn add_others(&mut self, index: &RoleIndex, held: &[Permission], own: &[u32]) {
        let (glance, mut steps) = (&self.glance, STEPS_PER_ASSIGNMENT * held.len() + self.spare_steps);
        for role in index.candidates(held, |permission| glance.allows(permission)) {
            if own.binary_search(&role).is_err() {
                let permissions = &self.permissions[role as usize];
                let lacking = permissions.iter().position(|&permission| !glance.allows(permission));
                self.fits.extend(lacking.is_none().then_some(FittingRole { role, is_member: false }));
                let Some(left) = steps.checked_sub(lacking.unwrap_or(permissions.len())) else { break };
                steps = left;
            }
        }
    }
}

/// Gives a user all of the roles, and takes back the spare ones, smallest first. Returns how many stay.
fn prune(
    fits: &mut [FittingRole],
    row: &Row,
    permissions: &Lists<Permission>,
    counter: &mut GrantCounter,
) -> usize {
    let of = |fit: &FittingRole| &permissions[fit.role as usize];
    fits.sort_unstable_by_key(|fit| (of(fit).len(), fit.role));
    counter.open(row);
    fits.iter().for_each(|fit| counter.give(of(fit)));
    fits.iter_mut().for_each(|fit| fit.is_member = !counter.take_if_spare(of(fit)));
    fits.iter().filter(|fit| fit.is_member).count()
}
