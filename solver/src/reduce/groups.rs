//! The whole of what weights prove.
//!
//! No role reaches into two groups of weighted assignments that are connected by compatibility, so each group's
//! weight is rounded up by itself.

use super::components::components;
use crate::model::{Assignment, CAPACITY, Problem, Subproblem, Weights, roles_to_carry};
use crate::run::{Budget, Control};

/// Weights below each of these parts of the capacity are left out in turn.
const LIGHT_SHARES: [u64; 7] = [1 << 24, 256, 64, 32, 16, 8, 4];

/// Sorts the weights, and gives them the bound of their groups. `None` if the control stops first.
pub(crate) fn grouped(
    problem: &Problem,
    mut entries: Vec<(Assignment, u64)>,
    control: &Control,
) -> Option<Weights> {
    entries.sort_unstable();
    // An assignment of full weight has no weighted neighbour.
    let (shared, weights): (Vec<_>, Vec<_>) =
        entries.iter().copied().filter(|entry| entry.1 < CAPACITY).unzip();
    let mut bound = entries.len() - shared.len();
    if !shared.is_empty() {
        let groups = components(&Subproblem::new(problem, shared).problem, &mut control.unlimited())?;
        let needed = |group: &[Assignment]| roles_to_carry(group.iter().map(|at| weights[at.index()]));
        bound += groups.iter().map(needed).sum::<usize>();
    }
    Some(Weights { entries, bound })
}

/// The weights, or those that are not light, whichever prove the most. Light ones often join groups that would each
/// round up alone.
pub(crate) fn best_grouping(
    problem: &Problem,
    mut entries: Vec<(Assignment, u64)>,
    budget: &mut Budget,
) -> Weights {
    let mut best = Weights::default();
    for share in LIGHT_SHARES {
        entries.retain(|&(_, weight)| weight >= CAPACITY / share);
        budget.spend(100 * entries.len());
        match grouped(problem, entries.clone(), budget.control()) {
            Some(weights) if weights.bound >= best.bound => best = weights,
            _ => {}
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Matrix, Permission, User};
    use crate::testing::Watch;

    /// So many blocks of two users by two permissions, with a fifth of the capacity on each assignment.
    fn blocks(count: u32) -> (Problem, Vec<(Assignment, u64)>) {
        let pairs = (0..4 * count).map(|cell| (User(cell / 2), Permission(cell / 4 * 2 + cell % 2)));
        let problem = Problem::whole(&Matrix::from_pairs(&pairs.collect::<Vec<_>>()).unwrap());
        let entries = problem.assignments().map(|at| (at, CAPACITY / 5)).collect();
        (problem, entries)
    }

    #[test]
    fn each_group_is_rounded_up_in_steps_that_grow_with_the_weights() {
        let (problem, entries) = blocks(100_000);
        // A poll stands for 100,000 steps. A look at every pair of weights would take 800,000 of them.
        let watch = Watch::stopping_at(100);
        assert_eq!(grouped(&problem, entries, &watch.control()).map(|weights| weights.bound), Some(100_000));
    }

    #[test]
    fn grouping_ends_when_the_search_stops() {
        let (problem, entries) = blocks(10);
        assert!(grouped(&problem, entries, &Watch::stopping_at(0).control()).is_none());
    }
}
