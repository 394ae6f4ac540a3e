//! One thread's searches for an overweight biclique, each from one assignment.

use std::cmp::Reverse;

use super::clique;
use super::graph::Graph;
use super::support::{Scales, Support};
use crate::base::bits::{self, ShortRow};
use crate::bicliques::{Walker, Widener};
use crate::model::{Assignment, CAPACITY};
use crate::run::Budget;

/// Greedy pricing skips a seed that is in so many of its finds already: it would mostly find those again.
const ENOUGH_FINDS: u32 = 2;
/// The exact search from one seed gets one part in so many of the steps that are left, and at least so many.
const SEED_SHARES: u64 = 16;
const LEAST_SEED_STEPS: u64 = 100_000;
/// A seed with fewer candidates than this for each word of its rows gets a graph of those alone.
const CANDIDATES_PER_WORD: usize = 4;

pub(super) struct SeedSearch<'a> {
    support: &'a Support,
    /// The graph of all assignments, if there is one.
    graph: Option<&'a Graph>,
    walker: Walker<'a>,
    /// Only greedy pricing without a graph needs one.
    widener: Option<Widener<'a>>,
    scales: Scales<'a>,
    pub(super) budget: Budget<'a>,
    /// Each biclique with its weight, and the seeds that they were found from.
    pub(super) found: Vec<(Reverse<u64>, Vec<Assignment>)>,
    pub(super) fruitful: Vec<Assignment>,
    /// For each assignment, how many of those have it.
    finds: Vec<u32>,
    pub(super) undecided: Vec<Assignment>,
    pub(super) lacks_memory: bool,
    /// Scratch space of the clique search.
    unpaid: Vec<u64>,
}

impl<'a> SeedSearch<'a> {
    pub(super) fn new(support: &'a Support, graph: Option<&'a Graph>, budget: Budget<'a>) -> Self {
        Self {
            support,
            graph,
            walker: Walker::new(support.problem()),
            widener: None,
            scales: Scales::new(support),
            budget,
            found: Vec::new(),
            fruitful: Vec::new(),
            finds: vec![0; support.problem().len()],
            undecided: Vec::new(),
            lacks_memory: false,
            unpaid: Vec::new(),
        }
    }

    /// Takes the heaviest assignment that fits, again and again.
    pub(super) fn greedy(&mut self, seed: Assignment) {
        let support = self.support;
        if self.finds[seed.index()] >= ENOUGH_FINDS {
            return;
        } else if let Some(graph) = self.graph {
            let clique = graph.greedy_clique(support.rank(seed) as usize, &mut self.budget);
            return self
                .note(seed, clique.into_iter().map(|vertex| graph.vertices[vertex]).chain([seed]).collect());
        }
        let mut candidates = self.walker.neighbours(seed, &mut self.budget).to_vec();
        if self.scales.weigh(candidates.iter().copied()) > CAPACITY {
            candidates.sort_unstable_by_key(|&at| (at != seed, support.rank(at)));
            self.budget.spend(30 * candidates.len());
            self.scales.clear();
            let adds_weight = |at| self.scales.add(at) > 0;
            let widener = self.widener.get_or_insert_with(|| Widener::new(support.problem()));
            widener.around(&[seed], &mut self.budget).take_where(
                &mut candidates,
                adds_weight,
                &mut self.budget,
            );
            self.note(seed, candidates);
        }
    }

    /// Finds one whenever there is one in which the seed has the first rank. It gives up if that takes too much of so many
    /// steps.
    pub(super) fn exact(&mut self, seed: Assignment, steps: u64) {
        let (support, rank) = (self.support, self.support.rank(seed));
        let candidates: Vec<_> = match self.graph {
            None => {
                let mut later = self.walker.neighbours(seed, &mut self.budget).to_vec();
                later.retain(|&at| support.rank(at) >= rank);
                if self.scales.weigh(later.iter().copied()) <= CAPACITY {
                    return;
                }
                later.sort_unstable_by_key(|&at| support.rank(at));
                self.budget.spend(30 * later.len());
                later
            }
            Some(graph) => {
                let later = graph.onwards_from(rank as usize);
                let (vertices, count) =
                    (bits::ones(&later).map(|vertex| graph.vertices[vertex]), bits::count(&later));
                self.budget.spend(50 + later.len() + 2 * count);
                if self.scales.weigh(vertices.clone()) <= CAPACITY {
                    return;
                } else if count >= CANDIDATES_PER_WORD * later.len() {
                    return self.search(seed, graph, later, steps);
                }
                vertices.collect()
            }
        };
        let mut all = ShortRow::from_elem(0, bits::words_for(candidates.len()));
        bits::fill_first(&mut all, candidates.len());
        match Graph::of_some(support, candidates, &mut self.walker, &mut self.budget) {
            Some(graph) => self.search(seed, &graph, all, steps),
            None => self.lacks_memory = true,
        }
    }

    fn search(&mut self, seed: Assignment, graph: &Graph, candidates: ShortRow, steps: u64) {
        let steps = (steps.saturating_sub(self.budget.spent()) / SEED_SHARES).max(LEAST_SEED_STEPS);
        let search = |budget: &mut Budget| {
            (clique::overweight(graph, candidates, &mut self.unpaid, budget), budget.remains())
        };
        match self.budget.lend(steps, search) {
            (Some(clique), _) => {
                self.note(seed, clique.into_iter().map(|vertex| graph.vertices[vertex]).collect())
            }
            (None, is_finished) => self.undecided.extend((!is_finished).then_some(seed)),
        }
    }

    /// Keeps a biclique if it is overweight.
    fn note(&mut self, seed: Assignment, mut biclique: Vec<Assignment>) {
        let weight = self.scales.weigh(biclique.iter().copied());
        if weight > CAPACITY {
            biclique.sort_unstable();
            biclique.iter().for_each(|at| self.finds[at.index()] += 1);
            self.found.push((Reverse(weight), biclique));
            self.fruitful.push(seed);
        }
    }
}
