//! Works out the bound that weights prove. Each is on a *group* of cells, which may be just one.
//!
//! A role pays the weight of each group that it touches. The cells of a role are pairwise compatible, so no role pays more
//! than the capacity if no clique of cells from different groups does. Each group is touched by at least the roles that
//! [counting](super::counting) shows, which all pay for it. And a role stays within one *cluster* of groups that are
//! connected by compatibility, so each cluster's payments are rounded up to roles of its own.

use foldhash::HashMap;
use rolemin_solver::{Matrix, Permission, User};

use super::clique::Graph;
use super::compatibility::for_each_neighbourhood;
use super::counting::roles_for_group;
use super::effort::{Effort, Outcome};
use super::sets::Sets;

/// Cells of the matrix, with a weight from 1 to the capacity.
pub(crate) struct Group<'a> {
    pub(crate) cells: &'a [(User, Permission)],
    pub(crate) weight: u64,
}

/// A cell of one group, with that group's weight.
pub(crate) type Term = ((User, Permission), u64);

pub(crate) enum Failure {
    /// One role could have these, which are of different groups.
    TooHeavy(Vec<Term>),
    /// There are more compatible pairs than may be held.
    TooDense,
    GivenUp,
}

pub(crate) fn bound(
    matrix: &Matrix,
    groups: &[Group<'_>],
    capacity: u64,
    most_pairs: usize,
    effort: &Effort<'_>,
) -> Result<usize, Failure> {
    let terms = groups
        .iter()
        .zip(0..)
        .flat_map(|(group, number)| group.cells.iter().map(move |&cell| (cell, number)));
    let (cells, owners): (Vec<_>, Vec<u32>) = terms.unzip();
    let weights: Vec<_> = owners.iter().map(|&owner| groups[owner as usize].weight).collect();
    let too_heavy = |mut clique: Vec<u32>| {
        clique.sort_unstable();
        Failure::TooHeavy(
            clique.into_iter().map(|term| (cells[term as usize], weights[term as usize])).collect(),
        )
    };

    let (mut neighbours, mut clusters, mut ends) =
        (vec![Vec::new(); cells.len()], Sets::new(groups.len()), 0);
    for_each_neighbourhood(matrix, &cells, |term, others| {
        let others: Vec<_> =
            others.iter().copied().filter(|&other| owners[other as usize] != owners[term]).collect();
        ends += others.len();
        // A forged isolated set fails here, at its first pair.
        if let Some(&other) = others.iter().find(|&&other| weights[other as usize] > capacity - weights[term])
        {
            return Err(too_heavy(vec![term as u32, other]));
        } else if ends / 2 > most_pairs {
            return Err(Failure::TooDense);
        }
        others
            .iter()
            .for_each(|&other| clusters.unite(owners[term] as usize, owners[other as usize] as usize));
        neighbours[term] = others;
        if (effort.give_up)() { Err(Failure::GivenUp) } else { Ok(()) }
    })?;

    let mut payments = vec![0u128; groups.len()];
    for (number, group) in groups.iter().enumerate() {
        let roles = roles_for_group(matrix, group.cells, effort.give_up).ok_or(Failure::GivenUp)?;
        payments[clusters.root(number)] += roles as u128 * u128::from(group.weight);
    }
    let mut firsts = HashMap::default();
    let twins = cells.iter().zip(0..).map(|(cell, term)| *firsts.entry(cell).or_insert(term)).collect();
    match Graph::of_groups(weights.clone(), owners, twins, neighbours).heavier_than(capacity, effort) {
        // No weight is over the capacity, so this is at most the number of cells.
        Outcome::None => Ok(payments.into_iter().map(|paid| paid.div_ceil(capacity.into()) as usize).sum()),
        Outcome::Stopped => Err(Failure::GivenUp),
        Outcome::Found(clique) => Err(too_heavy(clique)),
    }
}
