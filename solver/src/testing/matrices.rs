//! Small matrices: random ones, and some whose minimum is known.

use std::collections::BTreeSet;

use crate::base::{Lists, Random};
use crate::model::{Assignment, Matrix, Permission, Problem, User};

pub(crate) fn matrix_where(users: u32, permissions: u32, mut holds: impl FnMut(u32, u32) -> bool) -> Matrix {
    let all = (0..users).flat_map(|user| (0..permissions).map(move |permission| (user, permission)));
    let pairs: Vec<_> = all
        .filter(|&(user, held)| holds(user, held))
        .map(|(user, held)| (User(user), Permission(held)))
        .collect();
    Matrix::from_pairs(&pairs).unwrap()
}

/// Up to `side` users and permissions, mostly at the densities where reductions and isolated sets are weakest.
pub(crate) fn random_matrix(seed: u64, side: usize) -> Matrix {
    let mut random = Random::new(seed);
    let mut length = || (random.below(side).max(random.below(side)).max(random.below(side)) + 1) as u32;
    let (users, permissions) = (length(), length());
    let density = random.pick(&[0.15, 0.35, 0.5, 0.6, 0.65, 0.7, 0.75, 0.8, 0.9]);
    matrix_where(users, permissions, |_, _| random.unit() < density)
}

/// Up to so many groups of assignments, each in rising order, which may overlap.
pub(crate) fn random_groups(problem: &Problem, most: usize, random: &mut Random) -> Lists<Assignment> {
    let group = |_| {
        let rarity = 2 + random.below(8);
        Vec::from_iter(problem.assignments().filter(|_| random.below(rarity) == 0))
    };
    (0..most).map(group).filter(|group| !group.is_empty()).collect()
}

/// Everyone holds all permissions but one of their own.
pub(crate) fn crown(size: u32) -> Matrix {
    matrix_where(size, size, |user, permission| user != permission)
}

/// A crown of 7 or 8 with a few cells flipped. Its fractional bound often falls short, as a crown's does.
pub(crate) fn dented_crown(seed: u64) -> Matrix {
    let mut random = Random::new(seed);
    let size = if seed.is_multiple_of(10) { 8 } else { 7 };
    matrix_where(size, size, |user, permission| (user != permission) != (random.unit() < 0.05))
}

/// The slack matrix of a polygon: everyone holds all permissions but two neighbouring ones.
pub(crate) fn polygon(size: u32) -> Matrix {
    matrix_where(size, size, |user, permission| user != permission && user != (permission + 1) % size)
}

/// Matrices along a diagonal, whose minimum is the sum of theirs.
pub(crate) fn side_by_side(blocks: &[Matrix]) -> Matrix {
    let shifted = |(block, place): (&Matrix, u32)| {
        Vec::from_iter(
            block.pairs().map(|(user, held)| (User(16 * place + user.0), Permission(16 * place + held.0))),
        )
    };
    Matrix::from_pairs(&blocks.iter().zip(0..).flat_map(shifted).collect::<Vec<_>>()).unwrap()
}

/// A set cover of the vertices of some rings by their edges, and its number of rows. Each edge has its first vertex's number.
pub(crate) fn rings(lengths: &[u32]) -> (Lists<u32>, usize) {
    let mut edges = Lists::default();
    for &length in lengths {
        let first = edges.len() as u32;
        (0..length).for_each(|at| edges.push(BTreeSet::from([first + at, first + (at + 1) % length])));
    }
    let rows = edges.len();
    (edges, rows)
}
