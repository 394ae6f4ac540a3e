//! The search from each seed, on all threads.

use std::cmp::Reverse;

use super::clique;
use crate::base::bits::{self, BitTable};
use crate::bicliques::{Frame, Span, Walker};
use crate::model::{Assignment, CAPACITY, Problem, Subproblem};
use crate::run::{Budget, stealing};

/// Greedy pricing skips a seed that is in so many of its finds already: it would mostly find those again.
const ENOUGH_FINDS: u32 = 2;
/// The exact search from one seed gets one part in so many of the steps that are left, and at least so many.
const SEED_SHARES: u64 = 16;
const LEAST_SEED_STEPS: u64 = 100_000;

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
    let control = budget.control();
    let start = || Pricer {
        problem: &support.problem,
        weights: &weights,
        walker: Walker::new(&support.problem),
        budget: control.unlimited(),
        undecided: Vec::new(),
        found: Vec::new(),
        finds: vec![0; weights.len()],
        lacks_memory: false,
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

struct Pricer<'a> {
    problem: &'a Problem,
    weights: &'a [u64],
    walker: Walker<'a>,
    budget: Budget<'a>,
    found: Vec<(Reverse<u64>, Vec<Assignment>)>,
    /// For each assignment, how many of those have it.
    finds: Vec<u32>,
    undecided: Vec<Assignment>,
    lacks_memory: bool,
}

impl Pricer<'_> {
    fn price(&mut self, seed: Assignment, effort: Effort) {
        if !self.budget.remains() || (effort == Effort::Greedy && self.finds[seed.index()] >= ENOUGH_FINDS) {
            return;
        }
        let weight = |assignment: &Assignment| self.weights[assignment.index()];
        let rank = |assignment: &Assignment| (Reverse(weight(assignment)), *assignment);
        let mut candidates = self.walker.neighbours(seed, &mut self.budget).to_vec();
        // The exact search meets each biclique at its heaviest assignment alone.
        candidates.retain(
            |other| if effort == Effort::Greedy { *other != seed } else { rank(other) > rank(&seed) },
        );
        if weight(&seed) + candidates.iter().map(weight).sum::<u64>() <= CAPACITY {
            return;
        }
        candidates.sort_unstable_by_key(rank);
        self.budget.spend(30 * candidates.len());
        let mut clique = match effort {
            Effort::Greedy => Frame::new(self.problem, seed).fill(candidates, &mut self.walker),
            Effort::Exact(steps) => {
                let steps = (steps.saturating_sub(self.budget.spent()) / SEED_SHARES).max(LEAST_SEED_STEPS);
                self.exact(seed, &candidates, steps)
            }
        };
        clique.push(seed);
        clique.sort_unstable();
        let total = clique.iter().map(|assignment| self.weights[assignment.index()]).sum();
        if total > CAPACITY {
            clique.iter().for_each(|assignment| self.finds[assignment.index()] += 1);
            self.found.push((Reverse(total), clique));
        }
    }

    fn exact(&mut self, seed: Assignment, candidates: &[Assignment], steps: u64) -> Vec<Assignment> {
        let mut span = Span::default();
        self.walker.span(candidates, &mut span);
        let rows = candidates.len() + span.users.len() + span.permissions.len();
        let pool = &self.budget.control().memory().pricing;
        let Some(_claim) = pool.try_claim(BitTable::bytes_for(rows, candidates.len())) else {
            self.lacks_memory = true;
            return Vec::new();
        };
        let adjacent = self.adjacency(candidates, span);
        let weights: Vec<_> = candidates.iter().map(|candidate| self.weights[candidate.index()]).collect();
        let limit = CAPACITY - self.weights[seed.index()];
        let search = |budget: &mut Budget| {
            (clique::heavier_than(limit, &adjacent, &weights, budget), budget.remains())
        };
        let (clique, is_finished) = self.budget.lend(steps, search);
        self.undecided.extend((clique.is_none() && !is_finished).then_some(seed));
        clique.unwrap_or_default().into_iter().map(|vertex| candidates[vertex]).collect()
    }

    /// (v, q) is compatible with the candidates whose permission v holds and whose user holds q.
    fn adjacency(&mut self, candidates: &[Assignment], mut span: Span) -> BitTable {
        let (problem, lookup, count) = (self.problem, self.problem.lookup(), candidates.len());
        span.users.sort_unstable();
        span.permissions.sort_unstable();
        let pairs: Vec<_> = candidates.iter().map(|&candidate| problem.pair(candidate)).collect();
        let mut held_by = BitTable::new(span.users.len(), count);
        let mut holding = BitTable::new(span.permissions.len(), count);
        for (row, &user) in span.users.iter().enumerate() {
            bits::fill_with(&mut held_by[row], &pairs, |pair| lookup.allows(user, pair.1));
        }
        for (row, &permission) in span.permissions.iter().enumerate() {
            bits::fill_with(&mut holding[row], &pairs, |pair| lookup.allows(pair.0, permission));
        }
        self.budget.spend(2 * count * (span.users.len() + span.permissions.len()));
        let mut adjacent = BitTable::new(count, count);
        for (vertex, (user, permission)) in pairs.iter().enumerate() {
            let row = &mut adjacent[vertex];
            row.copy_from_slice(&held_by[span.users.partition_point(|other| other < user)]);
            bits::intersect(row, &holding[span.permissions.partition_point(|other| other < permission)]);
            bits::remove(row, vertex);
        }
        adjacent
    }
}
