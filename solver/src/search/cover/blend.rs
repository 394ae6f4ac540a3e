//! The fewest of some old roles and some new ones that cover all that the old ones do.
//!
//! An assignment that one old role and one new role have is an edge between the two, and a choice of roles must touch
//! every edge. That is a vertex cover of a bipartite graph, which is easy. An assignment with more roles is left to
//! just two of them, which can cost a role but never loses the assignment.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use crate::base::{Lists, VertexCover};

/// The roles that are kept. They are no more than the old ones, and as many of them as can be are new.
pub(super) struct Blend {
    pub(super) old: FixedBitSet,
    pub(super) new: FixedBitSet,
}

/// A role is a list of numbers below `rows`, of which the old roles must have each.
pub(super) fn blend(old: &Lists<u32>, new: &Lists<u32>, rows: usize) -> Blend {
    let (old_roles_of, new_roles_of) = (old.transposed(rows), new.transposed(rows));
    let mut choices: Vec<_> = old_roles_of.iter().zip(new_roles_of.iter()).collect();
    // Rows with few choices go first, since what they need often serves the others.
    choices.sort_by_key(|(old, new)| (old.len() * new.len(), old.len()));

    let (mut needed, mut edges) = (FixedBitSet::with_capacity(old.len()), BTreeSet::new());
    for (old, new) in choices {
        let has_edge = |&new: &u32| old.iter().any(|&old| edges.contains(&(new, old)));
        if old.iter().any(|&old| needed[old as usize]) || new.iter().any(has_edge) {
            continue;
        }
        match new.first() {
            Some(&new) => _ = edges.insert((new, old[0])),
            None => needed.insert(old[0] as usize),
        }
    }
    let neighbours = Lists::grouped(new.len(), edges.iter().map(|&(new, old)| (new as usize, old)));
    let VertexCover { left, right } = VertexCover::least(&neighbours, old.len());
    Blend { old: &needed | &right, new: left }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    #[test]
    fn it_keeps_the_better_roles_of_each_part() {
        let old = Lists::from_iter([vec![0], vec![1], vec![2, 3], vec![4], vec![5]]);
        let new = Lists::from_iter([vec![0, 1], vec![2], vec![3], vec![4]]);
        let kept = blend(&old, &new, 6);
        assert_eq!(
            (Vec::from_iter(kept.old.ones()), Vec::from_iter(kept.new.ones())),
            (vec![2, 4], vec![0, 3])
        );
    }

    #[test]
    fn it_loses_no_row_and_needs_no_more_roles_than_the_old() {
        const ROWS: u32 = 30;
        for seed in 0..500 {
            let mut random = Random::new(seed);
            let mut role = |_| Vec::from_iter((0..ROWS).filter(|_| random.below(8) == 0));
            let (mut old, new): (Lists<_>, Lists<_>) =
                ((0..10).map(&mut role).collect(), (0..10).map(&mut role).collect());
            let left: Vec<_> = (0..ROWS).filter(|row| !old.items().contains(row)).collect();
            left.chunks(2).for_each(|rows| old.push(rows.iter().copied()));

            let kept = blend(&old, &new, ROWS as usize);
            let roles = kept.old.ones().map(|role| &old[role]).chain(kept.new.ones().map(|role| &new[role]));
            let roles = Vec::from_iter(roles);
            assert!(roles.len() <= old.len(), "seed {seed}");
            assert!((0..ROWS).all(|row| roles.iter().any(|role| role.contains(&row))), "seed {seed}");
        }
    }
}
