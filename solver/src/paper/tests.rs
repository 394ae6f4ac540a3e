//! The methods against brute force, theorems and the paper's examples.

use std::num::NonZeroUsize;

use super::colouring::{Answer, Colouring};
use super::{largest, lattice};
use crate::base::Random;
use crate::model::{Assignment, Cover, Problem, Subproblem};
use crate::run::{Control, Method, Milestone, Settings, Stop};
use crate::testing::{
    Cells, Watch, cells, crown, matrix_where, oracle, random_matrix, settings, solve_problem,
};

/// Every method here, with thresholds low enough to matter on a small matrix, and every method in pieces.
fn variants(threads: usize) -> Vec<Settings> {
    let large = Settings { max_bicliques: 4, large_size: 2, ..settings(Method::LargeBicliques, threads) };
    let mut all = vec![settings(Method::Decision, threads), settings(Method::Greedy, threads), large];
    let others =
        [Method::Auto, Method::Enumerate, Method::BranchAndPrice].map(|method| settings(method, threads));
    for (whole, pieces) in all.clone().into_iter().chain(others).zip([2, 3, 2, 2, 20, 2]) {
        all.push(Settings { pieces: NonZeroUsize::new(pieces).unwrap(), ..whole });
    }
    all
}

/// A random matrix. For an odd seed, only some of it is required.
fn random_problem(seed: u64, side: usize) -> (Problem, Cells, Cells) {
    let (whole, mut random) = (Problem::whole(&random_matrix(seed, side)), Random::new(seed));
    let kept = whole.assignments().filter(|_| seed.is_multiple_of(2) || random.unit() < 0.7);
    let problem = Subproblem::new(&whole, kept.collect()).problem;
    let (allowed, required) = (cells(problem.allowed().pairs()), cells_of(&problem, problem.assignments()));
    (problem, allowed, required)
}

fn cells_of(problem: &Problem, assignments: impl Iterator<Item = Assignment>) -> Cells {
    cells(assignments.map(|assignment| problem.pair(assignment)))
}

fn assert_roles_are_bicliques(problem: &Problem, cover: &Cover) {
    let compatible =
        |role: &[_]| role.iter().all(|&a| role.iter().all(|&b| problem.lookup().compatible(a, b)));
    assert!(cover.roles().iter().all(compatible));
}

#[test]
fn every_method_gives_exact_access_and_claims_only_what_is_true() {
    let mut adoptions = 0;
    for seed in 0..2000 {
        let (problem, allowed, required) = random_problem(seed, 8);
        let minimum = oracle::minimum(&allowed, &required);
        for settings in variants(if seed % 4 < 2 { 1 } else { 3 }) {
            let solution = solve_problem(&problem, &settings, &());
            oracle::check(&allowed, &required, &solution, minimum);
            let is_exact = settings.method == Method::Decision && settings.pieces.get() == 1;
            assert!(solution.is_optimal() || !is_exact && solution.stop == Stop::Finished, "seed {seed}");
            adoptions += usize::from(matches!(solution.milestones[..], [Milestone::Adopted { roles: 1.. }]));
        }
    }
    assert!(adoptions > 100, "only {adoptions} runs adopted a biclique");
}

#[test]
fn a_method_stopped_at_any_poll_has_exact_access_and_true_bounds() {
    let mut interrupted = 0;
    for matrix in (0..30).map(|seed| random_matrix(seed, 8)).chain([crown(6), crown(7)]) {
        let (whole, all) = (Problem::whole(&matrix), cells(matrix.pairs()));
        let minimum = if matrix == crown(7) { 5 } else { oracle::minimum(&all, &all) };
        for settings in [1, 2].into_iter().flat_map(variants) {
            for poll in std::iter::successors(Some(0), |poll| Some(poll + 1 + poll / 3)) {
                let watch = Watch::stopping_at(poll);
                let solution = solve_problem(&whole, &settings, &watch);
                oracle::check(&all, &all, &solution, minimum);
                let reports = watch.reports.into_inner().unwrap();
                assert!(reports.iter().all(|report| (report.lower_bound..=report.roles).contains(&minimum)));
                if solution.stop != Stop::Interrupted {
                    break;
                }
                interrupted += 1;
            }
        }
    }
    assert!(interrupted > 1000, "only {interrupted} runs were interrupted");
}

#[test]
fn one_thread_and_one_seed_give_one_answer() {
    for (seed, settings) in (0..90).zip(variants(1).iter().cycle()) {
        let whole = Problem::whole(&random_matrix(seed, 10));
        let [first, second] = [(); 2].map(|()| solve_problem(&whole, settings, &()));
        assert_eq!((first.roles, first.certificate), (second.roles, second.certificate));
    }
}

#[test]
fn the_colouring_alone_says_yes_exactly_from_the_minimum_on() {
    let control = Control::endless();
    for seed in 0..3000 {
        let (problem, allowed, required) = random_problem(seed, 7);
        let (minimum, mut blame) = (oracle::minimum(&allowed, &required), vec![0; problem.len()]);
        for roles in minimum.saturating_sub(1)..=minimum + 1 {
            match Colouring::new(&problem, roles, &mut blame, control.unlimited()).search(&[], u64::MAX) {
                Answer::Yes(cover) => {
                    assert!((minimum..=roles).contains(&cover.len()), "seed {seed}");
                    assert_roles_are_bicliques(&problem, &cover);
                }
                Answer::No => assert!(roles < minimum, "seed {seed}"),
                Answer::Unknown => panic!("nothing stops this search"),
            }
        }
    }
}

/// By de Caen, Gregory and Pullman, the minimum is the least k with C(k, ⌊k/2⌋) ≥ n.
#[test]
fn decision_proves_crown_graphs_up_to_seven() {
    for (size, minimum) in [(2, 2), (3, 3), (4, 4), (5, 4), (6, 4), (7, 5)] {
        let solution = solve_problem(&Problem::whole(&crown(size)), &settings(Method::Decision, 2), &());
        assert_eq!((solution.roles.len(), solution.lower_bound), (minimum, minimum));
    }
}

#[test]
fn the_lattice_leaves_no_role_inside_another() {
    let mut saved = 0;
    for seed in 0..2000 {
        let (problem, ..) = random_problem(seed, 12);
        let by_users = Cover::from_labels(problem.assignments().map(|at| problem.user(at).0).collect());
        let cover = lattice::flatten(&problem, &by_users, &Control::endless());
        assert_roles_are_bicliques(&problem, &cover);
        let mask = |role: &[_]| role.iter().fold(0u16, |mask, &at| mask | 1 << problem.permission(at).0);
        let masks: Vec<_> = cover.roles().iter().map(mask).collect();
        assert!(masks.iter().all(|outer| masks.iter().filter(|&inner| inner & !outer == 0).count() == 1));
        saved += by_users.len().checked_sub(cover.len()).expect("the lattice never adds a role");
    }
    assert!(saved > 1000);
}

#[test]
fn the_lattice_drops_a_role_that_two_overlapping_ones_make_up() {
    let rows = [0b011, 0b110, 0b111];
    let problem = Problem::whole(&matrix_where(3, 3, |user, held| rows[user as usize] >> held & 1 == 1));
    let cover = lattice::flatten(&problem, &Cover::by_lines(&problem), &Control::endless());
    assert_eq!(cover.len(), 2);
}

#[test]
fn each_large_biclique_is_maximal_in_what_the_earlier_ones_leave() {
    let mut large = 0;
    for seed in 0..1000 {
        let (problem, allowed, mut left) = random_problem(seed, 9);
        let least = 1 + seed as usize % 5;
        for biclique in largest::in_turn(&problem, least, seed, &Control::endless()).iter() {
            let taken = cells_of(&problem, biclique.iter().copied());
            assert!(biclique.len() >= least && oracle::bicliques(&allowed, &left).contains(&taken));
            left = std::array::from_fn(|user| left[user] & !taken[user]);
            large += usize::from(least > 1);
        }
        assert!(least > 1 || left == [0; 16], "seed {seed}");
    }
    assert!(large > 300, "only {large} large bicliques were taken");
}

#[test]
fn nothing_is_adopted_up_to_the_threshold_and_then_the_result_is_proven() {
    // A crown of 7 is its own kernel, and has a maximal biclique for each proper subset of its users.
    let solve = |max_bicliques, large_size| {
        let settings = Settings { max_bicliques, large_size, ..settings(Method::LargeBicliques, 1) };
        solve_problem(&Problem::whole(&crown(7)), &settings, &())
    };
    for solution in [solve(126, 1), solve(0, 13)] {
        assert_eq!(solution.milestones, [Milestone::Adopted { roles: 0 }]);
        assert_eq!((solution.roles.len(), solution.stop), (5, Stop::Proven));
    }
    assert!(matches!(solve(125, 1).milestones[..], [Milestone::Adopted { roles: 1.. }]));
}
