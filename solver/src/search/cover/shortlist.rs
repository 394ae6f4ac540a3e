//! The few bicliques that the fractional cover favours. Good covers are made mostly of these.
//!
//! With a list in hand, the cover search can weigh each swap exactly instead of growing a role by guess.

use crate::base::{Lists, Random};
use crate::model::Assignment;
use crate::run::Budget;
use crate::search::coverage::Coverage;

/// The most bicliques that one step weighs.
const MOST_TRIED: usize = 64;

pub(crate) struct Shortlist {
    bicliques: Lists<Assignment>,
    /// For each assignment, the bicliques that have it.
    through: Lists<u32>,
}

impl Shortlist {
    /// Takes bicliques as lists of assignment numbers below `count`.
    pub(crate) fn new(columns: &Lists<u32>, count: usize) -> Self {
        Self { bicliques: columns.map(Assignment), through: columns.transposed(count) }
    }

    /// The biclique through an uncovered assignment, and the role to drop for it, that leave the least
    /// weight uncovered. `costs` holds what dropping each role would lose, which is least for `cheapest`.
    pub(super) fn best_swap(
        &self,
        target: Assignment,
        coverage: &Coverage,
        (costs, cheapest): (&mut [u64], usize),
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<(usize, &[Assignment])> {
        let options = &self.through[target.index()];
        let (start, mut best) = (random.below(options.len()), None);
        for &option in options.iter().cycle().skip(start).take(options.len().min(MOST_TRIED)) {
            let biclique = &self.bicliques[option as usize];
            budget.spend(10 + 8 * biclique.len());
            let (mut gain, mut dropped) = (0, cheapest);
            for &assignment in biclique {
                if let Some(role) = coverage.owner(assignment) {
                    costs[role] -= coverage.weight(assignment);
                    dropped = if costs[role] < costs[dropped] { role } else { dropped };
                } else if coverage.is_uncovered(assignment) {
                    gain += coverage.weight(assignment);
                }
            }
            let change = i128::from(costs[dropped]) - i128::from(gain);
            if best.is_none_or(|(least, _)| change < least) {
                best = Some((change, (dropped, biclique)));
            }
            for &assignment in biclique {
                if let Some(role) = coverage.owner(assignment) {
                    costs[role] += coverage.weight(assignment);
                }
            }
        }
        best.map(|(_, swap)| swap)
    }
}
