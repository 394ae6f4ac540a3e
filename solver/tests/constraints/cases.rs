//! Small cases, worked out on paper.

use rolemin_solver::{Conflict, Constraints, Permission, Role, Solution, User, solve_constrained};

use crate::check::{check, constraints, letters, matrix, one_thread};

fn attempt(rows: &[&str], change: impl FnOnce(&mut Constraints)) -> Result<Solution, Conflict> {
    let (matrix, constraints) = (matrix(rows), constraints(change));
    solve_constrained(&matrix, &constraints, &one_thread(), &())
        .inspect(|found| check(&matrix, &constraints, found))
}

fn role(users: &[u32], permissions: &str) -> Role {
    Role { users: users.iter().copied().map(User).collect(), permissions: letters(permissions) }
}

fn sorted_roles(rows: &[&str], change: impl FnOnce(&mut Constraints)) -> Vec<Role> {
    let mut roles = attempt(rows, change).unwrap().roles;
    roles.sort();
    roles
}

#[test]
fn a_contained_role_is_shared_where_that_saves_links() {
    assert_eq!(sorted_roles(&["abcd", "abcde"], |_| ()), [role(&[0, 1], "abcd"), role(&[1], "e")]);
}

#[test]
fn a_contained_role_is_repeated_where_that_saves_links() {
    let roles = sorted_roles(&["a", "ab", "ab", "ab", "ab"], |_| ());
    assert_eq!(roles, [role(&[0], "a"), role(&[1, 2, 3, 4], "ab")]);
}

#[test]
fn stray_grants_become_direct_under_each_limit() {
    let rows = ["abc", "abc", "abcg", "def", "def", "defh"];
    let limits: [fn(&mut Constraints); 3] =
        [|all| all.max_roles = Some(2), |all| all.max_direct = Some(2), |all| all.min_users = 3];
    for limit in limits {
        let solution = attempt(&rows, limit).unwrap();
        assert_eq!(solution.direct_grants, [(User(2), Permission(6)), (User(5), Permission(7))]);
        assert_eq!((solution.lower_bound, solution.is_optimal()), (4, true));
    }
}

#[test]
fn the_best_single_role_need_not_be_in_any_minimum_cover() {
    // The exact cover has a role for each user.
    let solution = attempt(&["abcx", "abcy", "abcz"], |all| all.max_roles = Some(1)).unwrap();
    assert_eq!(solution.roles, [role(&[0, 1, 2], "abc")]);
}

#[test]
fn min_users_takes_more_roles_where_that_avoids_direct_grants() {
    // Each two of four users share one permission.
    let solution = attempt(&["abc", "ade", "bdf", "cef"], |all| all.min_users = 2).unwrap();
    assert_eq!((solution.roles.len(), solution.direct_grants.len(), solution.lower_bound), (6, 0, 4));
    assert!(!solution.is_optimal());
}

#[test]
fn min_users_splits_off_the_part_of_a_role_that_one_more_user_needs() {
    // A team with a to c, and a manager who shares a and b with it, and m with another.
    let roles = sorted_roles(&["abc", "abc", "abm", "m"], |all| all.min_users = 2);
    assert_eq!(roles, [role(&[0, 1], "c"), role(&[0, 1, 2], "ab"), role(&[2, 3], "m")]);
}

#[test]
fn the_birthright_role_counts_in_the_bound() {
    let solution = attempt(&["ab", "ac"], |all| all.birthright = true).unwrap();
    assert_eq!((solution.roles.len(), solution.lower_bound, solution.certificate.bound), (3, 3, 2));
    assert!(solution.is_optimal());
}

#[test]
fn a_user_stays_with_the_kept_roles_that_they_had() {
    let keep = vec![role(&[0, 2], "a"), role(&[1, 2], "b"), role(&[3], "ab")];
    let solution = attempt(&["a", "b", "ab", "ab", "ab"], |all| all.keep = keep).unwrap();
    assert_eq!(solution.roles, [role(&[0, 2], "a"), role(&[1, 2], "b"), role(&[3, 4], "ab")]);
}

#[test]
fn limits_that_cannot_both_hold_are_told_apart() {
    let rows = ["ab", "ac", "ad"];
    let conflict = attempt(&rows, |all| (all.birthright, all.max_roles) = (true, Some(0)));
    assert!(matches!(conflict, Err(Conflict::TooManyGiven { roles: 1, .. })));
    let conflict = attempt(&rows, |all| (all.birthright, all.min_users) = (true, 4));
    assert!(matches!(conflict, Err(Conflict::TooFewUsers { users: 3, .. })));
    let conflict = attempt(&rows, |all| (all.min_users, all.max_direct) = (2, Some(2)));
    assert!(matches!(conflict, Err(Conflict::RarePermissions { direct_grants: 3, .. })));
    let conflict = attempt(&rows, |all| (all.max_roles, all.max_direct) = (Some(2), Some(0)));
    assert!(matches!(conflict, Err(Conflict::TooFewRoles { roles: 3, .. })));
    let conflict = attempt(&rows, |all| (all.max_roles, all.max_direct) = (Some(1), Some(2)));
    assert!(matches!(conflict, Err(Conflict::NotFound { .. })));
}
