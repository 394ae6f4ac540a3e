//! The enumerator against brute force and a theorem.

use std::num::NonZeroUsize;
use std::ops::ControlFlow::{self, Continue};

use super::tasks::enumerate;
use super::visitor::{MaximalBiclique, Visitor};
use crate::base::Random;
use crate::model::{Assignment, Problem, Subproblem};
use crate::run::{Control, with_threads};
use crate::testing::{cells, crown, matrix_where, oracle, random_matrix};

impl Visitor for Vec<Vec<Assignment>> {
    fn visit(&mut self, found: MaximalBiclique) -> ControlFlow<()> {
        self.push(found.assignments().collect());
        Continue(())
    }
}

fn list(problem: &Problem, threads: usize) -> Vec<Vec<Assignment>> {
    let control = Control::endless();
    let listed =
        with_threads(NonZeroUsize::new(threads), || enumerate(problem, &mut control.unlimited(), Vec::new));
    assert!(listed.is_complete);
    listed.visitors.concat()
}

/// In the parent's terms, and in rising order.
fn listed(Subproblem { problem, origins }: Subproblem, threads: usize) -> Vec<Vec<Assignment>> {
    let mut all = list(&problem, threads);
    for biclique in &mut all {
        biclique.iter_mut().for_each(|at| *at = origins[at.index()]);
        biclique.sort_unstable();
    }
    all.sort_unstable();
    all
}

/// A random share of the assignments is required; for every third seed, all.
fn in_part(whole: &Problem, seed: u64) -> Subproblem {
    let (mut random, share) = (Random::new(seed), [1.0, 0.7, 0.3][seed as usize % 3]);
    Subproblem::new(whole, whole.assignments().filter(|_| random.unit() < share).collect())
}

#[test]
fn each_maximal_biclique_is_found_once() {
    for seed in 0..3000 {
        let problem = in_part(&Problem::whole(&random_matrix(seed, 10)), seed).problem;
        let as_cells = |assignments: &[Assignment]| cells(assignments.iter().map(|&at| problem.pair(at)));
        let mut found: Vec<_> =
            list(&problem, 1 + seed as usize % 2).iter().map(|found| as_cells(found)).collect();
        found.sort_unstable();
        let required = as_cells(&problem.assignments().collect::<Vec<_>>());
        assert_eq!(found, oracle::bicliques(&cells(problem.allowed().pairs()), &required), "seed {seed}");
    }
}

/// The transposed matrix has rows of one word, which the test above checks, and here it has many candidates
/// to share among threads.
#[test]
fn rows_of_every_width_and_shared_subtrees_give_the_same_bicliques() {
    for (seed, permissions) in (0..12).zip([40, 100, 250, 900].into_iter().cycle()) {
        let mut random = Random::new(seed);
        let whole =
            Problem::whole(&matrix_where(if permissions < 200 { 14 } else { 9 }, permissions, |_, _| {
                random.unit() < 0.75
            }));
        assert!(
            listed(in_part(&whole, seed), 8) == listed(in_part(&whole, seed).transposed(), 1),
            "seed {seed}"
        );
    }
}

/// The first user shares two permissions with a crowd, and the rest with a team. So the team's subtrees are narrowed.
#[test]
fn a_team_within_a_crowd_has_the_same_bicliques_as_in_the_transposed_matrix() {
    let (team, crowd) = (1..15, 15..2500);
    let mut random = Random::new(0);
    let whole = Problem::whole(&matrix_where(crowd.end, 30, |user, held| match held {
        0 => !team.contains(&user),
        1..15 => !crowd.contains(&user) && user != held,
        15..20 => user == 0 || crowd.contains(&user) && random.flip(),
        _ => team.contains(&user),
    }));
    let all = || Subproblem::filtered(&whole, |_| true);
    let expected = listed(all().transposed(), 1);
    assert!(expected.len() > 1 << 14);
    assert!(listed(all(), 1) == expected && listed(all(), 3) == expected);
}

#[test]
fn a_crown_graph_has_a_biclique_for_each_proper_subset() {
    assert_eq!(list(&Problem::whole(&crown(15)), 16).len(), (1 << 15) - 2);
}
