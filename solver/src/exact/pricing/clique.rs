//! The heaviest biclique among a few weighted assignments, found as a clique of compatible ones.
//!
//! All arithmetic is in integers, since certificates rest on this search.

use smallvec::SmallVec;

use super::graph::{Graph, WORDS_PER_STEP};
use crate::base::bits::{self, BitTable, ShortRow, Word, vectorised};
use crate::run::Budget;

/// Steps spent on a heavier clique once one is known to pass the limit. Any such clique will do.
const PATIENCE: u64 = 20_000;

/// A clique of some candidates that weighs more than `limit`, if there is one and the budget lasts.
pub(super) fn heavier_than(
    limit: u64,
    graph: &Graph,
    candidates: ShortRow,
    unpaid: &mut Vec<u64>,
    budget: &mut Budget,
) -> Option<Vec<usize>> {
    let Graph { adjacent, weights, .. } = graph;
    unpaid.resize(unpaid.len().max(weights.len()), 0);
    let path = Vec::new();
    let mut search =
        CliqueSearch { adjacent, weights, budget, path, best: None, limit, give_up_at: u64::MAX, unpaid };
    search.extend(candidates, 0);
    search.best
}

struct CliqueSearch<'a, 'b> {
    adjacent: &'a BitTable,
    weights: &'a [u64],
    budget: &'a mut Budget<'b>,
    path: Vec<usize>,
    best: Option<Vec<usize>>,
    /// The weight to beat.
    limit: u64,
    give_up_at: u64,
    /// The part of each weight that no independent set has paid for yet.
    unpaid: &'a mut [u64],
}

impl CliqueSearch<'_, '_> {
    fn extend(&mut self, mut candidates: ShortRow, mut weight: u64) {
        let depth = self.path.len();
        let order = vectorised(
            #[inline(always)]
            || {
                // A vertex that is adjacent to all others is in every heaviest clique.
                let count = bits::count(&candidates);
                let is_universal =
                    |&vertex: &usize| bits::count_common(&candidates, &self.adjacent[vertex]) + 1 == count;
                self.path.extend(bits::ones(&candidates).filter(is_universal));
                for &vertex in &self.path[depth..] {
                    bits::remove(&mut candidates, vertex);
                    weight += self.weights[vertex];
                }
                self.budget.spend(50 + count * (3 + candidates.len() / WORDS_PER_STEP));
                self.colour(&candidates)
            },
        );
        if weight > self.limit {
            self.give_up_at = self.give_up_at.min(self.budget.spent() + PATIENCE);
            (self.best, self.limit) = (Some(self.path.clone()), weight);
        }
        for (vertex, bound) in order.into_iter().rev() {
            if weight + bound <= self.limit || self.budget.spent() > self.give_up_at || !self.budget.remains()
            {
                break;
            }
            bits::remove(&mut candidates, vertex);
            let mut rest = candidates.clone();
            bits::intersect(&mut rest, &self.adjacent[vertex]);
            self.path.push(vertex);
            self.extend(rest, weight + self.weights[vertex]);
            self.path.pop();
        }
        self.path.truncate(depth);
    }

    /// Orders the candidates, each with a bound on the cliques among it and those before it.
    ///
    /// A clique has at most one vertex of an independent set, so each such set pays for all its members
    /// at once, as much as the lightest has left to pay.
    #[inline(always)]
    fn colour(&mut self, candidates: &[Word]) -> Vec<(usize, u64)> {
        bits::ones(candidates).for_each(|vertex| self.unpaid[vertex] = self.weights[vertex]);
        let (mut owing, mut free) = (ShortRow::from_slice(candidates), ShortRow::from_slice(candidates));
        let (mut order, mut class, mut bound) =
            (Vec::with_capacity(bits::count(candidates)), SmallVec::<[usize; 16]>::new(), 0);
        while !bits::is_empty(&owing) {
            free.copy_from_slice(&owing);
            bits::drain(
                &mut free,
                #[inline(always)]
                |vertex, free| {
                    bits::subtract(free, &self.adjacent[vertex]);
                    class.push(vertex);
                },
            );
            let share = class.iter().map(|&vertex| self.unpaid[vertex]).min().unwrap_or(0);
            self.budget.spend(class.len() * (11 + free.len() / WORDS_PER_STEP));
            bound += share;
            for vertex in class.drain(..) {
                self.unpaid[vertex] -= share;
                if self.unpaid[vertex] == 0 {
                    bits::remove(&mut owing, vertex);
                    order.push((vertex, bound));
                }
            }
        }
        order
    }
}
