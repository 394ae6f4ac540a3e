//! The heaviest biclique among a few weighted assignments, found as a clique of compatible ones.
//!
//! All arithmetic is in integers, since certificates rest on this search.

use crate::bits::{self, BitTable, Word, vectorised};
use crate::control::Budget;

/// Steps spent on a heavier clique once one is known to pass the limit. Any such clique will do.
const PATIENCE: u64 = 20_000;

/// The vertices must come heaviest first, and none may be adjacent to itself.
pub(super) struct Cliques<'a, 'b> {
    pub(super) adjacent: &'a BitTable,
    pub(super) weights: &'a [u64],
    pub(super) budget: &'a mut Budget<'b>,
}

struct Search {
    path: Vec<usize>,
    best: Option<Vec<usize>>,
    /// The weight to beat.
    limit: u64,
    give_up_at: u64,
    residual: Vec<u64>,
}

impl Cliques<'_, '_> {
    /// A clique that weighs more than `limit`, if there is one and the budget lasts.
    pub(super) fn heavier_than(&mut self, limit: u64) -> Option<Vec<usize>> {
        let mut candidates = vec![0; self.adjacent.width()];
        bits::fill_first(&mut candidates, self.weights.len());
        let mut search = Search {
            path: Vec::new(),
            best: None,
            limit,
            give_up_at: u64::MAX,
            residual: self.weights.to_vec(),
        };
        self.extend(&mut search, candidates, 0);
        search.best
    }

    fn extend(&mut self, search: &mut Search, mut candidates: Vec<Word>, mut weight: u64) {
        let depth = search.path.len();
        let order = vectorised(
            #[inline(always)]
            || {
                // A vertex that is adjacent to all others is in every heaviest clique.
                let count = bits::count(&candidates);
                let is_universal =
                    |&vertex: &usize| bits::count_common(&candidates, &self.adjacent[vertex]) + 1 == count;
                search.path.extend(bits::ones(&candidates).filter(is_universal));
                for &vertex in &search.path[depth..] {
                    bits::remove(&mut candidates, vertex);
                    weight += self.weights[vertex];
                }
                self.budget.spend(50 + count * (2 + candidates.len()));
                self.colour(&candidates, &mut search.residual)
            },
        );
        if weight > search.limit {
            search.give_up_at = search.give_up_at.min(self.budget.spent() + PATIENCE);
            (search.best, search.limit) = (Some(search.path.clone()), weight);
        }
        for (vertex, bound) in order.into_iter().rev() {
            if weight + bound <= search.limit
                || self.budget.spent() > search.give_up_at
                || !self.budget.remains()
            {
                break;
            }
            bits::remove(&mut candidates, vertex);
            let mut rest = candidates.clone();
            bits::intersect(&mut rest, &self.adjacent[vertex]);
            search.path.push(vertex);
            self.extend(search, rest, weight + self.weights[vertex]);
            search.path.pop();
        }
        search.path.truncate(depth);
    }

    /// Orders the candidates, each with a bound on the cliques among it and those before it.
    ///
    /// A clique has at most one vertex of an independent set, so each such set pays for all its members
    /// at once, as much as the lightest has left to pay.
    #[inline(always)]
    fn colour(&mut self, candidates: &[Word], residual: &mut [u64]) -> Vec<(usize, u64)> {
        bits::ones(candidates).for_each(|vertex| residual[vertex] = self.weights[vertex]);
        let (mut unpaid, mut free) = (candidates.to_vec(), candidates.to_vec());
        let (mut order, mut class, mut bound) = (Vec::with_capacity(bits::count(candidates)), Vec::new(), 0);
        while !bits::is_empty(&unpaid) {
            free.copy_from_slice(&unpaid);
            while let Some(vertex) = bits::ones(&free).next() {
                bits::remove(&mut free, vertex);
                bits::subtract(&mut free, &self.adjacent[vertex]);
                class.push(vertex);
            }
            let share = class.iter().map(|&vertex| residual[vertex]).min().unwrap_or(0);
            self.budget.spend(class.len() * (10 + free.len()));
            bound += share;
            for vertex in class.drain(..) {
                residual[vertex] -= share;
                if residual[vertex] == 0 {
                    bits::remove(&mut unpaid, vertex);
                    order.push((vertex, bound));
                }
            }
        }
        order
    }
}
