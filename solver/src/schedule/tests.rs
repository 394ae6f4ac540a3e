//! Every method against brute force and theorems.

use super::methods::pricing_alone;
use crate::api::{Monitor, Solution};
use crate::base::Random;
use crate::model::{Matrix, Problem, Subproblem};
use crate::run::{Method, Progress, Settings, Stop};
use crate::testing::{
    Watch, cells, crown, dented_crown, oracle, polygon, random_matrix, settings, solve_problem, solve_with,
};

const EXACT_METHODS: [Method; 3] = [Method::Auto, Method::Enumerate, Method::BranchAndPrice];

fn solve_by_pricing_alone(problem: &Problem, threads: usize, monitor: &dyn Monitor) -> Solution {
    solve_with(pricing_alone, problem, &settings(Method::BranchAndPrice, threads), monitor)
}

#[test]
fn every_exact_method_equals_brute_force_at_one_and_several_threads() {
    for seed in 0..3000 {
        let matrix = random_matrix(seed, 8);
        let (whole, all) = (Problem::whole(&matrix), cells(matrix.pairs()));
        let minimum = oracle::minimum(&all, &all);
        for threads in [1, 3] {
            let solutions =
                EXACT_METHODS.map(|method| solve_problem(&whole, &settings(method, threads), &()));
            for solution in solutions.iter().chain([&solve_by_pricing_alone(&whole, threads, &())]) {
                oracle::check(&all, &all, solution, minimum);
                assert!(solution.is_optimal(), "seed {seed}");
            }
        }
    }
}

#[test]
fn every_exact_method_equals_brute_force_where_the_fractional_bound_falls_short() {
    let mut branched = [0; 4];
    for seed in 0..200 {
        let matrix = dented_crown(seed);
        let (whole, all) = (Problem::whole(&matrix), cells(matrix.pairs()));
        let minimum = oracle::minimum(&all, &all);
        let solutions = EXACT_METHODS.map(|method| solve_problem(&whole, &settings(method, 2), &()));
        let priced = solve_by_pricing_alone(&whole, 2, &());
        for (solution, branched) in solutions.iter().chain([&priced]).zip(&mut branched) {
            oracle::check(&all, &all, solution, minimum);
            assert!(solution.is_optimal(), "seed {seed}");
            *branched += usize::from(solution.certificate.bound < minimum);
        }
    }
    assert!(branched.iter().all(|&count| count >= 60), "only {branched:?} of these needed cuts or branching");
}

#[test]
#[should_panic = "a proven cover is not the minimum"]
fn the_oracle_refuses_a_proof_of_a_cover_that_is_not_the_minimum() {
    let all = cells(crown(6).pairs());
    let first = solve_problem(&Problem::whole(&crown(6)), &settings(Method::Auto, 1), &Watch::stopping_at(0));
    oracle::check(&all, &all, &Solution { stop: Stop::Proven, ..first }, 4);
}

#[test]
fn a_problem_that_requires_only_some_assignments_equals_brute_force() {
    for seed in 0..1000 {
        let (matrix, mut random) = (random_matrix(seed, 8), Random::new(seed));
        let whole = Problem::whole(&matrix);
        let problem =
            Subproblem::new(&whole, whole.assignments().filter(|_| random.unit() < 0.7).collect()).problem;
        let (allowed, required) =
            (cells(problem.allowed().pairs()), cells(problem.assignments().map(|at| problem.pair(at))));
        let minimum = oracle::minimum(&allowed, &required);
        for method in EXACT_METHODS {
            let solution = solve_problem(&problem, &settings(method, 1), &());
            oracle::check(&allowed, &required, &solution, minimum);
            assert!(solution.is_optimal(), "seed {seed}");
        }
    }
}

/// By de Caen, Gregory and Pullman, the minimum is the least k with C(k, ⌊k/2⌋) ≥ n.
#[test]
fn crown_graphs_are_proven_up_to_seven() {
    for (size, minimum) in [(2, 2), (3, 3), (4, 4), (5, 4), (6, 4), (7, 5)] {
        let (matrix, all) = (crown(size), cells(crown(size).pairs()));
        let whole = Problem::whole(&matrix);
        let solutions = EXACT_METHODS.map(|method| solve_problem(&whole, &settings(method, 2), &()));
        for solution in solutions.iter().chain([&solve_by_pricing_alone(&whole, 2, &())]) {
            oracle::check(&all, &all, solution, minimum);
            assert!(solution.is_optimal(), "crown {size}");
        }
    }
}

#[test]
fn larger_crown_graphs_are_proven_by_counting() {
    for (size, minimum) in [(10, 5), (11, 6), (20, 6), (21, 7), (35, 7), (36, 8), (70, 8), (71, 9), (126, 9)]
    {
        let solution = solve_problem(
            &Problem::whole(&crown(size)),
            &settings(Method::Auto, 1),
            &Watch::stopping_at(5000),
        );
        assert_eq!(
            (solution.roles.len(), solution.certificate.counted_bound),
            (minimum, minimum),
            "crown {size}"
        );
    }
}

/// Stops the search once it has a cover of so many roles, or else as its watch does.
struct UntilRoles(usize, Watch);

impl Monitor for UntilRoles {
    fn should_stop(&self) -> bool {
        let Self(roles, watch) = self;
        watch.should_stop() || watch.reports.lock().unwrap().last().is_some_and(|last| last.roles == *roles)
    }

    fn progress(&self, progress: &Progress) {
        self.1.progress(progress);
    }
}

/// The minima are those of Vandaele, Gillis, Glineur and Tuyttens. The polls that it takes vary thirtyfold with the seed.
#[test]
fn polygons_get_their_minimum() {
    for (size, minimum) in [(13, 7), (16, 7), (19, 7), (24, 8), (28, 8)] {
        let monitor = UntilRoles(minimum, Watch::stopping_at(50_000));
        let solution = solve_problem(&Problem::whole(&polygon(size)), &settings(Method::Auto, 1), &monitor);
        assert_eq!(solution.roles.len(), minimum, "polygon {size}");
    }
}

#[test]
fn a_search_stopped_at_any_poll_has_exact_access_and_true_bounds() {
    let mut interrupted = 0;
    for (matrix, minimum) in [(crown(7), Some(5)), (crown(6), Some(4))]
        .into_iter()
        .chain((0..40).map(|seed| (random_matrix(seed, 8), None)))
    {
        let (whole, all) = (Problem::whole(&matrix), cells(matrix.pairs()));
        let minimum = minimum.unwrap_or_else(|| oracle::minimum(&all, &all));
        for method in EXACT_METHODS.map(Some).into_iter().chain([None]) {
            let mut poll = 0;
            loop {
                let watch = Watch::stopping_at(poll);
                let solution = match method {
                    Some(method) => solve_problem(&whole, &settings(method, 1 + poll % 2), &watch),
                    None => solve_by_pricing_alone(&whole, 1 + poll % 2, &watch),
                };
                oracle::check(&all, &all, &solution, minimum);
                let reports = watch.reports.into_inner().unwrap();
                assert!(
                    reports.iter().all(|report| report.lower_bound <= minimum && minimum <= report.roles),
                    "{reports:?}"
                );
                if solution.is_optimal() {
                    break;
                }
                assert_eq!(solution.stop, Stop::Interrupted);
                (poll, interrupted) = (poll + 1 + poll / 3, interrupted + 1);
            }
        }
    }
    assert!(interrupted > 300);
}

#[test]
fn the_first_cover_is_no_worse_than_a_role_for_each_distinct_user_or_permission() {
    for seed in 0..500 {
        let matrix = random_matrix(seed, 12);
        let distinct = |matrix: &Matrix| {
            let rows: std::collections::BTreeSet<_> =
                matrix.users().map(|user| matrix.permissions_of(user)).collect();
            rows.iter().filter(|row| !row.is_empty()).count()
        };
        let solution =
            solve_problem(&Problem::whole(&matrix), &settings(Method::Auto, 1), &Watch::stopping_at(0));
        assert!(solution.roles.len() <= distinct(&matrix).min(distinct(&matrix.transposed())), "seed {seed}");
    }
}

#[test]
fn one_thread_and_one_seed_give_one_answer() {
    for (seed, method) in (0..30).zip(EXACT_METHODS.into_iter().cycle()) {
        let whole = Problem::whole(&random_matrix(seed, 12));
        let [first, second] = [(); 2].map(|()| solve_problem(&whole, &settings(method, 1), &()));
        assert_eq!((first.roles, first.certificate), (second.roles, second.certificate));
    }
}

#[test]
fn a_tree_that_outgrows_the_memory_limit_ends_with_the_best_so_far() {
    let (matrix, all) = (polygon(13), cells(polygon(13).pairs()));
    for method in EXACT_METHODS {
        let solution = solve_problem(
            &Problem::whole(&matrix),
            &Settings { memory_limit: 100, ..settings(method, 2) },
            &(),
        );
        oracle::check(&all, &all, &solution, 7);
        assert_eq!(solution.stop, Stop::MemoryLimit);
    }
}
