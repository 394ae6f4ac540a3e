//! The objective of size, against brute force and under every constraint.

use std::num::NonZeroUsize;
use std::time::Duration;

use oorandom::Rand32;
use rolemin_solver::{Constraints, Matrix, Objective, Permission, Stop, User, resume, solve_constrained};

use crate::check::{StopAfter, check, constraints, matrix, one_thread};
use crate::exhaustive::least_size;
use crate::explain::Company;
use crate::long_runs::Keeper;
use crate::properties::instances;

fn by_size(constraints: &Constraints) -> Constraints {
    let mut constraints = constraints.clone();
    constraints.objective = Objective::Size;
    constraints
}

#[test]
fn the_size_is_that_of_brute_force_with_direct_grants_and_without() {
    let (mut random, mut with_roles) = (Rand32::new(0), 0);
    for turn in 0..400 {
        let allows_direct = turn % 2 == 0;
        let (users, permissions) = if allows_direct { (6, 5) } else { (5, 4) };
        let cells = (0..users * permissions).filter(|_| random.rand_float() < 0.72);
        let pairs: Vec<_> =
            cells.map(|cell| (User(cell / permissions), Permission(cell % permissions))).collect();
        let matrix = Matrix::from_pairs(&pairs).unwrap();
        let asked = by_size(&constraints(|all| all.max_direct = (!allows_direct).then_some(0)));
        let found = solve_constrained(&matrix, &asked, &one_thread(), &()).unwrap();
        check(&matrix, &asked, &found);
        assert_eq!(
            found.size(),
            least_size(&matrix, allows_direct),
            "{pairs:?}, direct grants: {allows_direct}"
        );
        assert!(found.objective_bound <= found.size());
        assert_eq!(found.is_optimal(), found.objective_bound == found.size());
        with_roles += usize::from(allows_direct && !found.roles.is_empty());
    }
    assert!(with_roles > 100, "only {with_roles} matrices were worth a role");
}

#[test]
fn a_size_that_meets_its_bound_is_proven() {
    let flat = by_size(&constraints(|all| all.max_direct = Some(0)));
    let found = solve_constrained(&matrix(&["abc", "abc", "de"]), &flat, &one_thread(), &()).unwrap();
    assert_eq!((found.size(), found.stop), (2 + 3 + 5, Stop::Proven));
}

#[test]
fn any_mix_of_constraints_holds_and_is_no_larger_than_with_the_fewest_roles() {
    let mut smaller = 0;
    for (matrix, constraints) in instances(300, 14) {
        let Ok(fewest) = solve_constrained(&matrix, &constraints, &one_thread(), &()) else { continue };
        let asked = by_size(&constraints);
        let found = solve_constrained(&matrix, &asked, &one_thread(), &()).unwrap();
        check(&matrix, &asked, &found);
        assert!(found.objective_bound <= found.size().min(fewest.size()));
        // Links to given roles are chosen afterwards, and may come out a few more.
        assert!(
            found.size() <= fewest.size() || found.kept.iter().any(Option::is_some),
            "{matrix:?} {asked:?}"
        );
        smaller += usize::from(found.size() < fewest.size());
        for polls in [0, 5, 20, 60] {
            if let Ok(stopped) = solve_constrained(&matrix, &asked, &one_thread(), &StopAfter::polls(polls)) {
                check(&matrix, &asked, &stopped);
            }
        }
    }
    assert!(smaller > 100, "only {smaller} policies got smaller");
}

#[test]
fn shares_on_several_threads_keep_access_exact_and_beat_the_planted_roles() {
    let (company, mut settings) = (Company::new(400, 1200, 0.01), one_thread());
    (settings.threads, settings.time_limit) = (NonZeroUsize::new(3), None);
    for max_direct in [None, Some(0), Some(50)] {
        let asked = by_size(&constraints(|all| all.max_direct = max_direct));
        let found = solve_constrained(&company.clean, &asked, &settings, &()).unwrap();
        check(&company.clean, &asked, &found);
        assert!(found.size() <= company.size, "{} against {}", found.size(), company.size);
        let found = solve_constrained(&company.messy, &asked, &settings, &StopAfter::polls(30_000)).unwrap();
        check(&company.messy, &asked, &found);
    }
}

#[test]
fn a_resumed_search_is_no_larger_than_its_start_even_without_time() {
    let mut late = one_thread();
    late.time_limit = Some(Duration::ZERO);
    for (matrix, _) in instances(100, 14) {
        let asked = by_size(&Constraints::default());
        let earlier = solve_constrained(&matrix, &asked, &one_thread(), &()).unwrap();
        let later = resume(&matrix, &[earlier.clone().into()], &asked, &late, &()).unwrap();
        check(&matrix, &asked, &later);
        assert!(later.size() <= earlier.size());
    }
}

#[test]
fn checkpoints_keep_the_constraints_and_leave_the_result_alone() {
    let mut taken = 0;
    for (matrix, constraints) in instances(40, 14) {
        let (asked, keeper) = (by_size(&constraints), Keeper::default());
        let watched = solve_constrained(&matrix, &asked, &one_thread(), &keeper).map(|found| found.roles);
        assert_eq!(watched, solve_constrained(&matrix, &asked, &one_thread(), &()).map(|found| found.roles));
        let checkpoints = keeper.0.into_inner().unwrap();
        checkpoints.iter().for_each(|checkpoint| check(&matrix, &asked, checkpoint));
        taken += checkpoints.len();
    }
    assert!(taken > 20, "only {taken} checkpoints were taken");
}
