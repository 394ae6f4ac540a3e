//! A sketch is a cover of the working rows alone, with each role then made maximal.
//!
//! What it leaves shows which rows the working set lacks. Once that is little, local search can finish the cover.

use fixedbitset::FixedBitSet;

use crate::base::Lists;
use crate::bicliques::Widener;
use crate::model::{Assignment, Problem};
use crate::run::Budget;

pub(super) struct Sketch {
    pub(super) roles: Lists<Assignment>,
    /// What none of them grants.
    pub(super) left: Vec<Assignment>,
}

impl Sketch {
    /// Each role takes first what is still left, and of that what the fewest others could take.
    pub(super) fn new(problem: &Problem, roles: &Lists<Assignment>, budget: &mut Budget) -> Self {
        let (mut widener, mut takers) = (Widener::new(problem), vec![0u32; problem.len()]);
        for role in roles.iter() {
            widener.around(role, budget).contents(budget).iter().for_each(|at| takers[at.index()] += 1);
        }

        let (mut widened, mut is_granted) = (Lists::default(), FixedBitSet::with_capacity(problem.len()));
        for role in roles.iter() {
            // No assignment has more takers than there are roles.
            let rank =
                |at: Assignment| takers[at.index()] + u32::from(is_granted[at.index()]) * roles.len() as u32;
            let role = widener.around(role, budget).maximal(rank, budget);
            is_granted.extend(role.iter().map(|at| at.index()));
            widened.push(role);
        }
        Self { roles: widened, left: is_granted.zeroes().map(|at| Assignment(at as u32)).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Control;
    use crate::testing::random_matrix;

    #[test]
    fn a_sketch_enlarges_each_role_and_names_all_that_they_leave() {
        for seed in 0..200 {
            let problem = Problem::whole(&random_matrix(seed, 8));
            let given: Lists<_> = problem.assignments().step_by(7).map(|at| [at]).collect();
            let Sketch { roles, left } = Sketch::new(&problem, &given, &mut Control::endless().unlimited());

            assert_eq!(roles.len(), given.len());
            for (role, given) in roles.iter().zip(given.iter()) {
                assert!(role.contains(&given[0]), "seed {seed}");
                for at in problem.assignments() {
                    let fits = role.iter().all(|&member| problem.lookup().compatible(member, at));
                    assert_eq!(role.contains(&at), fits, "seed {seed}");
                }
            }
            let ungranted: Vec<_> = problem.assignments().filter(|at| !roles.items().contains(at)).collect();
            assert_eq!(left, ungranted, "seed {seed}");
        }
    }
}
