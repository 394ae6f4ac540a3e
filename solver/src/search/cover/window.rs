//! Solving one window: a short search in each component of its kernel.

use super::codes::CodeSearch;
use super::growing::grow_cover;
use super::search::CoverSearch;
use crate::base::Random;
use crate::model::{Cover, Problem, Subproblem};
use crate::reduce::{Reduction, components};
use crate::run::{Budget, Incumbent, Phase};
use crate::search::isolated::{BoundSearch, IsolatedSet};

/// The steps that the reductions take for an assignment, roughly.
const REDUCTION_STEPS: usize = 100;

/// A cover that is no larger than the one given, from about so many steps of search for each of its roles.
pub(super) fn improved(
    window: &Problem,
    cover: Cover,
    effort: u64,
    random: &mut Random,
    budget: &mut Budget,
) -> Cover {
    let mut reduction = Reduction::without_inclusions(window, budget.control());
    reduction.remove_dominators_within(effort * cover.len() as u64, budget.control());
    budget.spend(REDUCTION_STEPS * window.len());
    let kernel = reduction.remainder();
    let Some(components) = components(&kernel.problem, budget) else { return cover };

    let (mut labels, mut roles) = (vec![0; window.len()], 0);
    for component in components.iter() {
        if let &[forced] = component {
            labels[kernel.origin(forced).index()] = roles;
            roles += 1;
            continue;
        }
        let Subproblem { problem, origins } =
            Subproblem::new(&kernel.problem, component.to_vec()).within(kernel);
        let start = Cover::from_labels(origins.iter().map(|&origin| cover.role_of(origin)).collect());
        let incumbent = Incumbent::new(start, Vec::new(), None);
        search(&problem, &incumbent, effort * incumbent.roles() as u64, random, budget);

        let best = incumbent.best().cover;
        origins.iter().zip(best.labels()).for_each(|(origin, label)| labels[origin.index()] = roles + label);
        roles += best.len() as u32;
    }
    let leaders = reduction.leaders();
    Cover::from_labels(window.assignments().map(|at| labels[leaders.representative(at).index()]).collect())
}

fn search(problem: &Problem, incumbent: &Incumbent, steps: u64, random: &mut Random, budget: &mut Budget) {
    let mut bounds = BoundSearch::new(IsolatedSet::greedy(problem, &[], budget), random.fork());
    bounds.split_all(incumbent, budget);
    if let Some(cover) = grow_cover(problem, bounds.set(), incumbent.roles(), random, budget) {
        incumbent.offer_cover(cover, Phase::Growing);
    }
    if incumbent.is_open() {
        budget.lend(steps, |budget| CoverSearch::new(problem, random.fork()).run(incumbent, budget));
    }
    if incumbent.is_open() && CodeSearch::suits(problem, incumbent) {
        budget.lend(steps, |budget| CodeSearch::new(problem, random.fork()).run(incumbent, budget));
    }
}
