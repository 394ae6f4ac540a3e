//! Roles that enough users need.
//!
//! A role counts only the users for whom it is not spare, so the limit is never met by handing a role to
//! people who have no use for it. Dropping a role makes no link of another spare, so what stays is still lean.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;

use super::lean::trim_both;
use crate::model::{Permission, Problem, Role, User, left_by};
use crate::run::Control;
use crate::search::{Goal, RoleLimits};

/// How often small roles may take over from others before the rest are dropped: direct grants against time.
const MOST_ROUNDS: usize = 8;

/// Leaves only roles that enough users need, and no spare link. Then adds roles as far as the goal asks.
pub(super) fn settle(problem: &Problem, roles: &mut Vec<Role>, limits: RoleLimits, control: &Control) {
    share_out(problem, roles, limits.fewest_users, control);
    let rank = |roles: &[Role]| limits.goal.rank(roles.len(), left_by(problem, roles).assignment_count());
    for _ in (0..MOST_ROUNDS).take_while(|_| !control.is_stopped()) {
        let mut rival = roles.clone();
        add_rows(problem, &mut rival, limits, control);
        if rival.len() == roles.len() {
            break;
        }
        share_out(problem, &mut rival, limits.fewest_users, control);
        if rank(&rival) >= rank(roles) {
            break;
        }
        *roles = rival;
    }
    while add_columns(problem, roles, limits) {
        drop_small(problem, roles, limits.fewest_users);
    }
}

/// Gives each role to all who fit it, so that it relieves the larger roles that contain it and their users
/// need it. Drops the roles that are too small even then.
fn share_out(problem: &Problem, roles: &mut Vec<Role>, fewest_users: usize, control: &Control) {
    for _ in 0..MOST_ROUNDS {
        roles.iter_mut().for_each(|role| role.users = problem.allowed().holders_of(&role.permissions));
        roles.retain(|role| role.users.len() >= fewest_users);
        if drop_small(problem, roles, fewest_users) || control.is_stopped() {
            return;
        }
    }
}

/// Makes a role of each user's direct grants, with as many of them as enough users hold, if that is two or more.
fn add_rows(
    problem: &Problem,
    roles: &mut Vec<Role>,
    RoleLimits { goal, fewest_users }: RoleLimits,
    control: &Control,
) {
    let left = left_by(problem, roles);
    let mut direct = left.assignment_count();
    if !goal.wants_role(roles.len(), direct) {
        return;
    }
    let common_part = |row: &[Permission]| {
        let mut row = row.to_vec();
        row.sort_by_key(|&permission| problem.allowed().users_of(permission).len());
        let mut users = problem.allowed().users_of(row[0]).to_vec();
        row.retain(|&permission| {
            let holders = users.iter().copied().filter(|&user| problem.allowed().holds(user, permission));
            let holders: Vec<_> = holders.collect();
            let stays = holders.len() >= fewest_users;
            if stays {
                users = holders;
            }
            stays
        });
        row.sort_unstable();
        row
    };
    let mut rows: Vec<_> =
        left.rows().iter().filter(|row| row.len() > 1 && !control.is_stopped()).map(common_part).collect();
    rows.retain(|row| row.len() > 1);
    rows.sort_unstable_by(|first, second| (second.len(), first).cmp(&(first.len(), second)));
    for alike in rows.chunk_by(|first, second| first == second) {
        if goal.wants_role(roles.len(), direct) {
            direct -= alike.len() * alike[0].len();
            roles.push(Role { users: Vec::new(), permissions: alike[0].clone() });
        }
    }
}

/// Trims, and drops the roles that are then too small. Returns whether there was none.
fn drop_small(problem: &Problem, roles: &mut Vec<Role>, fewest_users: usize) -> bool {
    trim_both(problem, roles);
    let count = roles.len();
    roles.retain(|role| role.users.len() >= fewest_users);
    roles.len() == count
}

/// Makes roles of permissions that are granted directly, those with the most such grants first. Where too
/// few users have one directly, and the limit on direct grants leaves no choice, it moves out of all roles
/// into one that all of its holders need. Returns whether any did, which can leave other roles too small.
fn add_columns(
    problem: &Problem,
    roles: &mut Vec<Role>,
    RoleLimits { goal, fewest_users }: RoleLimits,
) -> bool {
    let (left, required) = (left_by(problem, roles), left_by(problem, &[]));
    let must_move = |permission| left.users_of(permission).len() < fewest_users;
    let users = |permission| -> &[User] {
        if must_move(permission) { &required } else { &left }.users_of(permission)
    };
    let is_candidate = |&permission: &Permission| {
        !left.users_of(permission).is_empty()
            && users(permission).len() >= fewest_users
            && (matches!(goal, Goal::FewestRoles { .. }) || !must_move(permission))
    };
    let mut candidates: Vec<_> = left.permissions().filter(is_candidate).collect();
    candidates.sort_by_key(|&permission| users(permission));
    let gain = |twins: &[Permission]| twins.iter().map(|&twin| left.users_of(twin).len()).sum::<usize>();
    let mut columns: Vec<_> = candidates.chunk_by(|&first, &second| users(first) == users(second)).collect();
    columns.sort_by_cached_key(|twins| Reverse(gain(twins)));

    let (mut direct, mut is_moved) =
        (left.assignment_count(), FixedBitSet::with_capacity(left.permission_count()));
    let old = roles.len();
    for twins in columns {
        if !goal.wants_role(roles.len(), direct) {
            break;
        }
        direct -= gain(twins);
        twins.iter().for_each(|&twin| is_moved.set(twin.index(), must_move(twin)));
        roles.push(Role { users: users(twins[0]).to_vec(), permissions: twins.to_vec() });
    }
    roles[..old].iter_mut().for_each(|role| role.permissions.retain(|held| !is_moved[held.index()]));
    !is_moved.is_clear()
}
