//! The certificate that a caller gets, from weights on a problem's assignments.

use crate::incumbent::CAPACITY;
use crate::index::Assignment;
use crate::problem::Problem;
use crate::solution::Certificate;
use crate::union_find::UnionFind;

/// Takes weights under which no biclique outweighs [`CAPACITY`].
pub(crate) fn of(whole: &Problem, mut weights: Vec<(Assignment, u64)>) -> Certificate {
    weights.sort_unstable();
    // An assignment of full weight has no weighted neighbour.
    let shared: Vec<_> = weights.iter().copied().filter(|&(_, weight)| weight < CAPACITY).collect();
    let mut groups = UnionFind::new(shared.len());
    for (left, &(first, _)) in shared.iter().enumerate() {
        for (right, &(second, _)) in shared[..left].iter().enumerate() {
            if whole.lookup().compatible(first, second) {
                groups.unite(left, right);
            }
        }
    }
    let groups = groups.collect(shared.iter().map(|&(_, weight)| weight).enumerate());
    let needed = groups.iter().map(|group| group.iter().sum::<u64>().div_ceil(CAPACITY) as usize);
    let bound = weights.len() - shared.len() + needed.sum::<usize>();
    // Small numbers are easier to check by hand: an isolated set has capacity 1.
    let shift = weights.iter().fold(CAPACITY, |any, &(_, weight)| any | weight).trailing_zeros();
    let weights =
        weights.into_iter().map(|(at, weight)| (whole.user(at), whole.permission(at), weight >> shift));
    Certificate { capacity: CAPACITY >> shift, weights: weights.collect(), bound }
}
