//! Roles that enough users need.
//!
//! A role counts only the users for whom it is not spare, so the limit is never met by handing a role to
//! people who have no use for it. Dropping a role makes no link of another spare, so what stays is still lean.

use std::cmp::Reverse;

use super::lean::trim_both;
use super::partial::{Goal, Limits};
use super::scope::Scope;
use crate::control::Control;
use crate::index::{Permission, User};
use crate::solution::Role;

/// How often small roles may take over from others before the rest are dropped: direct grants against time.
const MOST_ROUNDS: usize = 8;

/// Leaves only roles that enough users need, and no spare link. Then adds roles as far as the goal asks.
pub(super) fn settle(scope: Scope, roles: &mut Vec<Role>, limits: Limits, control: &Control) {
    let granted = scope.granted_by(roles);
    let mut is_settled = false;
    for round in 0..MOST_ROUNDS {
        if is_settled || round > 0 && control.is_stopped() {
            break;
        }
        // With all who fit it, a role relieves the larger roles that contain it, and their users need it.
        roles.iter_mut().for_each(|role| role.users = scope.holders(&role.permissions));
        is_settled = drop_small(Scope { required: &granted, ..scope }, roles, limits.fewest_users);
    }
    while add_columns(scope, roles, limits) {
        drop_small(scope, roles, limits.fewest_users);
    }
}

/// Trims, and drops the roles that are then too small. Returns whether there was none.
fn drop_small(scope: Scope, roles: &mut Vec<Role>, fewest_users: usize) -> bool {
    trim_both(scope, roles);
    let count = roles.len();
    roles.retain(|role| role.users.len() >= fewest_users);
    roles.len() == count
}

/// Makes roles of permissions that are granted directly, those with the most such grants first. Where too
/// few users have one directly, and the limit on direct grants leaves no choice, it moves out of all roles
/// into one that all of its holders need. Returns whether any did, which can leave other roles too small.
fn add_columns(scope: Scope, roles: &mut Vec<Role>, Limits { goal, fewest_users }: Limits) -> bool {
    let left = scope.left_by(roles);
    let must_move = |permission| left.users_of(permission).len() < fewest_users;
    let users = |permission| -> &[User] {
        if must_move(permission) { scope.required } else { &left }.users_of(permission)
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

    let (mut direct, mut is_moved) = (left.assignment_count(), vec![false; left.permission_count()]);
    let old = roles.len();
    for twins in columns {
        match goal {
            Goal::FewestDirect { most_roles } if roles.len() >= most_roles => break,
            Goal::FewestRoles { most_direct } if direct <= most_direct => break,
            _ => direct -= gain(twins),
        }
        twins.iter().for_each(|&twin| is_moved[twin.index()] = must_move(twin));
        roles.push(Role { users: users(twins[0]).to_vec(), permissions: twins.to_vec() });
    }
    roles[..old].iter_mut().for_each(|role| role.permissions.retain(|held| !is_moved[held.index()]));
    is_moved.contains(&true)
}
