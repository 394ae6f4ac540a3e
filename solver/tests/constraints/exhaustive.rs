//! The true trade-off between roles and direct grants, and the true least size, for matrices of at most 64 assignments.

use std::collections::{BTreeSet, HashMap};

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

/// The least size of a policy, by trying every biclique for the first assignment that is left.
pub(crate) fn least_size(matrix: &Matrix, allows_direct: bool) -> usize {
    fn least(left: u64, pieces: &[(u64, usize)], known: &mut HashMap<u64, usize>) -> usize {
        if left == 0 {
            return 0;
        } else if let Some(&size) = known.get(&left) {
            return size;
        }
        let through_first = pieces.iter().filter(|(cells, _)| cells >> left.trailing_zeros() & 1 == 1);
        let size =
            through_first.map(|(cells, price)| price + least(left & !cells, pieces, known)).min().unwrap();
        known.insert(left, size);
        size
    }
    let all: Vec<_> = matrix.pairs().collect();
    let mut pieces: Vec<_> = (0..all.len()).filter(|_| allows_direct).map(|at| (1 << at, 1)).collect();
    for (users, permissions) in (1u32..1 << matrix.user_count())
        .flat_map(|users| (1u32..1 << matrix.permission_count()).map(move |held| (users, held)))
    {
        let role = Role {
            users: matrix.users().filter(|user| users >> user.0 & 1 == 1).collect(),
            permissions: matrix.permissions().filter(|held| permissions >> held.0 & 1 == 1).collect(),
        };
        let cells =
            pairs(&role).try_fold(0u64, |cells, pair| Some(cells | 1 << all.binary_search(&pair).ok()?));
        let price = 1 + role.users.len() + role.permissions.len();
        let pays = |cells: &u64| !allows_direct || cells.count_ones() as usize > price;
        pieces.extend(cells.filter(pays).map(|cells| (cells, price)));
    }
    least((1 << all.len()) - 1, &pieces, &mut HashMap::new())
}
