//! What a search has to show when time or memory ends it.

use std::time::Duration;

use oorandom::Rand32;
use rolemin_solver::{
    Conflict, Constraints, Matrix, Method, Permission, Phase, Role, Settings, Start, Stop, User, resume,
    solve, solve_constrained,
};

use crate::check::{StopAfter, constraints, crowns, one_thread, polygons};

fn by(method: Method) -> Settings {
    let mut settings = one_thread();
    (settings.method, settings.time_limit) = (method, None);
    settings
}

#[test]
fn the_fewest_roles_are_not_called_best_while_fewer_direct_grants_may_do() {
    // The largest biclique of the crown of 8 has 4 × 4 of its 56 assignments.
    let (crown, limit) = (crowns(&[8]), constraints(|all| all.max_direct = Some(50)));
    let hasty = solve_constrained(&crown, &limit, &one_thread(), &StopAfter::polls(0)).unwrap();
    assert_eq!((hasty.roles.len(), hasty.direct_grants.len(), hasty.is_optimal()), (1, 49, false));
    let patient = solve_constrained(&crown, &limit, &one_thread(), &()).unwrap();
    assert_eq!((patient.roles.len(), patient.direct_grants.len()), (1, 40));
}

#[test]
fn a_start_whose_check_would_take_hours_is_left_out_at_the_time_limit() {
    // It holds: the largest biclique has 20 × 20 assignments.
    let (crown, mut start, mut settings) = (crowns(&[40]), Start::default(), one_thread());
    (start.capacity, start.weights) = (400, crown.pairs().map(|(user, held)| (user, held, 1)).collect());
    settings.time_limit = Some(Duration::ZERO);
    let found = resume(&crown, &[start.clone()], &Constraints::default(), &settings, &()).unwrap();
    assert_eq!((found.stop, found.certificate.capacity), (Stop::TimeLimit, 1));

    start.trust_certificate = true;
    let found = resume(&crown, &[start], &Constraints::default(), &settings, &()).unwrap();
    assert_eq!(found.certificate.bound, 1560usize.div_ceil(400));
}

#[test]
fn a_bound_from_the_fractional_cover_is_certified_wherever_the_search_stops() {
    let (mut random, mut fractional) = (Rand32::new(0), 0);
    let cells = (0..30 * 30).filter(|_| random.rand_float() < 0.3);
    let matrix =
        Matrix::from_pairs(&Vec::from_iter(cells.map(|cell| (User(cell / 30), Permission(cell % 30)))))
            .unwrap();
    for method in [Method::Enumerate, Method::BranchAndPrice, Method::Auto] {
        for polls in (0..600).step_by(12) {
            let watch = StopAfter::polls(polls);
            let found = solve(&matrix, &by(method), &watch);
            let reports = watch.reports.into_inner().unwrap();
            let last_gain = reports.windows(2).rfind(|pair| pair[1].lower_bound > pair[0].lower_bound);
            if last_gain.is_some_and(|pair| pair[1].phase == Phase::ColumnGeneration) {
                assert_eq!(found.certificate.bound, found.lower_bound, "{method:?} after {polls} polls");
                fractional += 1;
            }
        }
    }
    assert!(fractional > 30, "only {fractional} searches ended on a fractional bound");
}

#[test]
fn a_hard_component_starves_no_other() {
    // The fractional bound of each crown is 4, and only counting proves the first one's minimum of 6 so soon.
    for method in [Method::Enumerate, Method::BranchAndPrice] {
        let found = solve(&crowns(&[11, 13]), &by(method), &StopAfter::polls(8000));
        assert_eq!(found.stop, Stop::Interrupted);
        assert!(found.lower_bound >= 8, "{method:?} has a bound of {}", found.lower_bound);
    }
    let found = solve(&polygons(&[16, 24]), &by(Method::Auto), &StopAfter::polls(4000));
    assert_eq!((found.stop, found.roles.len()), (Stop::Interrupted, 7 + 8));
}

#[test]
fn the_other_methods_give_every_component_a_first_bound_before_any_is_searched() {
    for method in [Method::Decision, Method::LargeBicliques] {
        let found = solve(&crowns(&[11, 13]), &by(method), &StopAfter::polls(8000));
        assert!(found.lower_bound >= 6, "{method:?} has a bound of {}", found.lower_bound);
    }
}

#[test]
fn the_local_searches_outlive_a_tree_that_is_given_up() {
    let mut settings = by(Method::Auto);
    (settings.memory_limit, settings.time_limit) = (1000, Some(Duration::from_secs(3600)));
    let found = solve(&polygons(&[13]), &settings, &StopAfter::polls(10_000));
    assert_eq!((found.stop, found.roles.len()), (Stop::Interrupted, 7));
    // Without a time limit they end by themselves.
    settings.time_limit = None;
    let found = solve(&polygons(&[13]), &settings, &());
    assert_eq!((found.stop, found.roles.len()), (Stop::MemoryLimit, 7));
}

#[test]
fn a_refusal_under_kept_roles_and_a_cap_cites_a_policy_that_was_found() {
    // With one role each, six different users need six roles. Three would do without the cap.
    let rows = [1, 2, 4, 3, 5, 7];
    let cells = (0..6).flat_map(|user| (0..3).map(move |held| (User(user), Permission(held))));
    let pairs: Vec<_> = cells.filter(|(user, held)| rows[user.index()] >> held.0 & 1 == 1).collect();
    let limits = constraints(|all| {
        all.keep = vec![Role { users: Vec::new(), permissions: vec![Permission(0)] }];
        (all.max_roles, all.max_direct, all.max_roles_per_user) = (Some(3), Some(0), Some(1));
    });
    let refusal = solve_constrained(&Matrix::from_pairs(&pairs).unwrap(), &limits, &one_thread(), &());
    assert!(matches!(refusal, Err(Conflict::NotFound { roles: 6, direct_grants: 0, .. })), "{refusal:?}");
}
