//! Leads, on companies whose stray and missing grants are known.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;

use oorandom::Rand32;
use rolemin_solver::{Action, Explanation, Matrix, Permission, Role, Stop, User, explain};

use crate::check::{Pair, StopAfter, letters, matrix, one_thread, pairs};

/// Planted roles of 6 to 12 permissions, of which each user has three.
pub(crate) struct Company {
    pub(crate) clean: Matrix,
    /// With a share of the assignments left out, and as many added.
    pub(crate) messy: Matrix,
    /// The size of the planted policy.
    pub(crate) size: usize,
}

impl Company {
    pub(crate) fn new(roles: u32, users: u32, noise: f32) -> Self {
        let mut random = Rand32::new(1);
        let mut role = |_| {
            Vec::from_iter(
                (0..random.rand_range(6..13)).map(|_| Permission(random.rand_range(0..20 * roles))),
            )
        };
        let planted: Vec<_> = (0..roles).map(&mut role).collect();
        let (mut clean, mut messy) = (Vec::new(), Vec::new());
        for user in (0..users).flat_map(|user| [User(user); 3]) {
            clean.extend(planted[random.rand_range(0..roles) as usize].iter().map(|&held| (user, held)));
        }
        let clean = Matrix::from_pairs(&clean).unwrap();
        for pair in clean.pairs() {
            let stray = (User(random.rand_range(0..users)), Permission(random.rand_range(0..20 * roles)));
            messy.extend((random.rand_float() >= noise).then_some(pair));
            messy.extend((random.rand_float() < noise).then_some(stray));
        }
        let size = planted.iter().map(|role| 1 + role.len()).sum::<usize>() + 3 * users as usize;
        Self { clean, messy: Matrix::from_pairs(&messy).unwrap(), size }
    }
}

fn proposed(found: &Explanation, action: Action) -> BTreeSet<Pair> {
    found.leads.iter().filter(|lead| lead.action == action).map(|lead| (lead.user, lead.permission)).collect()
}

fn beyond(matrix: &Matrix, other: &Matrix) -> BTreeSet<Pair> {
    matrix.pairs().filter(|&(user, held)| !other.holds(user, held)).collect()
}

/// Each lead is an exception to the roles, stands once and in order, and has true evidence.
fn check(matrix: &Matrix, found: &Explanation) {
    let covered: BTreeSet<_> = found.roles.iter().flat_map(pairs).collect();
    let (revoked, granted) = (proposed(found, Action::Revoke), proposed(found, Action::Grant));
    assert_eq!(revoked, matrix.pairs().filter(|pair| !covered.contains(pair)).collect());
    assert!(granted.iter().all(|&(user, held)| covered.contains(&(user, held)) && !matrix.holds(user, held)));
    assert_eq!(revoked.len() + granted.len(), found.leads.len());
    assert!(found.leads.is_sorted_by(|a, b| a.confidence >= b.confidence));
    for lead in &found.leads {
        assert!((0.0..1.0).contains(&lead.confidence));
        assert_eq!(lead.peers.is_some(), found.roles.iter().any(|role| role.users.contains(&lead.user)));
        let Some(peers) = lead.peers else { continue };
        let Role { users, permissions } = &found.roles[peers.role];
        assert!(users.contains(&lead.user));
        assert_eq!(permissions.contains(&lead.permission), lead.action == Action::Grant);
        assert_eq!(peers.holders, users.iter().filter(|&&user| matrix.holds(user, lead.permission)).count());
        assert_eq!(peers.held, permissions.iter().filter(|&&held| matrix.holds(lead.user, held)).count());
    }
}

#[test]
fn nearly_all_planted_faults_are_found_and_little_else_on_any_number_of_threads() {
    let (company, mut settings) = (Company::new(300, 3000, 0.02), one_thread());
    for threads in [1, 3] {
        settings.threads = NonZeroUsize::new(threads);
        let found = explain(&company.messy, &[], &settings, &());
        check(&company.messy, &found);
        let planted = [beyond(&company.messy, &company.clean), beyond(&company.clean, &company.messy)];
        for (action, planted) in [Action::Revoke, Action::Grant].into_iter().zip(planted) {
            let proposed = proposed(&found, action);
            let right = proposed.intersection(&planted).count();
            assert!(
                100 * right >= 97 * planted.len().max(proposed.len()),
                "{action:?}: {right} of {}",
                planted.len()
            );
        }
        assert!(found.stop == Stop::Finished && found.roles.len() <= 310, "{} roles", found.roles.len());
    }
}

#[test]
fn a_clean_company_gets_no_lead() {
    assert_eq!(explain(&Company::new(100, 1000, 0.0).clean, &[], &one_thread(), &()).leads, []);
}

#[test]
fn one_thread_and_one_seed_give_one_answer() {
    let company = Company::new(40, 200, 0.1);
    let [first, second] = [(); 2].map(|()| explain(&company.messy, &[], &one_thread(), &()));
    assert_eq!((first.roles, first.leads), (second.roles, second.leads));
}

#[test]
fn a_search_stopped_at_any_poll_has_true_evidence() {
    let company = Company::new(40, 200, 0.05);
    for polls in [0, 1, 5, 30, 100, 300] {
        let found = explain(&company.messy, &[], &one_thread(), &StopAfter::polls(polls));
        check(&company.messy, &found);
        assert_eq!(found.stop, Stop::Interrupted);
    }
}

#[test]
fn granting_takes_more_evidence_than_revoking() {
    // Two of three hold f. That is enough to question the one who holds x, but not to hand f out.
    let found = explain(&matrix(&["abcdef", "abcdef", "abcdex"]), &[], &one_thread(), &());
    assert!(proposed(&found, Action::Revoke).contains(&(User(2), Permission(23))));
    assert_eq!(proposed(&found, Action::Grant), BTreeSet::new());
}

#[test]
fn a_kept_role_stays_as_it_is_and_goes_to_those_who_hold_most_of_it() {
    let keep = ["abc", "xyz", "q"].map(|held| Role { users: Vec::new(), permissions: letters(held) });
    let matrix = matrix(&["abc", "abc", "abc", "ab", "a", "q"]);
    let found = explain(&matrix, &keep, &one_thread(), &());
    check(&matrix, &found);
    assert_eq!(found.kept, [Some(0), None, Some(1)]);
    assert_eq!(found.roles[0], Role { users: (0..4).map(User).collect(), permissions: letters("abc") });
    assert_eq!(proposed(&found, Action::Grant), BTreeSet::from([(User(3), Permission(2))]));
    assert_eq!(proposed(&found, Action::Revoke), BTreeSet::from([(User(4), Permission(0))]));
}

#[test]
fn an_empty_matrix_has_no_roles() {
    assert!(explain(&matrix(&[]), &[], &one_thread(), &()).roles.is_empty());
}
