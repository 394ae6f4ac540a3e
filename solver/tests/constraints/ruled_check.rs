//! What must hold of a solution under rules and with a hierarchy, checked with sets and nothing of the solver's.

use std::collections::BTreeSet;

use rolemin_solver::{Constraints, Matrix, Objective, Permission, Solution, User};

use crate::check::{Pair, given, holders};

/// A role and all below it.
fn below(solution: &Solution, role: usize, depth: usize, most: usize) -> BTreeSet<usize> {
    assert!(depth <= most.min(solution.roles.len()), "a chain is too long, or a cycle");
    let juniors = solution.juniors.get(role).into_iter().flatten();
    juniors.flat_map(|&junior| below(solution, junior, depth + 1, most)).chain([role]).collect()
}

fn gives(solution: &Solution, role: usize) -> BTreeSet<Permission> {
    let roles = below(solution, role, 1, usize::MAX);
    roles.into_iter().flat_map(|role| solution.roles[role].permissions.clone()).collect()
}

fn members(solution: &Solution, role: usize) -> BTreeSet<User> {
    let above =
        (0..solution.roles.len()).filter(|&other| below(solution, other, 1, usize::MAX).contains(&role));
    above.flat_map(|role| solution.roles[role].users.clone()).collect()
}

fn access(solution: &Solution) -> BTreeSet<Pair> {
    let mut access: BTreeSet<_> = solution.direct_grants.iter().copied().collect();
    for (place, role) in solution.roles.iter().enumerate() {
        access.extend(
            gives(solution, place)
                .into_iter()
                .flat_map(|held| role.users.iter().map(move |&user| (user, held))),
        );
    }
    access
}

/// Whether a role may have exactly these permissions.
pub(crate) fn obeys(constraints: &Constraints, permissions: &BTreeSet<Permission>) -> bool {
    let is_whole = |set: &Vec<Permission>| {
        let set = BTreeSet::from_iter(set.iter().copied());
        set.len() > 1 && set.is_subset(permissions)
    };
    (constraints.min_permissions.max(1)..=constraints.max_permissions.unwrap_or(usize::MAX))
        .contains(&permissions.len())
        && !constraints.conflicts.iter().any(is_whole)
}

/// Exact access, every limit and rule, and no spare link unless a constraint can need one.
pub(crate) fn check(matrix: &Matrix, constraints: &Constraints, solution: &Solution) {
    let Solution { roles, juniors, direct_grants, .. } = solution;
    assert_eq!(access(solution), matrix.pairs().collect(), "the access is not exact");
    assert!(juniors.is_empty() || constraints.hierarchy && juniors.len() == roles.len());
    assert!(roles.len() <= constraints.max_roles.unwrap_or(usize::MAX));
    let is_limited = constraints.max_roles.is_some()
        || constraints.min_users.max(constraints.min_permissions) > 1
        || constraints.objective == Objective::Size;
    assert!(direct_grants.len() <= constraints.max_direct.unwrap_or(if is_limited { usize::MAX } else { 0 }));
    for role in 0..roles.len() {
        below(solution, role, 1, constraints.max_depth.unwrap_or(usize::MAX));
        assert!(obeys(constraints, &gives(solution, role)), "role {role} breaks a rule");
        assert!(
            members(solution, role).len() >= constraints.min_users.max(1),
            "role {role} has too few users"
        );
    }
    for user in matrix.users() {
        let own = roles.iter().filter(|role| role.users.contains(&user));
        assert!(own.count() <= constraints.max_roles_per_user.unwrap_or(usize::MAX));
    }
    for (role, place) in constraints.keep.iter().zip(&solution.kept) {
        let fits = holders(matrix, &role.permissions).len() >= constraints.min_users.max(1);
        let permissions = BTreeSet::from_iter(role.permissions.iter().copied());
        assert_eq!(place.map(|place| gives(solution, place)), fits.then_some(permissions));
    }
    if let Some(place) = solution.birthright {
        assert_eq!(members(solution, place), matrix.pairs().map(|(user, _)| user).collect());
    }
    if given(solution).is_empty() && constraints.min_users.max(constraints.min_permissions) < 2 {
        check_lean(solution);
    }
}

fn check_lean(solution: &Solution) {
    let is_needed = |remove: &dyn Fn(&mut Solution)| {
        let mut without = solution.clone();
        remove(&mut without);
        assert_ne!(access(&without), access(solution), "a link is spare: {without:?}");
    };
    for (place, role) in solution.roles.iter().enumerate() {
        (0..role.users.len()).for_each(|at| is_needed(&|all| _ = all.roles[place].users.remove(at)));
        (0..role.permissions.len())
            .for_each(|at| is_needed(&|all| _ = all.roles[place].permissions.remove(at)));
        let juniors = solution.juniors.get(place).map_or(0, Vec::len);
        (0..juniors).for_each(|at| is_needed(&|all| _ = all.juniors[place].remove(at)));
    }
    (0..solution.direct_grants.len()).for_each(|at| is_needed(&|all| _ = all.direct_grants.remove(at)));
}
