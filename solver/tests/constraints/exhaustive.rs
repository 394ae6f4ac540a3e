//! The true trade-off between roles and direct grants, for matrices of at most 64 assignments.

use std::collections::BTreeSet;

use rolemin_solver::{Constraints, Matrix, Permission, Role};

use crate::check::{holders, pairs};

/// For each number of new roles, from none up to where more are of no use, the fewest direct grants. Roles are
/// any bicliques of enough users, needed or not, so with `min_users` these are lower bounds.
pub(crate) fn fewest_direct(matrix: &Matrix, constraints: &Constraints, given: &[&Role]) -> Vec<usize> {
    let all: Vec<_> = matrix.pairs().collect();
    let mask = |permissions: &[Permission]| {
        let role = Role { users: holders(matrix, permissions), permissions: permissions.to_vec() };
        let mask = pairs(&role).fold(0u64, |mask, pair| mask | 1 << all.binary_search(&pair).unwrap());
        if role.users.len() >= constraints.min_users { mask } else { 0 }
    };
    let subset = |bits: u32| matrix.permissions().filter(|held| bits >> held.0 & 1 == 1).collect::<Vec<_>>();
    let roles: BTreeSet<_> = (0..1 << matrix.permission_count()).map(|bits| mask(&subset(bits))).collect();
    let is_maximal = |&role: &u64| !roles.iter().any(|&other| other != role && other & role == role);
    let roles: Vec<_> = roles.iter().copied().filter(is_maximal).collect();

    let start = given.iter().fold(0, |covered, role| covered | mask(&role.permissions));
    let end = roles.iter().fold(start, |covered, role| covered | role);
    let (mut reached, mut fewest) = (BTreeSet::from([start]), Vec::new());
    loop {
        fewest.extend(reached.iter().map(|covered| all.len() - covered.count_ones() as usize).min());
        if reached.contains(&end) {
            return fewest;
        }
        reached = reached.iter().flat_map(|covered| roles.iter().map(move |role| covered | role)).collect();
    }
}
