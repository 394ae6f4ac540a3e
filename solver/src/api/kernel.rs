//! What the dominance reduction leaves of a matrix.

use crate::model::{Matrix, Permission, Problem, Subproblem, User};
use crate::reduce::{Reduction, components};
use crate::run::Control;

/// The assignments that still need a role once no assignment dominates another.
///
/// The minimum for the matrix is the minimum for the kernel plus the forced roles.
#[derive(Clone, Debug)]
pub struct Kernel {
    assignments: Vec<(User, Permission)>,
    forced_roles: usize,
}

impl Kernel {
    /// The assignments, by user and then by permission. Which of two that dominate each other stays
    /// may vary from run to run; the kernel's shape does not.
    pub fn assignments(&self) -> &[(User, Permission)] {
        &self.assignments
    }

    /// The number of assignments.
    pub fn assignment_count(&self) -> usize {
        self.assignments.len()
    }

    /// The number of roles that the reduction fixes.
    pub fn forced_roles(&self) -> usize {
        self.forced_roles
    }

    /// The problem that requires only these assignments.
    pub(crate) fn within(&self, whole: &Problem) -> Subproblem {
        let kept = self.assignments.iter().filter(|&&(user, held)| whole.allowed().holds(user, held));
        Subproblem::new(whole, kept.filter_map(|&(user, held)| whole.find(user, held)).collect())
    }
}

/// Runs the dominance reduction of Ene et al. to its end, on the current rayon pool.
pub fn reduce(matrix: &Matrix) -> Kernel {
    let (whole, control) = (Problem::whole(matrix), Control::endless());
    let mut reduction = Reduction::without_inclusions(&whole, &control);
    reduction.remove_dominators(&control);
    let remainder = reduction.remainder();
    let components =
        components(&remainder.problem, &mut control.unlimited()).expect("nothing stops this search");
    let (forced, others): (Vec<_>, Vec<_>) = components.iter().partition(|component| component.len() == 1);
    let mut assignments: Vec<_> =
        others.concat().iter().map(|&at| whole.pair(remainder.origin(at))).collect();
    assignments.sort_unstable();
    Kernel { assignments, forced_roles: forced.len() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;
    use crate::testing::{matrix_where, random_matrix};

    /// Algorithm 1 as the paper states it, on the graph of compatible assignments. Returns the number of
    /// assignments left, and of roles made.
    fn algorithm_1(matrix: &Matrix) -> (usize, usize) {
        let pairs: Vec<_> = matrix.pairs().collect();
        let row = |&(u, p): &(User, Permission)| {
            pairs.iter().map(move |&(v, q)| matrix.holds(u, q) && matrix.holds(v, p)).collect()
        };
        let adjacent: Vec<Vec<bool>> = pairs.iter().map(row).collect();
        let mut left: Vec<_> = (0..pairs.len()).collect();
        loop {
            let before = left.len();
            for edge in 0..pairs.len() {
                let neighbours: Vec<_> =
                    left.iter().copied().filter(|&other| adjacent[edge][other]).collect();
                if neighbours.contains(&edge) {
                    left.retain(|&other| {
                        other == edge || !neighbours.iter().all(|&neighbour| adjacent[other][neighbour])
                    });
                }
            }
            if left.len() == before {
                let is_alone =
                    |&&edge: &&usize| left.iter().all(|&other| other == edge || !adjacent[edge][other]);
                let alone = left.iter().filter(is_alone).count();
                return (left.len() - alone, alone);
            }
        }
    }

    /// Unions of a few random roles, with some noise.
    fn planted(seed: u64, users: u32, permissions: u32) -> Matrix {
        let mut random = Random::new(seed);
        let mut roles = |count| (0..count).map(|_| random.next() & random.next() & 0x3ff).collect::<Vec<_>>();
        let (of_users, of_permissions) = (roles(users), roles(permissions));
        matrix_where(users, permissions, |user, held| {
            (of_users[user as usize] & of_permissions[held as usize] != 0) != (random.unit() < 0.005)
        })
    }

    #[test]
    fn the_kernel_is_as_large_as_that_of_the_papers_algorithm() {
        let small = (0..2000).map(|seed| random_matrix(seed, 10));
        let larger =
            (0..12).flat_map(|seed| [planted(seed, 30, 30), planted(seed, 12, 200), planted(seed, 150, 14)]);
        for matrix in small.chain(larger) {
            let kernel = reduce(&matrix);
            assert_eq!(
                (kernel.assignment_count(), kernel.forced_roles()),
                algorithm_1(&matrix),
                "{matrix:?}"
            );
        }
    }

    #[test]
    fn a_long_chain_of_dominators_is_followed_to_its_end() {
        let path = matrix_where(500, 501, |user, permission| permission == user || permission == user + 1);
        let kernel = reduce(&path);
        assert_eq!((kernel.assignment_count(), kernel.forced_roles()), (0, 500));
    }
}
