//! Tries every set of roles over four permissions.

use std::collections::BTreeSet;

use rolemin_solver::{Constraints, Matrix, Permission};

use crate::check::holders;
use crate::ruled_check::obeys;

pub(crate) const PERMISSIONS: u32 = 4;
const SETS: usize = 1 << PERMISSIONS;
const NEVER: u8 = 100;

/// What a user holds, and for each set of permissions the fewest roles so far that give exactly that.
type UserState = (usize, [u8; SETS]);

fn mask(permissions: &[Permission]) -> usize {
    permissions.iter().fold(0, |mask, held| mask | 1 << held.0)
}

fn with_role(users: &[UserState], role: usize, is_optional: bool) -> Vec<UserState> {
    let give = |&(held, before): &UserState| {
        let fits = role & !held == 0;
        let mut after = if fits && !is_optional { [NEVER; SETS] } else { before };
        (0..SETS).filter(|_| fits).for_each(|set| after[set | role] = after[set | role].min(before[set] + 1));
        (held, after)
    };
    users.iter().map(give).collect()
}

/// For each number of roles up to one of every kind, the fewest direct grants that at most so many leave; `None` below
/// the number of given roles. It asks of a role only that enough users fit it, not that they need it.
pub(crate) fn fewest_direct(matrix: &Matrix, constraints: &Constraints) -> Vec<Option<usize>> {
    let is_usable =
        |permissions: &[Permission]| holders(matrix, permissions).len() >= constraints.min_users.max(1);
    let nothing = std::array::from_fn(|set| if set == 0 { 0 } else { NEVER });
    let mut users: Vec<_> = matrix.users().map(|user| (mask(matrix.permissions_of(user)), nothing)).collect();
    let common = users.iter().map(|user| user.0).filter(|&held| held != 0).reduce(|a, b| a & b).unwrap_or(0);
    let mut given: Vec<_> = constraints
        .keep
        .iter()
        .filter(|role| is_usable(&role.permissions))
        .map(|role| mask(&role.permissions))
        .collect();
    if constraints.birthright && common != 0 {
        users = with_role(&users, common, false);
        given.extend((!given.contains(&common)).then_some(common));
    }
    given.iter().for_each(|&role| users = with_role(&users, role, true));
    let is_allowed = |set: &usize| {
        let permissions: Vec<_> =
            (0..PERMISSIONS).filter(|bit| set >> bit & 1 == 1).map(Permission).collect();
        is_usable(&permissions) && obeys(constraints, &BTreeSet::from_iter(permissions))
    };
    let mut fewest = vec![None; given.len() + SETS];
    let cap = constraints.max_roles_per_user.unwrap_or(SETS);
    search(&users, &Vec::from_iter((1..SETS).filter(is_allowed)), cap, &mut fewest[given.len()..]);
    fewest
}

fn search(users: &[UserState], roles: &[usize], cap: usize, fewest: &mut [Option<usize>]) {
    let left = |(held, counts): &UserState| {
        let sets = (0..SETS).filter(|&set| usize::from(counts[set]) <= cap);
        sets.map(|set| (held & !set).count_ones() as usize).min().unwrap()
    };
    let direct = users.iter().map(left).sum();
    fewest.iter_mut().for_each(|fewest| *fewest = Some(fewest.unwrap_or(direct).min(direct)));
    for (at, &role) in roles.iter().enumerate().filter(|_| direct > 0) {
        search(&with_role(users, role, true), &roles[at + 1..], cap, &mut fewest[1..]);
    }
}
