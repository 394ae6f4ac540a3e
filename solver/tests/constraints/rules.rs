//! Caps, conflicts and hierarchies, in random mixes with every other constraint.

use oorandom::Rand32;
use rolemin_solver::{
    Breach, Conflict, Constraints, Matrix, Objective, Permission, Role, Solution, User, resume,
    solve_constrained,
};

use crate::check::{StopAfter, constraints, given, letters, matrix, one_thread};
use crate::long_runs::Keeper;
use crate::properties::{instances, random_constraints};
use crate::ruled_check::check;
use crate::ruled_exhaustive::{PERMISSIONS, fewest_direct};

fn mine(matrix: &Matrix, constraints: &Constraints) -> Result<Solution, Conflict> {
    solve_constrained(matrix, constraints, &one_thread(), &())
}

/// Adds random rules over so many permissions.
fn with_rules(mut all: Constraints, random: &mut Rand32, permissions: u32) -> Constraints {
    let mut maybe =
        |from: u32, to: u32| (random.rand_range(0..3) == 0).then(|| random.rand_range(from..to) as usize);
    (all.max_permissions, all.min_permissions) = (maybe(1, permissions), maybe(2, 4).unwrap_or(0));
    (all.max_roles_per_user, all.max_depth) = (maybe(1, 4), maybe(1, 4));
    all.objective = if maybe(0, 1).is_some() { Objective::Size } else { Objective::Roles };
    let conflicts = maybe(1, 5).unwrap_or(0);
    all.hierarchy = random.rand_range(0..2) == 0;
    let set =
        |_| (0..random.rand_range(2..4)).map(|_| Permission(random.rand_range(0..permissions))).collect();
    all.conflicts = (0..conflicts).map(set).collect();
    all
}

fn ruled_instances(count: u64, side: u32) -> impl Iterator<Item = (Matrix, Constraints)> {
    let mut random = Rand32::new(1);
    instances(count, side).map(move |(matrix, limits)| {
        let limits = if random.rand_range(0..2) == 0 { limits } else { Constraints::default() };
        (matrix, with_rules(limits, &mut random, side))
    })
}

#[test]
fn any_mix_of_rules_holds_with_exact_access_also_when_stopped() {
    let (mut solved, mut inheriting) = (0, 0);
    for (matrix, asked) in ruled_instances(400, 11) {
        let keeper = Keeper::default();
        if let Ok(found) = solve_constrained(&matrix, &asked, &one_thread(), &keeper) {
            check(&matrix, &asked, &found);
            (solved, inheriting) = (solved + 1, inheriting + usize::from(!found.juniors.is_empty()));
            let resumed = resume(&matrix, &[found.into()], &asked, &one_thread(), &StopAfter::polls(10));
            resumed.iter().for_each(|resumed| check(&matrix, &asked, resumed));
        }
        keeper.0.into_inner().unwrap().iter().for_each(|checkpoint| check(&matrix, &asked, checkpoint));
        for polls in [0, 5, 30] {
            let stopped = solve_constrained(&matrix, &asked, &one_thread(), &StopAfter::polls(polls));
            stopped.iter().for_each(|stopped| check(&matrix, &asked, stopped));
        }
    }
    assert!(solved > 250 && inheriting > 20, "{solved} were solved, and {inheriting} with juniors");
}

/// What is made small, in its order.
fn rank(asked: &Constraints, roles: usize, direct: usize) -> (usize, usize) {
    match asked.max_direct {
        Some(_) => (roles, direct),
        None if asked.max_roles.is_none() && asked.min_users > 1 => (roles + direct, direct),
        None => (direct, roles),
    }
}

#[test]
fn results_bounds_and_refusals_agree_with_brute_force() {
    let (mut random, mut counts) = (Rand32::new(2), [0; 4]);
    for turn in 0..1500 {
        let cells = (0..6 * PERMISSIONS).filter(|_| random.rand_float() < 0.7);
        let pairs: Vec<_> =
            cells.map(|cell| (User(cell / PERMISSIONS), Permission(cell % PERMISSIONS))).collect();
        let matrix = Matrix::from_pairs(&pairs).unwrap();
        let limits =
            if turn % 2 == 0 { random_constraints(&mut random, PERMISSIONS) } else { Constraints::default() };
        let mut asked = with_rules(limits, &mut random, PERMISSIONS);
        asked.objective = Objective::Roles;
        let found = mine(&matrix, &asked);
        if matches!(found, Err(Conflict::NoRoleAllowed | Conflict::GivenRoleBreaksRule { .. })) {
            continue;
        }
        let table = fewest_direct(&matrix, &asked);
        let is_traded = asked.max_roles.is_some() || asked.min_users.max(asked.min_permissions) > 1;
        let most_direct = asked.max_direct.unwrap_or(if is_traded { usize::MAX } else { 0 });
        let choices = table.iter().enumerate().filter_map(|(roles, direct)| Some((roles, (*direct)?)));
        let within = choices
            .clone()
            .filter(|&(roles, direct)| roles <= asked.max_roles.unwrap_or(roles) && direct <= most_direct);
        let best = within.map(|(roles, direct)| rank(&asked, roles, direct)).min();
        // Only without these is the brute force's question the same, rather than a looser one.
        let is_same_question = asked.keep.is_empty() && asked.min_users < 2;
        let context = format!("{pairs:?} {asked:?} {found:?}");
        match found {
            Ok(found) => {
                check(&matrix, &asked, &found);
                let reached = Some(rank(&asked, found.roles.len(), found.direct_grants.len()));
                let (first, second) = best.expect(&context);
                let is_plain = asked.max_direct.is_none() && !is_traded;
                assert!(
                    reached >= best && found.objective_bound <= if is_plain { second } else { first },
                    "{context}"
                );
                assert!(reached == best || !found.is_optimal(), "a false claim: {context}");
                let exact = choices.clone().find(|&(_, direct)| direct == 0);
                assert!(
                    exact.is_none_or(|(roles, _)| found.bound_under_rules.max(found.lower_bound) <= roles),
                    "{context}"
                );
                assert!(given(&found).len() <= found.lower_bound);
                counts[0] += usize::from(is_same_question);
                counts[1] += usize::from(is_same_question && reached != best);
                counts[2] += usize::from(found.is_optimal() && found.roles.len() > found.lower_bound);
            }
            Err(Conflict::NotFound { .. } | Conflict::NoRoomForKept { .. }) => {
                counts[1] += usize::from(is_same_question && best.is_some());
            }
            // A person who does not fit is refused, though permissions that no role may hold could be direct.
            Err(Conflict::NoRoomForUser { .. }) if asked.min_permissions > 1 => {
                assert!(choices.clone().all(|(_, direct)| direct > 0), "{context}");
            }
            Err(_) => {
                assert!(
                    best.is_none() || asked.birthright && asked.min_users > 1,
                    "a false refusal: {context}"
                );
                counts[3] += 1;
            }
        }
    }
    let [compared, missed, proven_by_rules, refused] = counts;
    assert!(compared > 500 && missed == 0 && proven_by_rules > 30 && refused > 50, "{counts:?}");
}

#[test]
fn a_hierarchy_keeps_the_fewest_roles_and_is_never_larger() {
    let mut smaller = 0;
    for (matrix, _) in instances(200, 14) {
        let flat = mine(&matrix, &Constraints::default()).unwrap();
        let asked = constraints(|all| all.hierarchy = true);
        let found = mine(&matrix, &asked).unwrap();
        check(&matrix, &asked, &found);
        assert!(found.is_optimal() && found.roles.len() == flat.roles.len() && found.size() <= flat.size());
        smaller += usize::from(found.size() < flat.size());
    }
    assert!(smaller > 40, "only {smaller} got smaller");
}

#[test]
fn for_size_a_new_role_goes_between_and_the_depth_is_limited_on_request() {
    // Three teams of three share four permissions, which nobody holds alone.
    let matrix = matrix(&["abcdef", "abcdgh", "abcdij"].repeat(3));
    let by_size = |max_depth| {
        let asked = constraints(|all| {
            (all.hierarchy, all.objective, all.max_depth) = (true, Objective::Size, max_depth)
        });
        let found = mine(&matrix, &asked).unwrap();
        check(&matrix, &asked, &found);
        (found.roles.len(), found.size(), found.roles.iter().filter(|role| role.users.is_empty()).count())
    };
    assert_eq!([by_size(None), by_size(Some(1))], [(4, 4 + 9 + 3 + 10, 1), (3, 3 + 9 + 18, 0)]);
}

#[test]
fn counting_proves_what_no_certificate_can() {
    let found = mine(&matrix(&["abcdefg"]), &constraints(|all| all.max_permissions = Some(3))).unwrap();
    assert!(
        found.is_optimal() && (found.roles.len(), found.lower_bound, found.bound_under_rules) == (3, 1, 3)
    );
    let found =
        mine(&matrix(&["a", "b", "ab"]), &constraints(|all| all.max_roles_per_user = Some(1))).unwrap();
    assert!(
        found.is_optimal() && (found.roles.len(), found.lower_bound, found.bound_under_rules) == (3, 2, 3)
    );
}

#[test]
fn a_refusal_names_the_user_or_the_role_that_shows_it() {
    let matrix = matrix(&["a", "abc", "ab"]);
    let triangle = ["ab", "bc", "ac"].map(letters).to_vec();
    let refusal = |change: &dyn Fn(&mut Constraints)| mine(&matrix, &constraints(change)).unwrap_err();
    assert!(matches!(
        refusal(&|all| (all.conflicts, all.max_roles_per_user) = (triangle.clone(), Some(2))),
        Conflict::NoRoomForUser { user: User(1), is_proven: true, .. }
    ));
    assert!(matches!(
        refusal(&|all| (all.min_permissions, all.max_direct) = (2, Some(0))),
        Conflict::SmallUsers { user: User(0), direct_grants: 1, .. }
    ));
    let keep = ["a", "cb"].map(|role| Role { users: Vec::new(), permissions: letters(role) }).to_vec();
    assert!(matches!(
        refusal(&|all| (all.conflicts, all.keep) = (triangle.clone(), keep.clone())),
        Conflict::GivenRoleBreaksRule { kept: Some(1), breach: Breach::Conflict(1), .. }
    ));
}
