//! Brute force on matrices of at most 16 × 16, for tests. It shares nothing with the solver.

use crate::api::Solution;
use crate::model::{Permission, Role, User};

/// A set of cells: one word of permissions for each user.
pub(crate) type Cells = [u16; 16];

pub(crate) fn cells(pairs: impl IntoIterator<Item = (User, Permission)>) -> Cells {
    let mut cells = [0; 16];
    pairs.into_iter().for_each(|(user, permission)| cells[user.index()] |= 1 << permission.0);
    cells
}

fn within(part: &Cells, whole: &Cells) -> bool {
    part.iter().zip(whole).all(|(part, whole)| part & !whole == 0)
}

/// The maximal non-empty sets of required cells that lie in one biclique, sorted.
pub(crate) fn bicliques(allowed: &Cells, required: &Cells) -> Vec<Cells> {
    let users = allowed.iter().rposition(|&row| row != 0).map_or(0, |last| last + 1);
    let biclique = |subset: u32| -> Cells {
        let shared =
            (0..users).filter(|user| subset >> user & 1 == 1).fold(!0, |shared, user| shared & allowed[user]);
        std::array::from_fn(|user| if allowed[user] & shared == shared { shared & required[user] } else { 0 })
    };
    let mut all: Vec<_> = (1..1 << users).map(biclique).filter(|cells| *cells != [0; 16]).collect();
    all.sort_unstable();
    all.dedup();
    all.iter()
        .filter(|&part| !all.iter().any(|whole| whole != part && within(part, whole)))
        .copied()
        .collect()
}

/// The fewest bicliques that cover the required cells.
pub(crate) fn minimum(allowed: &Cells, required: &Cells) -> usize {
    /// Covers the cell with the fewest bicliques in each possible way, and never again uses one that failed.
    fn covers(left: Cells, bicliques: &[Cells], count: usize) -> bool {
        let cells = (0..16).flat_map(|user| (0..16).map(move |permission| (user, 1u16 << permission)));
        let through = |(user, bit): (usize, u16)| {
            (0..bicliques.len()).filter(|&at| bicliques[at][user] & bit != 0).collect()
        };
        let mut choices: Vec<Vec<_>> =
            cells.filter(|&(user, bit)| left[user] & bit != 0).map(through).collect();
        choices.sort_by_key(Vec::len);
        // Cells that have no biclique in common need one each.
        let mut is_claimed = vec![false; bicliques.len()];
        let mut claim = |choices: &&Vec<usize>| {
            let is_free = choices.iter().all(|&at| !is_claimed[at]);
            choices.iter().for_each(|&at| is_claimed[at] |= is_free);
            is_free
        };
        if choices.iter().filter(|choices| claim(choices)).count() > count {
            return false;
        }
        let mut untried = bicliques.to_vec();
        choices.first().is_none_or(|first| {
            first.iter().rev().any(|&at| {
                let taken = untried.remove(at);
                covers(std::array::from_fn(|user| left[user] & !taken[user]), &untried, count - 1)
            })
        })
    }
    let bicliques = bicliques(allowed, required);
    let lines = required
        .iter()
        .filter(|&&row| row != 0)
        .count()
        .min(required.iter().fold(0, |all, row| all | row).count_ones() as usize);
    (0..lines).find(|&count| covers(*required, &bicliques, count)).unwrap_or(lines)
}

/// Panics unless the roles grant what is required and no more than is allowed, the certificate holds,
/// and the solution's claims agree with the true minimum.
pub(crate) fn check(allowed: &Cells, required: &Cells, solution: &Solution, minimum: usize) {
    let grants = |role: &Role| {
        role.users
            .iter()
            .flat_map(|&user| role.permissions.iter().map(move |&held| (user, held)))
            .collect::<Vec<_>>()
    };
    let granted = cells(solution.roles.iter().flat_map(grants));
    assert!(within(required, &granted) && within(&granted, allowed), "access changed");
    assert!(
        solution
            .roles
            .iter()
            .all(|role| !grants(role).is_empty() && role.users.is_sorted() && role.permissions.is_sorted())
    );
    assert!(
        solution.certificate.best_bound() <= solution.lower_bound
            && solution.lower_bound <= minimum
            && minimum <= solution.roles.len()
    );
    assert!(!solution.is_optimal() || solution.roles.len() == minimum, "a proven cover is not the minimum");
    assert_eq!(solution.is_optimal(), solution.lower_bound == solution.roles.len());

    let (weights, capacity) = (&solution.certificate.weights, solution.certificate.capacity);
    assert!(
        within(&cells(weights.iter().map(|entry| (entry.0, entry.1))), required)
            && weights.iter().all(|entry| entry.2 > 0)
    );
    let mut groups: Vec<_> = (0..weights.len()).collect();
    for biclique in bicliques(allowed, required) {
        let inside: Vec<_> = (0..weights.len())
            .filter(|&at| biclique[weights[at].0.index()] >> weights[at].1.0 & 1 == 1)
            .collect();
        assert!(
            inside.iter().map(|&at| weights[at].2).sum::<u64>() <= capacity,
            "a biclique outweighs the capacity"
        );
        let joined: Vec<_> = inside.iter().map(|&at| groups[at]).collect();
        groups.iter_mut().filter(|group| joined.contains(group)).for_each(|group| *group = joined[0]);
    }
    let total = |group| {
        weights
            .iter()
            .zip(&groups)
            .filter(|(_, other)| **other == group)
            .map(|(entry, _)| entry.2)
            .sum::<u64>()
    };
    assert_eq!(
        (0..weights.len()).map(|group| total(group).div_ceil(capacity) as usize).sum::<usize>(),
        solution.certificate.bound
    );
}
