//! The choice among methods, and the paper's other ones, built from the solver's own parts.
//!
//! The heuristics among them find a cover by the paper's rule alone. Their bound comes apart from it, and
//! holds for the whole problem, so they claim a minimum only where that bound meets their cover.

mod colouring;
mod decision;
mod graphs;
mod greedy;
mod large;
mod largest;
mod lattice;
mod nested;
mod pieces;
#[cfg(test)]
mod tests;

use crate::bound::{BoundSearch, IsolatedSet};
use crate::control::Control;
use crate::incumbent::Incumbent;
use crate::monitor::Phase;
use crate::problem::Problem;
use crate::random::Random;
use crate::reduce::Reduction;
use crate::settings::{Method, Settings};
use crate::solution::{Milestone, Solution};
use crate::solve::{self, on_remainder};

/// The steps for a first isolated set, and for a search that enlarges it: a tighter bound, against time
/// spent outside the method itself.
const ISOLATING_STEPS: u64 = 400_000_000;
/// A small problem's search gets only so many steps for each assignment.
const STEPS_PER_ASSIGNMENT: u64 = 20_000;

/// Covers the problem's required assignments, by the method of the settings.
pub(crate) fn run(whole: &Problem, settings: &Settings, control: &Control) -> Solution {
    let method = match settings.method {
        _ if settings.pieces.get() > 1 => pieces::in_pieces,
        Method::Auto => solve::auto,
        Method::Enumerate | Method::BranchAndPrice => solve::exact,
        Method::Decision => decision::decision,
        Method::Greedy => greedy::greedy,
        Method::LargeBicliques => large::large_bicliques,
    };
    method(whole, settings, control)
}

/// Gives `work` the problem with its twins merged, and no other reduction.
fn on_distinct(
    whole: &Problem,
    control: &Control,
    work: impl FnOnce(&Problem, &Incumbent) -> Vec<Milestone>,
) -> Solution {
    let mut milestones = Vec::new();
    let (stage, findings) = on_remainder(whole, &mut Reduction::new(whole), control, |problem, incumbent| {
        milestones = work(problem, incumbent);
    });
    Solution { milestones, ..stage.lift(&findings) }
}

/// Offers a greedy isolated set, and returns the search that can enlarge it.
fn isolate<'a>(problem: &'a Problem, incumbent: &Incumbent, seed: u64, control: &Control) -> BoundSearch<'a> {
    control.announce(Phase::IsolatedSet);
    let mut budget = control.budget(ISOLATING_STEPS);
    let set = IsolatedSet::greedy(problem, &incumbent.best().isolated, &mut budget);
    incumbent.offer_isolated(set.members(), Phase::IsolatedSet);
    let mut search = BoundSearch::new(set, Random::new(seed));
    search.split_all(incumbent, &mut budget);
    search
}

/// Enlarges the isolated set for a while, unless it meets the cover sooner.
fn tighten(mut search: BoundSearch, problem: &Problem, incumbent: &Incumbent, control: &Control) {
    if incumbent.is_open() {
        control.announce(Phase::BoundSearch);
        let steps = ISOLATING_STEPS.min(STEPS_PER_ASSIGNMENT * problem.len() as u64);
        search.run(incumbent, &mut control.budget(steps));
    }
}
