//! Starts and checkpoints.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use oorandom::Rand32;
use rolemin_solver::{
    Constraints, Method, Monitor, Permission, Phase, Role, Settings, Solution, Start, User, resume, solve,
    solve_constrained,
};

use crate::check::{StopAfter, check, crowns, one_thread, polygons};
use crate::properties::instances;

const METHODS: [Method; 6] = [
    Method::Auto,
    Method::Enumerate,
    Method::BranchAndPrice,
    Method::Decision,
    Method::Greedy,
    Method::LargeBicliques,
];

fn settings(method: Method, time_limit: Option<Duration>) -> Settings {
    let mut settings = one_thread();
    (settings.method, settings.time_limit) = (method, time_limit);
    settings
}

/// Each method in turn, whole and then in pieces.
fn settings_for(turn: usize, time_limit: Option<Duration>) -> Settings {
    let mut settings = settings(METHODS[turn % METHODS.len()], time_limit);
    settings.pieces = NonZeroUsize::MIN.saturating_add(turn / METHODS.len() % 3);
    (settings.max_bicliques, settings.large_size) = (2, 2);
    settings
}

/// Lower is better, by what the documentation of each limit says that the search is for.
fn cost(solution: &Solution, constraints: &Constraints) -> usize {
    let (roles, direct) = (solution.roles.len(), solution.direct_grants.len());
    match constraints {
        Constraints { max_direct: Some(_), .. } => roles,
        Constraints { max_roles: Some(_), .. } => direct,
        _ => roles + direct,
    }
}

#[test]
fn a_resumed_run_is_never_worse_than_its_start_even_without_time() {
    let mut resumed = 0;
    for (turn, (matrix, constraints)) in instances(1500, 12).enumerate() {
        let Ok(earlier) = solve_constrained(&matrix, &constraints, &one_thread(), &()) else { continue };
        for time_limit in [Some(Duration::ZERO), None] {
            let settings = settings_for(turn, time_limit);
            let later = resume(&matrix, &[earlier.clone().into()], &constraints, &settings, &()).unwrap();
            check(&matrix, &constraints, &later);
            assert!(cost(&later, &constraints) <= cost(&earlier, &constraints), "instance {turn}");
            assert!(later.certificate.bound >= earlier.certificate.bound, "instance {turn}");
        }
        resumed += 1;
    }
    assert!(resumed > 500, "only {resumed} runs were resumed");
}

#[test]
fn a_forged_start_changes_neither_the_access_nor_the_minimum() {
    let (mut random, mut resumed) = (Rand32::new(0), 0);
    for (matrix, constraints) in instances(1500, 10) {
        let minimum = solve(&matrix, &one_thread(), &());
        let mut start = Start::from(minimum.clone());
        let (user, held) = (User(random.rand_range(0..12)), Permission(random.rand_range(0..12)));
        match random.rand_range(0..5) {
            0 => start.weights.push((user, held, start.capacity)),
            1 => start.weights = matrix.pairs().map(|(user, held)| (user, held, 1)).collect(),
            2 => start.weights.extend(start.weights.clone()),
            3 => start.weights.iter_mut().for_each(|entry| entry.2 = u64::MAX),
            _ => start.capacity /= 2,
        }
        start.roles.pop();
        start.roles.iter_mut().take(2).for_each(|role| role.users.push(user));
        start
            .roles
            .push(Role { users: matrix.users().collect(), permissions: matrix.permissions().collect() });

        let starts = [start];
        let found = resume(&matrix, &starts, &Constraints::default(), &one_thread(), &()).unwrap();
        check(&matrix, &Constraints::default(), &found);
        assert_eq!((found.roles.len(), found.lower_bound), (minimum.roles.len(), minimum.roles.len()));
        if let Ok(found) = resume(&matrix, &starts, &constraints, &one_thread(), &()) {
            check(&matrix, &constraints, &found);
            resumed += 1;
        }
    }
    assert!(resumed > 500, "only {resumed} runs were resumed under constraints");
}

#[test]
fn starts_that_each_solve_one_component_need_no_search_together() {
    let matrix = crowns(&[6, 6]);
    let best = Start::from(solve(&matrix, &settings(Method::Enumerate, None), &()));
    let half = |half: u32| {
        let mut start = best.clone();
        start.roles.retain(|role| role.users[0].0 / 6 == half);
        start.weights.retain(|(user, ..)| user.0 / 6 == half);
        start
    };
    let searches = |starts: &[Start]| {
        let (settings, phases) = (settings(Method::BranchAndPrice, None), StopAfter::polls(usize::MAX));
        let found = resume(&matrix, starts, &Constraints::default(), &settings, &phases).unwrap();
        assert_eq!((found.roles.len(), found.is_optimal()), (8, true));
        phases.reports.into_inner().unwrap().iter().any(|report| report.phase == Phase::ColumnGeneration)
    };
    assert!(searches(&[half(0)]));
    assert!(!searches(&[half(0), half(1)]));
}

/// Takes every checkpoint, and slows the search so that there are some.
#[derive(Default)]
pub(crate) struct Keeper(pub(crate) Mutex<Vec<Solution>>);

impl Monitor for Keeper {
    fn should_stop(&self) -> bool {
        thread::sleep(Duration::from_micros(100));
        false
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        Some(Duration::ZERO)
    }

    fn checkpoint(&self, solution: Solution) {
        self.0.lock().unwrap().push(solution);
    }
}

#[test]
fn checkpoints_keep_the_constraints_improve_and_leave_the_result_alone() {
    let mut taken = 0;
    for (turn, (matrix, constraints)) in instances(300, 14).enumerate() {
        let (settings, keeper) = (settings_for(turn, None), Keeper::default());
        let roles = |monitor| solve_constrained(&matrix, &constraints, &settings, monitor).map(|it| it.roles);
        assert_eq!(roles(&keeper as &dyn Monitor), roles(&()), "instance {turn}");
        let checkpoints = keeper.0.into_inner().unwrap();
        checkpoints.iter().for_each(|checkpoint| check(&matrix, &constraints, checkpoint));
        let figures =
            |it: &Solution| (it.roles.len(), it.direct_grants.len(), it.lower_bound, it.certificate.bound);
        for pair in checkpoints.windows(2) {
            assert!(cost(&pair[1], &constraints) <= cost(&pair[0], &constraints), "instance {turn}");
            assert_ne!(figures(&pair[0]), figures(&pair[1]), "instance {turn}");
        }
        taken += checkpoints.len();
    }
    assert!(taken > 100, "only {taken} checkpoints were taken");
}

/// Stops the search at the first checkpoint with fewer than 40 roles, or when it is plain that none will come.
struct Awaits {
    has_come: AtomicBool,
    started: Instant,
}

impl Monitor for Awaits {
    fn should_stop(&self) -> bool {
        self.has_come.load(Relaxed) || self.started.elapsed() > Duration::from_secs(120)
    }

    fn checkpoint_interval(&self) -> Option<Duration> {
        Some(Duration::from_millis(1))
    }

    fn checkpoint(&self, solution: Solution) {
        self.has_come.fetch_or(solution.roles.len() < 40 && !self.should_stop(), Relaxed);
    }
}

#[test]
fn the_gains_of_a_piece_that_never_ends_reach_a_checkpoint() {
    // A role for each user makes 40. No search proves the minimum of a piece, which is 7.
    let mut settings = settings(Method::Auto, None);
    settings.pieces = NonZeroUsize::new(2).unwrap();
    let awaits = Awaits { has_come: false.into(), started: Instant::now() };
    solve(&polygons(&[20, 20]), &settings, &awaits);
    assert!(awaits.has_come.into_inner());
}
