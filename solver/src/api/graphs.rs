//! The size of the kernel's graph of compatible assignments, counted without building it.
//!
//! What is compatible with (u, p) is what the users of p require inside u's permissions. So one count for each
//! other user serves all of u's assignments.

use rayon::prelude::*;

use super::kernel::Kernel;
use crate::model::{Matrix, Problem};

impl Kernel {
    /// The pairs of its assignments that one role could grant. The kernel must be that of this matrix.
    ///
    /// These are the edges of the graph to be partitioned into cliques. All other pairs are the edges of the
    /// graph to be coloured.
    pub fn compatible_pairs(&self, matrix: &Matrix) -> u64 {
        let problem = &self.within(&Problem::whole(matrix)).oriented().problem;
        let allowed = problem.allowed();
        let neighbours = |inside: &mut Vec<u32>, user| {
            let columns = allowed.permissions_of(user).iter().flat_map(|&held| problem.column(held));
            columns.clone().for_each(|&at| inside[problem.user(at).index()] += 1);
            let holders = problem.required_of(user).iter().flat_map(|&held| allowed.users_of(held));
            let neighbours: u64 = holders.map(|other| u64::from(inside[other.index()])).sum();
            columns.for_each(|&at| inside[problem.user(at).index()] = 0);
            neighbours
        };
        let users: Vec<_> = allowed.users().collect();
        let ends: u64 = users.into_par_iter().map_init(|| vec![0; allowed.user_count()], neighbours).sum();
        (ends - problem.len() as u64) / 2
    }
}

#[cfg(test)]
mod tests {
    use crate::api::kernel::reduce;
    use crate::testing::random_matrix;

    #[test]
    fn compatible_pairs_are_those_of_the_definition() {
        for seed in 0..1000 {
            let matrix = random_matrix(seed, 12);
            let kernel = reduce(&matrix);
            let left = kernel.assignments();
            let pairs = left.iter().enumerate().flat_map(|(at, a)| left[..at].iter().map(move |b| (a, b)));
            let compatible = pairs.filter(|&(&(u, p), &(v, q))| matrix.holds(u, q) && matrix.holds(v, p));
            assert_eq!(kernel.compatible_pairs(&matrix), compatible.count() as u64, "seed {seed}");
        }
    }
}
