//! What must hold of every solution, checked with sets and nothing of the solver's.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rolemin_solver::{
    Constraints, Matrix, Monitor, Objective, Permission, Progress, Role, Settings, Solution, User,
};

pub(crate) type Pair = (User, Permission);

/// A matrix from a row of letters for each user: `a` is permission 0.
pub(crate) fn matrix(rows: &[&str]) -> Matrix {
    let pairs = rows
        .iter()
        .zip(0..)
        .flat_map(|(row, user)| letters(row).into_iter().map(move |held| (User(user), held)));
    Matrix::from_pairs(&pairs.collect::<Vec<_>>()).unwrap()
}

pub(crate) fn letters(row: &str) -> Vec<Permission> {
    row.bytes().map(|letter| Permission(u32::from(letter - b'a'))).collect()
}

/// Crown graphs side by side. One of n users needs the least k with C(k, ⌊k/2⌋) ≥ n roles.
pub(crate) fn crowns(sizes: &[u32]) -> Matrix {
    let (mut pairs, mut first) = (Vec::new(), 0);
    for size in sizes {
        for user in first..first + size {
            pairs.extend(
                (first..first + size).filter(|&held| held != user).map(|held| (User(user), Permission(held))),
            );
        }
        first += size;
    }
    Matrix::from_pairs(&pairs).unwrap()
}

/// Slack matrices of polygons side by side. One with 13 to 21 corners needs 7 roles, and one with 24 to 32 needs 8
/// (Vandaele et al.). Counting proves 6 up to 20 corners, and 7 up to 35.
pub(crate) fn polygons(sizes: &[u32]) -> Matrix {
    let (mut pairs, mut first) = (Vec::new(), 0);
    for &size in sizes {
        let cells = (0..size).flat_map(|user| (2..size).map(move |step| (user, (user + step) % size)));
        pairs.extend(cells.map(|(user, held)| (User(first + user), Permission(first + held))));
        first += size;
    }
    Matrix::from_pairs(&pairs).unwrap()
}

/// Stops the search after so many polls, and keeps what it reports.
pub(crate) struct StopAfter {
    polls: AtomicUsize,
    pub(crate) reports: Mutex<Vec<Progress>>,
}

impl StopAfter {
    pub(crate) fn polls(polls: usize) -> Self {
        Self { polls: polls.into(), reports: Mutex::default() }
    }
}

impl Monitor for StopAfter {
    fn should_stop(&self) -> bool {
        self.polls.fetch_update(Relaxed, Relaxed, |polls| polls.checked_sub(1)).is_err()
    }

    fn progress(&self, progress: &Progress) {
        self.reports.lock().unwrap().push(*progress);
    }
}

pub(crate) fn constraints(change: impl FnOnce(&mut Constraints)) -> Constraints {
    let mut constraints = Constraints::default();
    change(&mut constraints);
    constraints
}

pub(crate) fn one_thread() -> Settings {
    let mut settings = Settings::default();
    settings.threads = NonZeroUsize::new(1);
    settings
}

pub(crate) fn pairs(role: &Role) -> impl Iterator<Item = Pair> {
    role.users.iter().flat_map(|&user| role.permissions.iter().map(move |&held| (user, held)))
}

pub(crate) fn holders(matrix: &Matrix, permissions: &[Permission]) -> Vec<User> {
    let fits = |&user: &User| permissions.iter().all(|&held| matrix.holds(user, held));
    matrix.users().filter(|_| !permissions.is_empty()).filter(fits).collect()
}

/// The places of the kept and birthright roles.
pub(crate) fn given(solution: &Solution) -> BTreeSet<usize> {
    solution.kept.iter().chain([&solution.birthright]).flatten().copied().collect()
}

/// Exact access, every constraint, no spare link, and claims that agree with the roles.
pub(crate) fn check(matrix: &Matrix, constraints: &Constraints, solution: &Solution) {
    let Solution { roles, direct_grants, .. } = solution;
    let mut sources = BTreeMap::<Pair, usize>::new();
    roles.iter().flat_map(pairs).for_each(|pair| *sources.entry(pair).or_default() += 1);
    let mut granted: Vec<_> = sources.keys().chain(direct_grants).copied().collect();
    granted.sort();
    assert_eq!(granted, matrix.pairs().collect::<Vec<_>>(), "the access is not exact");

    let fewest_users = constraints.min_users.max(1);
    assert!(roles.len() <= constraints.max_roles.unwrap_or(usize::MAX));
    let is_limited =
        constraints.max_roles.is_some() || fewest_users > 1 || constraints.objective == Objective::Size;
    assert!(direct_grants.len() <= constraints.max_direct.unwrap_or(if is_limited { usize::MAX } else { 0 }));
    check_given(matrix, constraints, solution);

    let given = given(solution);
    for (place, Role { users, permissions }) in roles.iter().enumerate() {
        assert!(users.len() >= fewest_users && !permissions.is_empty());
        assert!(users.is_sorted_by(|a, b| a < b) && permissions.is_sorted_by(|a, b| a < b));
        let is_sole = |user, held| sources[&(user, held)] == 1;
        let is_given = given.contains(&place);
        let may_be_padded = solution.birthright == Some(place) || is_given && users.len() == fewest_users;
        assert!(
            may_be_padded || users.iter().all(|&user| permissions.iter().any(|&held| is_sole(user, held)))
        );
        assert!(is_given || permissions.iter().all(|&held| users.iter().any(|&user| is_sole(user, held))));
    }

    assert!(given.len() + solution.certificate.bound <= solution.lower_bound);
    assert!(solution.lower_bound <= roles.len() + direct_grants.len());
    assert!(!solution.is_optimal() || !direct_grants.is_empty() || solution.lower_bound == roles.len());
    for &(user, held, _) in &solution.certificate.weights {
        let could_grant = |role: &Role| {
            role.permissions.contains(&held) && holders(matrix, &role.permissions).contains(&user)
        };
        assert!(!given.iter().any(|&place| could_grant(&roles[place])));
    }
}

fn check_given(matrix: &Matrix, constraints: &Constraints, solution: &Solution) {
    let set = |role: &Role| role.permissions.iter().copied().collect::<BTreeSet<_>>();
    assert_eq!(solution.kept.len(), constraints.keep.len());
    for (role, place) in constraints.keep.iter().zip(&solution.kept) {
        let fits = holders(matrix, &role.permissions).len() >= constraints.min_users.max(1);
        assert_eq!(place.map(|place| set(&solution.roles[place])), fits.then(|| set(role)));
    }
    let users: Vec<_> = matrix.users().filter(|&user| !matrix.permissions_of(user).is_empty()).collect();
    let permissions: Vec<_> = matrix.permissions().filter(|&held| matrix.users_of(held) == users).collect();
    let expected = (constraints.birthright && !permissions.is_empty()).then_some(Role { users, permissions });
    assert_eq!(solution.birthright.map(|place| &solution.roles[place]), expected.as_ref());
}
