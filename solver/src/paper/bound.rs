//! The bound of the heuristics: an isolated set, which plays no part in their covers.

use crate::base::Random;
use crate::model::Problem;
use crate::run::{Control, Incumbent, Phase};
use crate::search::{BoundSearch, IsolatedSet};

/// The steps for a first isolated set, and for a search that enlarges it: a tighter bound, against time
/// spent outside the method itself.
const ISOLATING_STEPS: u64 = 400_000_000;
/// A small problem's search gets only so many steps for each assignment.
const STEPS_PER_ASSIGNMENT: u64 = 20_000;

/// Offers a greedy isolated set, and returns the search that can enlarge it.
pub(super) fn isolate<'a>(
    problem: &'a Problem,
    incumbent: &Incumbent,
    seed: u64,
    control: &Control,
) -> BoundSearch<'a> {
    control.announce(Phase::IsolatedSet);
    let mut budget = control.budget(ISOLATING_STEPS);
    let set = IsolatedSet::greedy(problem, &incumbent.best().isolated, &mut budget);
    incumbent.offer_isolated(set.members(), Phase::IsolatedSet);
    let mut search = BoundSearch::new(set, Random::new(seed));
    search.split_all(incumbent, &mut budget);
    search
}

/// Enlarges the isolated set for a while, unless it meets the cover sooner.
pub(super) fn tighten(mut search: BoundSearch, problem: &Problem, incumbent: &Incumbent, control: &Control) {
    if incumbent.is_open() {
        control.announce(Phase::BoundSearch);
        let steps = ISOLATING_STEPS.min(STEPS_PER_ASSIGNMENT * problem.len() as u64);
        search.run(incumbent, &mut control.budget(steps));
    }
}
