//! Random matrices under random mixes of constraints.

use std::time::Duration;

use oorandom::Rand32;
use rolemin_solver::{
    Conflict, Constraints, Matrix, Permission, Role, Solution, User, solve, solve_constrained,
};

use crate::check::{StopAfter, check, constraints, given, holders, one_thread};
use crate::exhaustive::fewest_direct;

/// Planted roles, perhaps one for everybody, and stray grants. Some users and permissions stay empty.
fn random_matrix(random: &mut Rand32, side: u32) -> Matrix {
    let (users, permissions) = (random.rand_range(1..side + 1), random.rand_range(1..side + 1));
    let mut pairs = Vec::new();
    for role in 0..random.rand_range(1..side) {
        let share = if role == 0 && random.rand_range(0..3) == 0 { 1.0 } else { 0.35 };
        let held: Vec<_> = (0..random.rand_range(1..5)).map(|_| random.rand_range(0..permissions)).collect();
        for user in (0..users).filter(|_| random.rand_float() < share) {
            pairs.extend(held.iter().map(|&held| (User(user), Permission(held))));
        }
    }
    for _ in 0..random.rand_range(0..side) {
        pairs.push((User(random.rand_range(0..users)), Permission(random.rand_range(0..permissions))));
    }
    Matrix::from_pairs(&pairs).unwrap()
}

pub(crate) fn random_constraints(random: &mut Rand32, side: u32) -> Constraints {
    let mut maybe = |limit: u32| (random.rand_range(0..3) == 0).then(|| random.rand_range(0..limit) as usize);
    let (kept, birthright, max_roles) = (maybe(5), maybe(1), maybe(side));
    let (max_direct, min_users) = (maybe(2 * side), maybe(5));
    let mut some =
        || (0..random.rand_range(0..4)).map(|_| random.rand_range(0..side + 1)).collect::<Vec<_>>();
    let role = |_| Role {
        users: some().into_iter().map(User).collect(),
        permissions: some().into_iter().map(Permission).collect(),
    };
    constraints(|all| {
        all.keep = (0..kept.unwrap_or(0)).map(role).collect();
        (all.birthright, all.min_users) = (birthright.is_some(), min_users.unwrap_or(0));
        (all.max_roles, all.max_direct) = (max_roles, max_direct);
    })
}

pub(crate) fn instances(count: u64, side: u32) -> impl Iterator<Item = (Matrix, Constraints)> {
    (0..count).map(move |seed| {
        let mut random = Rand32::new(seed);
        (random_matrix(&mut random, side), random_constraints(&mut random, side))
    })
}

fn mine(matrix: &Matrix, constraints: &Constraints) -> Result<Solution, Conflict> {
    solve_constrained(matrix, constraints, &one_thread(), &())
}

#[test]
fn any_mix_of_constraints_holds_with_exact_access_and_no_spare_link() {
    let mut solved = 0;
    for (matrix, constraints) in instances(600, 18) {
        match mine(&matrix, &constraints) {
            Ok(solution) => {
                check(&matrix, &constraints, &solution);
                solved += 1;
            }
            Err(Conflict::NotFound { .. }) => {
                assert!(constraints.max_roles.is_some() || !constraints.keep.is_empty(), "{constraints:?}");
                assert!(constraints.max_direct.is_some(), "{constraints:?}");
            }
            Err(_) => {}
        }
    }
    assert!(solved > 400, "only {solved} mixes could hold");
}

/// Checks every claim of a solution against brute force, and returns whether it is the best in what is made
/// small first.
fn check_claims(matrix: &Matrix, constraints: &Constraints, solution: &Solution) -> bool {
    check(matrix, constraints, solution);
    let given: Vec<_> = given(solution).into_iter().map(|place| &solution.roles[place]).collect();
    let exact = fewest_direct(matrix, &Constraints::default(), &given).len() - 1;
    assert!(solution.lower_bound <= given.len() + exact);

    // The manual's table of what is made small first, and what second.
    let rank = |(roles, direct): (usize, usize)| match constraints {
        Constraints { max_direct: Some(_), .. } => (roles, direct),
        Constraints { max_roles: Some(_), .. } => (direct, roles),
        _ => (roles + direct, direct),
    };
    let is_within = |&(roles, direct): &(usize, usize)| {
        roles <= constraints.max_roles.unwrap_or(usize::MAX)
            && direct <= constraints.max_direct.unwrap_or(usize::MAX)
    };
    let trade_offs = (given.len()..).zip(fewest_direct(matrix, constraints, &given));
    let best = trade_offs.filter(is_within).map(rank).min().unwrap();
    let found = rank((solution.roles.len(), solution.direct_grants.len()));
    assert!(solution.objective_bound <= best.0, "{matrix:?} {constraints:?} {solution:?}");
    assert!(found == best || !solution.is_optimal(), "{matrix:?} {constraints:?} {solution:?}");
    found.0 == best.0
}

#[test]
fn bounds_proofs_and_results_agree_with_brute_force() {
    let mut proofs = 0;
    for (matrix, constraints) in instances(2000, 7) {
        let Ok(solution) = mine(&matrix, &constraints) else { continue };
        let is_best = check_claims(&matrix, &constraints, &solution);
        assert!(is_best || constraints.min_users > 1, "{matrix:?} {constraints:?} {solution:?}");
        proofs += usize::from(solution.is_optimal() && !solution.direct_grants.is_empty());
    }
    assert!(proofs > 100, "only {proofs} results with direct grants were proven");
}

#[test]
fn a_search_that_is_cut_short_claims_nothing_false() {
    let mut beaten = 0;
    for (matrix, constraints) in instances(1500, 7) {
        for polls in [0, 3, 10, 30] {
            match solve_constrained(&matrix, &constraints, &one_thread(), &StopAfter::polls(polls)) {
                Ok(solution) => beaten += usize::from(!check_claims(&matrix, &constraints, &solution)),
                Err(Conflict::NotFound { .. }) => {}
                Err(conflict) => assert!(mine(&matrix, &constraints).is_err(), "{conflict}"),
            }
        }
    }
    assert!(beaten > 40, "only {beaten} results fell short of the best");
}

#[test]
fn a_conflict_that_is_called_proven_is_one() {
    let mut conflicts = 0;
    for (matrix, constraints) in instances(3000, 7) {
        let conflict = match mine(&matrix, &constraints) {
            Ok(_) | Err(Conflict::NotFound { .. }) => continue,
            Err(conflict) => conflict,
        };
        conflicts += 1;
        let mut relaxed = constraints.clone();
        (relaxed.max_roles, relaxed.max_direct) = (None, None);
        let Ok(solution) = mine(&matrix, &relaxed) else {
            let users = matrix.users().filter(|&user| !matrix.permissions_of(user).is_empty()).count();
            assert!(constraints.birthright && users < constraints.min_users, "{conflict}");
            continue;
        };
        let given: Vec<_> = given(&solution).into_iter().map(|place| &solution.roles[place]).collect();
        let is_within = |(new, &direct): (usize, &usize)| {
            given.len() + new <= constraints.max_roles.unwrap_or(usize::MAX)
                && direct <= constraints.max_direct.unwrap_or(usize::MAX)
        };
        assert!(
            !fewest_direct(&matrix, &constraints, &given).iter().enumerate().any(is_within),
            "{conflict}"
        );
    }
    assert!(conflicts > 100, "only {conflicts} conflicts");
}

#[test]
fn everything_holds_wherever_the_search_is_stopped() {
    let mut late = one_thread();
    late.time_limit = Some(Duration::ZERO);
    for (matrix, constraints) in instances(120, 18) {
        let stopped = [0, 1, 2, 3, 5, 8, 13, 21, 34].map(|polls| (one_thread(), polls));
        for (settings, polls) in stopped.into_iter().chain([(late.clone(), usize::MAX)]) {
            check(&matrix, &Constraints::default(), &solve(&matrix, &settings, &StopAfter::polls(polls)));
            match solve_constrained(&matrix, &constraints, &settings, &StopAfter::polls(polls)) {
                Ok(solution) => check(&matrix, &constraints, &solution),
                Err(conflict) => assert!(
                    constraints.max_direct.is_some() || !matches!(conflict, Conflict::NotFound { .. })
                ),
            }
        }
    }
}

#[test]
fn one_thread_gives_the_same_result_each_time() {
    for (matrix, constraints) in instances(100, 18) {
        let roles = || mine(&matrix, &constraints).map(|solution| solution.roles);
        assert_eq!(roles(), roles());
    }
}

#[test]
fn keeping_a_solution_changes_nothing() {
    for (matrix, _) in instances(300, 18) {
        let first = mine(&matrix, &Constraints::default()).unwrap();
        let again = constraints(|all| all.keep.clone_from(&first.roles));
        let second = mine(&matrix, &again).unwrap();
        assert_eq!(second.roles, first.roles);
        assert!(second.is_optimal());
    }
}

#[test]
fn min_users_alone_leaves_no_permission_direct_for_enough_users() {
    for (matrix, _) in instances(300, 18) {
        let solution = mine(&matrix, &constraints(|all| all.min_users = 3)).unwrap();
        let direct = Matrix::from_pairs(&solution.direct_grants).unwrap();
        assert!(direct.permissions().all(|held| holders(&direct, &[held]).len() < 3));
    }
}
