//! The search from each seed, on all threads.

use std::cmp::Reverse;

use super::clique;
use super::graph::Graph;
use crate::base::bits::{self, ShortRow};
use crate::bicliques::{Frame, Span, Walker};
use crate::model::{Assignment, CAPACITY, Problem, Subproblem};
use crate::run::{Budget, stealing};

/// Greedy pricing skips a seed that is in so many of its finds already: it would mostly find those again.
const ENOUGH_FINDS: u32 = 2;
/// The exact search from one seed gets one part in so many of the steps that are left, and at least so many.
const SEED_SHARES: u64 = 16;
const LEAST_SEED_STEPS: u64 = 100_000;
/// The graph of all weighted assignments is built if it has at most so many, and costs no more than walking each box so often.
const MOST_VERTICES: usize = 8192;
const MOST_WALKS: usize = 2;
/// A seed with fewer candidates than this for each word of its rows gets a graph of those alone.
const CANDIDATES_PER_WORD: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Take the heaviest assignment that fits, again and again.
    Greedy,
    /// Find a biclique over the capacity whenever there is one. A thread gives up on a seed that takes too much of so many
    /// steps.
    Exact(u64),
}

pub(crate) struct Pricing {
    /// Distinct sets of compatible assignments that weigh more than [`CAPACITY`], the heaviest first.
    pub(crate) bicliques: Vec<Vec<Assignment>>,
    /// The seeds that it gave up on. What it says of its reach holds once these have no weight.
    pub(crate) undecided: Vec<Assignment>,
    pub(crate) reach: Reach,
}

/// How far pricing looked.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    /// Everywhere, so there is no overweight biclique if it found none.
    Exhaustive,
    /// It was greedy, or the search ended.
    Partial,
    /// It skipped a seed with too many weighted neighbours for the memory limit.
    OutOfMemory,
}

pub(crate) fn overweight(problem: &Problem, weights: &[u32], effort: Effort, budget: &mut Budget) -> Pricing {
    let support = Subproblem::filtered(problem, |at| weights[at.index()] > 0);
    let weights: Vec<_> = support.origins.iter().map(|origin| u64::from(weights[origin.index()])).collect();
    let (control, graph) = (budget.control(), whole_graph(&support.problem, &weights, budget));
    let start = || Pricer {
        problem: &support.problem,
        weights: &weights,
        graph: graph.as_ref(),
        walker: Walker::new(&support.problem),
        budget: control.unlimited(),
        undecided: Vec::new(),
        found: Vec::new(),
        finds: vec![0; weights.len()],
        lacks_memory: false,
        unpaid: Vec::new(),
    };
    let pricers =
        stealing::run(support.problem.assignments(), start, |pricer, seed, _| pricer.price(seed, effort));
    budget.spend(problem.len() + 4 * problem.allowed().assignment_count());
    let (mut found, mut undecided) = (Vec::new(), Vec::new());
    let mut reach = if effort == Effort::Greedy { Reach::Partial } else { Reach::Exhaustive };
    for mut pricer in pricers {
        if pricer.lacks_memory {
            reach = Reach::OutOfMemory;
        } else if !pricer.budget.remains() {
            reach = reach.max(Reach::Partial);
        }
        budget.spend(pricer.budget.spent() as usize);
        found.extend(pricer.found);
        undecided.extend(pricer.undecided.into_iter().map(|seed| support.origin(seed)));
    }
    found.sort_unstable();
    found.dedup();
    let original = |(_, clique): (_, Vec<Assignment>)| clique.iter().map(|&at| support.origin(at)).collect();
    Pricing { bicliques: found.into_iter().map(original).collect(), undecided, reach }
}

/// The heaviest come first.
fn rank(assignment: Assignment, weights: &[u64]) -> (Reverse<u64>, Assignment) {
    (Reverse(weights[assignment.index()]), assignment)
}

fn whole_graph(problem: &Problem, weights: &[u64], budget: &mut Budget) -> Option<Graph> {
    let walks = || problem.assignments().map(|at| problem.walk(at).cost()).sum::<usize>();
    if problem.len() > MOST_VERTICES || Graph::steps_for_all(problem) > MOST_WALKS * walks() {
        return None;
    }
    let mut vertices: Vec<_> = problem.assignments().collect();
    vertices.sort_unstable_by_key(|&at| rank(at, weights));
    Graph::of_all(problem, vertices, weights, budget)
}

struct Pricer<'a> {
    problem: &'a Problem,
    weights: &'a [u64],
    graph: Option<&'a Graph>,
    walker: Walker<'a>,
    budget: Budget<'a>,
    found: Vec<(Reverse<u64>, Vec<Assignment>)>,
    /// For each assignment, how many of those have it.
    finds: Vec<u32>,
    undecided: Vec<Assignment>,
    lacks_memory: bool,
    /// Scratch space of the clique search.
    unpaid: Vec<u64>,
}

impl Pricer<'_> {
    fn price(&mut self, seed: Assignment, effort: Effort) {
        if !self.budget.remains() || (effort == Effort::Greedy && self.finds[seed.index()] >= ENOUGH_FINDS) {
            return;
        }
        let mut clique = match (effort, self.graph) {
            (Effort::Greedy, None) => {
                let candidates = self.candidates(seed, |other| other != seed);
                if candidates.is_empty() {
                    return;
                }
                Frame::new(self.problem, seed).fill(candidates, &mut self.walker)
            }
            (Effort::Greedy, Some(graph)) => {
                let clique = graph.greedy_clique(self.vertex_of(seed, graph), &mut self.budget);
                clique.into_iter().map(|vertex| graph.vertices[vertex]).collect()
            }
            (Effort::Exact(steps), _) => self
                .exact(seed, (steps.saturating_sub(self.budget.spent()) / SEED_SHARES).max(LEAST_SEED_STEPS)),
        };
        clique.push(seed);
        let total = clique.iter().map(|assignment| self.weights[assignment.index()]).sum();
        if total > CAPACITY {
            clique.sort_unstable();
            clique.iter().for_each(|assignment| self.finds[assignment.index()] += 1);
            self.found.push((Reverse(total), clique));
        }
    }

    fn vertex_of(&self, seed: Assignment, graph: &Graph) -> usize {
        graph.vertices.partition_point(|&other| rank(other, self.weights) < rank(seed, self.weights))
    }

    /// What the others of a biclique through a seed may weigh.
    fn room(&self, seed: Assignment) -> u64 {
        CAPACITY - self.weights[seed.index()]
    }

    /// The neighbours of a seed that pass a test, by rank. There are none if all of them together are too light.
    fn candidates(&mut self, seed: Assignment, test: impl Fn(Assignment) -> bool) -> Vec<Assignment> {
        let mut candidates = self.walker.neighbours(seed, &mut self.budget).to_vec();
        candidates.retain(|&other| test(other));
        if candidates.iter().map(|at| self.weights[at.index()]).sum::<u64>() <= self.room(seed) {
            return Vec::new();
        }
        candidates.sort_unstable_by_key(|&at| rank(at, self.weights));
        self.budget.spend(30 * candidates.len());
        candidates
    }

    /// It meets each biclique at its heaviest assignment alone.
    fn exact(&mut self, seed: Assignment, steps: u64) -> Vec<Assignment> {
        let weights = self.weights;
        let candidates = match self.graph {
            None => self.candidates(seed, |other| rank(other, weights) > rank(seed, weights)),
            Some(graph) => {
                let later = graph.later_neighbours(self.vertex_of(seed, graph));
                let count = bits::count(&later);
                self.budget.spend(50 + later.len() + 2 * count);
                if bits::ones(&later).map(|vertex| graph.weights[vertex]).sum::<u64>() <= self.room(seed) {
                    return Vec::new();
                } else if count >= CANDIDATES_PER_WORD * later.len() {
                    return self.search(seed, graph, later, steps);
                }
                bits::ones(&later).map(|vertex| graph.vertices[vertex]).collect()
            }
        };
        if candidates.is_empty() {
            return Vec::new();
        }
        let (mut span, mut all) =
            (Span::default(), ShortRow::from_elem(0, bits::words_for(candidates.len())));
        self.walker.span(&candidates, &mut span);
        bits::fill_first(&mut all, candidates.len());
        let Some(graph) = Graph::of_some(self.problem, candidates, span, weights, &mut self.budget) else {
            self.lacks_memory = true;
            return Vec::new();
        };
        self.search(seed, &graph, all, steps)
    }

    fn search(
        &mut self,
        seed: Assignment,
        graph: &Graph,
        candidates: ShortRow,
        steps: u64,
    ) -> Vec<Assignment> {
        let room = self.room(seed);
        let search = |budget: &mut Budget| {
            (clique::heavier_than(room, graph, candidates, &mut self.unpaid, budget), budget.remains())
        };
        let (clique, is_finished) = self.budget.lend(steps, search);
        self.undecided.extend((clique.is_none() && !is_finished).then_some(seed));
        clique.unwrap_or_default().into_iter().map(|vertex| graph.vertices[vertex]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Control;
    use crate::testing::crown;

    #[test]
    fn a_seed_that_takes_too_long_is_named_and_not_taken_for_settled() {
        // The largest biclique of this crown has 5 × 5 assignments, so it is the only size that is too heavy.
        let (problem, control) = (Problem::whole(&crown(10)), Control::endless());
        let price = |share: u64, steps| {
            let weights = vec![(CAPACITY / share) as u32; problem.len()];
            overweight(&problem, &weights, Effort::Exact(steps), &mut control.unlimited())
        };
        let hasty = price(25, 0);
        assert!(hasty.bicliques.is_empty() && !hasty.undecided.is_empty());
        let found = price(24, u64::MAX);
        assert!(found.undecided.is_empty() && !found.bicliques.is_empty());
        assert!(found.bicliques.iter().all(|biclique| biclique.len() == 25));
    }
}
