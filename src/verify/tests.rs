//! The verifier against brute force, and on certificates whose answer is a theorem.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use oorandom::Rand32;
use rolemin_solver::{Group, Matrix, Permission, User};

use super::{KnownCertificates, Settings, Verdict, check};
use crate::access::Access;
use crate::policy::{Certificate, Policy, Role, Status};

type Weights = Vec<(User, Permission, u64)>;

fn access(pairs: impl IntoIterator<Item = (u32, u32)>) -> Access {
    let pairs: Vec<_> = pairs.into_iter().map(|(u, p)| (User(u), Permission(p))).collect();
    let matrix = Matrix::from_pairs(&pairs).unwrap();
    let users = matrix.users().map(|user| format!("u{}", user.0)).collect();
    let permissions = matrix.permissions().map(|permission| format!("p{}", permission.0)).collect();
    Access { users, permissions, matrix, changes: Default::default() }
}

fn grid(users: u32, permissions: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..users).flat_map(move |user| (0..permissions).map(move |permission| (user, permission)))
}

fn random_access(random: &mut Rand32, most_users: u32, most_permissions: u32) -> Access {
    let cells = grid(random.rand_range(1..most_users + 1), random.rand_range(1..most_permissions + 1));
    let density = 0.15 + 0.8 * random.rand_float();
    access(cells.filter(|&cell| cell == (0, 0) || random.rand_float() < density))
}

fn policy(access: &Access, certificate: Option<Certificate>) -> Policy<'_> {
    Policy {
        changes: Default::default(),
        users: (&access.users).into(),
        permissions: (&access.permissions).into(),
        key_columns: Default::default(),
        objective: Default::default(),
        rules: Default::default(),
        unknown_juniors: Vec::new(),
        status: Status::Feasible,
        lower_bound: 0,
        roles: Vec::new(),
        direct_grants: Vec::new(),
        certificate,
    }
}

fn certify(access: &Access, capacity: u64, weights: &Weights, settings: &Settings<'_>) -> Verdict {
    check(
        access,
        &policy(access, Some(Certificate { capacity, weights: weights.clone(), ..Default::default() })),
        settings,
    )
}

fn certified(access: &Access, capacity: u64, weights: &Weights) -> Option<usize> {
    certify(access, capacity, weights, &Settings::default()).certified
}

/// Tries every set of users, with all the permissions that they share.
fn heaviest_role(matrix: &Matrix, weights: &Weights) -> u64 {
    let holders: Vec<u32> =
        matrix.permissions().map(|held| matrix.users_of(held).iter().map(|user| 1 << user.0).sum()).collect();
    let weight = |members: u32| {
        let inside =
            weights.iter().filter(|(u, p, _)| members >> u.0 & 1 == 1 && members & !holders[p.index()] == 0);
        inside.map(|entry| entry.2).sum()
    };
    (0..1 << matrix.user_count()).map(weight).max().unwrap()
}

/// Merges groups pair by pair, and rounds each up.
fn bound_by_definition(matrix: &Matrix, capacity: u64, weights: &Weights) -> usize {
    let mut groups: Vec<Weights> = Vec::new();
    for &(u, p, weight) in weights {
        let touches =
            |group: &mut Weights| group.iter().any(|&(v, q, _)| matrix.holds(u, q) && matrix.holds(v, p));
        let merged = groups.extract_if(.., touches).flatten().chain([(u, p, weight)]).collect();
        groups.push(merged);
    }
    groups
        .iter()
        .map(|group| group.iter().map(|entry| entry.2).sum::<u64>().div_ceil(capacity) as usize)
        .sum()
}

#[test]
fn a_certificate_holds_exactly_down_to_the_weight_of_the_heaviest_role() {
    let mut random = Rand32::new(1);
    for round in 0..1500 {
        // Every tenth round has neighbourhoods of several words.
        let access = random_access(&mut random, 8, if round % 10 == 0 { 40 } else { 9 });
        let (share, most) = (random.rand_float(), [1, 3, 1 << 20][round % 3]);
        let mut weights = vec![(User(0), Permission(0), 1)];
        for (user, permission) in access.matrix.pairs() {
            if random.rand_float() < share {
                weights.push((user, permission, random.rand_range(1..most + 1).into()));
            }
        }
        let heaviest = heaviest_role(&access.matrix, &weights);
        let expected = bound_by_definition(&access.matrix, heaviest, &weights);
        assert_eq!(certified(&access, heaviest, &weights), Some(expected), "round {round}");
        assert_eq!(certified(&access, heaviest - 1, &weights), None, "round {round}");
    }
}

#[test]
fn access_is_exact_only_when_the_grants_equal_the_input() {
    let mut random = Rand32::new(2);
    let mut outcomes = [0; 2];
    for _ in 0..3000 {
        let access = random_access(&mut random, 3, 3);
        let mut policy = policy(&access, None);
        let mut by_chance = || random.rand_float() < 0.6;
        policy.direct_grants = access.matrix.pairs().filter(|_| by_chance()).collect();
        let mut granted: BTreeSet<_> = policy.direct_grants.iter().copied().collect();
        for name in ["first", "second"] {
            let users: Vec<_> = access.matrix.users().filter(|_| by_chance()).collect();
            let permissions: Vec<_> = access.matrix.permissions().filter(|_| by_chance()).collect();
            granted.extend(users.iter().flat_map(|&user| permissions.iter().map(move |&held| (user, held))));
            policy.roles.push(Role { name: name.into(), users, permissions, ..Role::default() });
        }
        let expected = granted.into_iter().eq(access.matrix.pairs());
        assert_eq!(check(&access, &policy, &Settings::default()).access_is_exact, expected);
        outcomes[usize::from(expected)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}

/// A crown graph with a weight of 1 on each assignment. Its heaviest role has half of each side.
fn even_crown(size: u32) -> (Access, Weights) {
    let access = access(grid(size, size).filter(|(user, permission)| user != permission));
    let weights = access.matrix.pairs().map(|(user, permission)| (user, permission, 1)).collect();
    (access, weights)
}

#[test]
fn hundreds_of_roles_may_weigh_exactly_the_capacity() {
    let (access, weights) = even_crown(12);
    assert_eq!(certified(&access, 36, &weights), Some(4));
    assert_eq!(certified(&access, 35, &weights), None);
}

#[test]
fn a_check_that_is_given_up_certifies_nothing_and_blames_nothing() {
    let (access, weights) = even_crown(30);
    // Comparing the pairs polls once for each weight, so this gives up in the search for cliques.
    let polls = AtomicUsize::new(0);
    let give_up = || polls.fetch_add(1, Relaxed) >= weights.len();
    let verdict = certify(&access, 225, &weights, &Settings { give_up: &give_up, ..Settings::default() });
    assert_eq!(verdict.certified, None);
    assert!(!verdict.faults.iter().any(|fault| fault.contains("certificate")));
}

#[test]
fn a_large_isolated_set_is_checked_beside_a_row_and_a_column_that_are_full() {
    let size = 100_000;
    let access = access((1..=size).flat_map(|own| [(own, own), (own, 0), (0, own)]));
    let mut weights: Weights = (1..=size).map(|own| (User(own), Permission(own), 1)).collect();
    assert_eq!(certified(&access, 1, &weights), Some(100_000));
    weights.push((User(7), Permission(0), 1));
    assert_eq!(certified(&access, 1, &weights), None);
}

#[test]
fn a_certificate_that_is_known_to_hold_is_not_searched_again() {
    let (known, (access, mut weights)) = (KnownCertificates::default(), even_crown(8));
    let patient = Settings { known: Some(&known), ..Settings::default() };
    let hasty = Settings { known: Some(&known), give_up: &|| true, ..Settings::default() };
    assert_eq!(certify(&access, 16, &weights, &hasty).certified, None);
    assert_eq!(certify(&access, 16, &weights, &patient).certified, Some(4));
    weights.reverse();
    assert_eq!(certify(&access, 16, &weights, &hasty).certified, Some(4));
    assert_eq!(certify(&access, 15, &weights, &hasty).certified, None);
}

#[test]
fn a_check_can_be_given_up_before_it_has_compared_all_pairs() {
    // No clique search is needed here, since all weights together fit the capacity.
    let (access, weights) = even_crown(30);
    let verdict = certify(&access, 1000, &weights, &Settings { give_up: &|| true, ..Settings::default() });
    assert_eq!(verdict.certified, None);
}

fn counting(access: &Access, counted: Vec<(User, Permission)>) -> Verdict {
    let certificate = Certificate { capacity: 1, counted, ..Default::default() };
    check(access, &policy(access, Some(certificate)), &Settings::default())
}

/// By de Caen, Gregory and Pullman, the minimum is the least k with C(k, ⌊k/2⌋) ≥ n.
#[test]
fn counting_certifies_the_minimum_of_a_crown() {
    for (size, minimum) in [(2, 2), (3, 3), (4, 4), (6, 4), (7, 5), (10, 5), (11, 6), (35, 7), (36, 8)] {
        let crown = access(grid(size, size).filter(|(user, held)| user != held));
        assert_eq!(counting(&crown, crown.matrix.pairs().collect()).certified, Some(minimum), "crown {size}");
    }
}

#[test]
fn counting_never_certifies_more_roles_than_a_cover_has() {
    let (mut random, mut tight) = (Rand32::new(3), 0);
    for _ in 0..1500 {
        let access = random_access(&mut random, 7, 7);
        let share = random.rand_float();
        let counted = access.matrix.pairs().filter(|_| random.rand_float() < share).collect();
        let roles = rolemin_solver::solve(&access.matrix, &Default::default(), &()).roles.len();
        let certified = counting(&access, counted).certified.unwrap();
        assert!(certified <= roles);
        tight += usize::from(certified == roles && roles > 2);
    }
    assert!(tight >= 30, "only {tight} bounds were tight");
}

fn grouping(access: &Access, groups: &[Group]) -> Verdict {
    let certificate = Certificate { capacity: 1, groups: groups.to_vec(), ..Default::default() };
    check(access, &policy(access, Some(certificate)), &Settings::default())
}

/// What the role of each set of users pays for the groups that it touches, at most.
fn highest_payment(matrix: &Matrix, groups: &[Group]) -> u64 {
    let payment = |members: u32| {
        let users = || matrix.users().filter(|user| members >> user.0 & 1 == 1);
        let grants = |&(user, held): &(User, Permission)| {
            members >> user.0 & 1 == 1 && users().all(|other| matrix.holds(other, held))
        };
        groups.iter().filter(|group| group.assignments.iter().any(grants)).map(|group| group.weight).sum()
    };
    (0..1 << matrix.user_count()).map(payment).max().unwrap()
}

#[test]
fn groups_hold_exactly_while_no_role_pays_too_much_and_prove_no_more_than_a_cover_has() {
    let (mut random, mut outcomes) = (Rand32::new(4), [0; 2]);
    for round in 0..1500 {
        let access = random_access(&mut random, 7, 12);
        let share = random.rand_float() / 3.0;
        let mut group = |_| Group {
            assignments: access.matrix.pairs().filter(|_| random.rand_float() < share).collect(),
            weight: random.rand_range(1..100).into(),
        };
        let mut groups: Vec<_> = (0..1 + round % 12).map(&mut group).collect();
        // The dearest role then pays just within the capacity, or just over it.
        let scale = Group::CAPACITY / highest_payment(&access.matrix, &groups).max(100) + round % 2;
        groups.iter_mut().for_each(|group| group.weight *= scale);

        let (verdict, holds) =
            (grouping(&access, &groups), highest_payment(&access.matrix, &groups) <= Group::CAPACITY);
        assert_eq!(verdict.certified.is_some(), holds, "round {round}");
        let roles = rolemin_solver::solve(&access.matrix, &Default::default(), &()).roles.len();
        assert!(verdict.certified <= Some(roles), "round {round}");
        outcomes[usize::from(holds)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 400), "{outcomes:?}");
}

#[test]
fn each_role_that_a_group_needs_pays_its_weight() {
    let crown = access(grid(7, 7).filter(|(user, held)| user != held));
    let share =
        |parts: u64| Group { assignments: crown.matrix.pairs().collect(), weight: Group::CAPACITY / parts };
    assert_eq!(grouping(&crown, &[share(2)]).certified, Some(3));
    assert_eq!(grouping(&crown, &[share(2), share(4), share(4)]).certified, Some(5));
}

#[test]
fn a_group_with_a_senseless_weight_or_an_assignment_that_the_input_lacks_is_a_fault() {
    let cases =
        [(0, 0, "group 1 is not"), (0, Group::CAPACITY + 1, "group 1 is not"), (1, 1, "the input lacks")];
    for (held, weight, reason) in cases {
        let group = Group { assignments: vec![(User(0), Permission(held))], weight };
        let verdict = grouping(&access([(0, 0), (1, 1)]), &[group]);
        assert!(
            verdict.certified.is_none() && verdict.faults.iter().any(|fault| fault.contains(reason)),
            "{reason}"
        );
    }
}

#[test]
fn groups_are_read_back_as_they_were_written() {
    let crown = access(grid(4, 4).filter(|(user, held)| user != held));
    let groups = vec![Group { assignments: crown.matrix.pairs().collect(), weight: Group::CAPACITY - 1 }];
    let mut text = Vec::new();
    policy(&crown, Some(Certificate { capacity: 1, groups, ..Default::default() })).write(&mut text).unwrap();
    assert_eq!(check(&crown, &Policy::parse(&text).unwrap(), &Settings::default()).certified, Some(4));
}

#[test]
fn a_counted_assignment_that_the_input_lacks_is_a_fault() {
    let verdict = counting(&access([(0, 0), (1, 1)]), vec![(User(0), Permission(1))]);
    assert_eq!(verdict.certified, None);
    assert!(
        verdict.faults.iter().any(|fault| fault.contains("it counts") && fault.contains("the input lacks"))
    );
}

#[test]
fn lost_access_is_told_in_order_among_many_users() {
    let access = access(grid(20_000, 1));
    let users = access.matrix.users().filter(|user| user.0 % 3000 != 2999).collect();
    let role = Role { name: "all".into(), users, permissions: vec![Permission(0)], ..Default::default() };
    let policy = Policy { roles: vec![role], ..policy(&access, None) };
    let settings = Settings { listed: 3, ..Default::default() };
    let expected = "The access of 6 users would change, with 0 assignments gained and 6 assignments lost:
  \"u2999\" would lose \"p0\"
  \"u5999\" would lose \"p0\"
  \"u8999\" would lose \"p0\"
  and 3 more users";
    assert_eq!(check(&access, &policy, &settings).faults, [expected]);
}
