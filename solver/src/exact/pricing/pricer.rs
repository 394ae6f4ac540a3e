//! The search from each seed, on all threads.

use super::graph::Graph;
use super::seeds::SeedSearch;
use super::support::Support;
use crate::exact::groups::GroupRows;
use crate::model::{Assignment, Problem};
use crate::run::{Budget, stealing};

/// The graph of all weighted assignments is built if it has at most so many, and costs no more than walking each box so often.
const MOST_VERTICES: usize = 8192;
const MOST_WALKS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Take the heaviest assignment that fits, again and again.
    Greedy,
    /// Find a biclique over the capacity whenever there is one. A thread gives up on a seed that takes too much of so many
    /// steps.
    Exact(u64),
}

pub(crate) struct Pricing {
    /// Distinct sets of compatible assignments that weigh more than the capacity, the heaviest first.
    pub(crate) bicliques: Vec<Vec<Assignment>>,
    /// The rows of the seeds that it gave up on. What it says of its reach holds once these have no weight.
    pub(crate) undecided: Vec<usize>,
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

/// Prices some weights on the rows of a master, and then any that are lower.
pub(crate) struct Pricer {
    support: Support,
    graph: Option<Graph>,
    /// The seeds that may still have an overweight biclique, in rising order.
    open: Vec<Assignment>,
}

impl Pricer {
    pub(crate) fn new(problem: &Problem, groups: &GroupRows, weights: &[u32], budget: &mut Budget) -> Self {
        let support = Support::new(problem, groups, weights);
        budget.spend(problem.len() + 4 * problem.allowed().assignment_count());
        let own = support.problem();
        let walks = || own.assignments().map(|at| own.walk(at).cost()).sum::<usize>();
        let is_dense = own.len() <= MOST_VERTICES && Graph::steps_for_all(own) <= MOST_WALKS * walks();
        let graph = if is_dense { Graph::of_all(&support, budget) } else { None };
        Self { open: own.assignments().collect(), support, graph }
    }

    /// Takes up weights of which none has risen.
    pub(crate) fn lower_to(&mut self, weights: &[u32]) {
        let Self { support, graph, open } = self;
        support.take_weights(weights);
        graph.iter_mut().for_each(|graph| graph.take_weights(support));
        // A biclique whose first assignment is worth nothing is met from its next.
        open.retain(|&seed| support.worth(seed) > 0);
    }

    pub(crate) fn overweight(&mut self, effort: Effort, budget: &mut Budget) -> Pricing {
        let (support, control) = (&self.support, budget.control());
        let start = || SeedSearch::new(support, self.graph.as_ref(), control.unlimited());
        let searches = stealing::run(self.open.iter().copied(), start, |search, seed, _| match effort {
            _ if !search.budget.remains() => {}
            Effort::Greedy => search.greedy(seed),
            Effort::Exact(steps) => search.exact(seed, steps),
        });
        let (mut found, mut open, mut undecided) = (Vec::new(), Vec::new(), Vec::new());
        let mut reach = if effort == Effort::Greedy { Reach::Partial } else { Reach::Exhaustive };
        for mut search in searches {
            if search.lacks_memory {
                reach = Reach::OutOfMemory;
            } else if !search.budget.remains() {
                reach = reach.max(Reach::Partial);
            }
            budget.spend(search.budget.spent() as usize);
            found.extend(search.found);
            open.extend(search.fruitful);
            undecided.extend(search.undecided.iter().flat_map(|&seed| support.rows_of(seed)));
            open.extend(search.undecided);
        }
        found.sort_unstable();
        found.dedup();
        undecided.sort_unstable();
        undecided.dedup();
        let original =
            |(_, own): (_, Vec<_>)| own.into_iter().map(|at| support.assignments.origin(at)).collect();
        let bicliques = found.into_iter().map(original).collect();
        if reach == Reach::Exhaustive {
            open.sort_unstable();
            self.open = open;
        }
        Pricing { bicliques, undecided, reach }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Lists, Random};
    use crate::model::CAPACITY;
    use crate::run::Control;
    use crate::testing::{cells, crown, oracle, random_groups, random_matrix};

    /// Tries every biclique.
    fn heaviest(problem: &Problem, groups: &GroupRows, weights: &[u32]) -> u64 {
        let all = cells(problem.allowed().pairs());
        let weight = |biclique: &oracle::Cells| {
            let is_inside = |at| biclique[problem.user(at).index()] >> problem.permission(at).0 & 1 == 1;
            let met = (0..weights.len()).filter(|&row| groups.assignments_of(row).any(is_inside));
            met.map(|row| u64::from(weights[row])).sum()
        };
        oracle::bicliques(&all, &all).iter().map(weight).max().unwrap_or(0)
    }

    #[test]
    fn a_biclique_is_found_exactly_while_one_is_overweight_as_the_weights_fall() {
        let control = Control::endless();
        let budget = &mut control.unlimited();
        for seed in 0..1000 {
            let (problem, mut random) = (Problem::whole(&random_matrix(seed, 9)), Random::new(seed));
            let groups =
                GroupRows::new(problem.len(), random_groups(&problem, seed as usize % 7, &mut random));
            let rarity = 1 + random.below(4);
            let mut weight = |row| {
                u32::from(row >= problem.len() || random.below(rarity) == 0) * random.below(1000) as u32
            };
            let mut weights: Vec<_> = (0..groups.rows().end).map(&mut weight).collect();
            let scale = (CAPACITY * 11 / 10 / heaviest(&problem, &groups, &weights).max(1)) as u32;
            weights.iter_mut().for_each(|weight| *weight = (*weight * scale).min(CAPACITY as u32));

            let mut pricer = Pricer::new(&problem, &groups, &weights, budget);
            if seed % 2 == 0 {
                pricer.graph = None;
            }
            loop {
                let found = pricer.overweight(Effort::Exact(u64::MAX), budget).bicliques;
                assert_eq!(
                    found.is_empty(),
                    heaviest(&problem, &groups, &weights) <= CAPACITY,
                    "seed {seed}"
                );
                let Some(biclique) = found.first() else { break };
                let column = groups.column_of(biclique.iter().copied());
                let weight = &mut weights[random.pick(&column) as usize];
                *weight = if random.flip() { 0 } else { *weight / 2 };
                pricer.lower_to(&weights);
            }
        }
    }

    #[test]
    fn a_seed_that_takes_too_long_is_named_and_not_taken_for_settled() {
        // The largest biclique of this crown has 5 × 5 assignments, so it is the only size that is too heavy.
        let (problem, control) = (Problem::whole(&crown(10)), Control::endless());
        let price = |share: u64, steps| {
            let weights = vec![(CAPACITY / share) as u32; problem.len()];
            let (groups, budget) =
                (GroupRows::new(problem.len(), Lists::default()), &mut control.unlimited());
            Pricer::new(&problem, &groups, &weights, budget).overweight(Effort::Exact(steps), budget)
        };
        let hasty = price(25, 0);
        assert!(hasty.bicliques.is_empty() && !hasty.undecided.is_empty());
        let found = price(24, u64::MAX);
        assert!(found.undecided.is_empty() && !found.bicliques.is_empty());
        assert!(found.bicliques.iter().all(|biclique| biclique.len() == 25));
    }
}
