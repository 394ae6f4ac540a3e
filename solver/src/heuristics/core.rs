//! The few bicliques that the fractional cover favours. Good covers are made mostly of these.
//!
//! With a list in hand, the cover search can weigh each swap exactly instead of growing a role by guess.

use super::tally::Tally;
use crate::control::Budget;
use crate::index::Assignment;
use crate::lists::Lists;
use crate::random::Random;

/// The most bicliques that one step weighs.
const MOST_TRIED: usize = 64;

pub(crate) struct Core {
    bicliques: Lists<Assignment>,
    /// For each assignment, the bicliques that have it.
    through: Lists<u32>,
}

impl Core {
    /// Takes bicliques as lists of assignment numbers below `count`.
    pub(crate) fn new(columns: &Lists<u32>, count: usize) -> Self {
        Self { bicliques: columns.map(Assignment), through: columns.transposed(count) }
    }

    /// The biclique through an uncovered assignment, and the role to drop for it, that leave the least
    /// weight uncovered. `costs` holds what dropping each role would lose, which is least for `cheapest`.
    pub(super) fn best_swap(
        &self,
        target: Assignment,
        tally: &Tally,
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
                if let Some(role) = tally.sole_role(assignment) {
                    costs[role] -= tally.weight(assignment);
                    dropped = if costs[role] < costs[dropped] { role } else { dropped };
                } else if tally.is_uncovered(assignment) {
                    gain += tally.weight(assignment);
                }
            }
            let change = i128::from(costs[dropped]) - i128::from(gain);
            if best.is_none_or(|(least, _)| change < least) {
                best = Some((change, (dropped, biclique)));
            }
            for &assignment in biclique {
                tally
                    .sole_role(assignment)
                    .into_iter()
                    .for_each(|role| costs[role] += tally.weight(assignment));
            }
        }
        best.map(|(_, swap)| swap)
    }
}
