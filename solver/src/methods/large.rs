//! The paper's Algorithm 4: adopt large bicliques until the rest has few enough maximal bicliques to list.
//!
//! Which biclique comes next does not depend on the count, and adopting one never raises the count. So the
//! order of adoption is fixed first, and a bisection finds where to stop with a few counts, not one for each.
//! Should the large bicliques run out first, the rest goes to branch-and-price, which needs no list.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{greedy, isolate, largest, lattice, nested, tighten};
use crate::control::Control;
use crate::cover::Cover;
use crate::index::Assignment;
use crate::listing;
use crate::lists::Lists;
use crate::monitor::Phase;
use crate::problem::Problem;
use crate::settings::{Method, Settings};
use crate::solution::{Milestone, Solution, Stop};
use crate::solve::{in_stages, parts::Part};
use crate::subproblem::Subproblem;

/// The bisection ends once its range is within one part in so many, or the count within that factor of the
/// threshold: fewer of the costly counts near the threshold, against a few needless adoptions.
const SLACK: usize = 4;

pub(crate) fn large_bicliques(whole: &Problem, settings: &Settings, control: &Control) -> Solution {
    let (mut roles, mut lacks_memory) = (0, false);
    let close = |parts: &[Part]| {
        for part in parts.iter().filter(|part| part.incumbent.is_open()) {
            let (adopted, stop) = solve_part(part, settings, control);
            roles += adopted;
            lacks_memory |= stop == Some(Stop::MemoryLimit);
        }
        if lacks_memory {
            control.end(Stop::MemoryLimit);
        }
    };
    let solution = in_stages(whole, control, |_, _| (), close);
    Solution { milestones: vec![Milestone::Adopted { roles }], ..solution }
}

/// Returns the number of bicliques adopted, and why the exact method ended if it began.
fn solve_part(part: &Part, settings: &Settings, control: &Control) -> (usize, Option<Stop>) {
    let (problem, incumbent) = (&part.subproblem.problem, &part.incumbent);
    if control.is_stopped() {
        return (0, None);
    }
    let bounds = isolate(problem, incumbent, settings.seed, control);
    if !incumbent.is_open() {
        return (0, None);
    }
    control.announce(Phase::LargeBicliques);
    let large = largest::in_turn(problem, settings.large_size, settings.seed, control);
    let cover = |adopted: usize, rest: &Lists<Assignment>| {
        Cover::from_bicliques(problem.len(), large.iter().take(adopted).chain(rest.iter()))
    };
    // Something to show, should the search stop before the exact method has a cover.
    let rest = left_by(problem, &large, large.len());
    if let Some(greedy) = greedy::by_degree(&rest.problem, false, settings.seed, control) {
        let roles = lattice::flatten(&rest.problem, &greedy, control).roles();
        let roles = roles.map(|assignment| rest.origins[assignment.index()]);
        incumbent.offer_cover(cover(large.len(), &roles), Phase::LargeBicliques);
    }

    let (adopted, method) = match enough(problem, &large, settings.max_bicliques, control) {
        Some(adopted) => (adopted, Method::Enumerate),
        None => (large.len(), Method::BranchAndPrice),
    };
    incumbent.draft(large.iter().take(adopted));
    // The exact method's covers arrive only at its end, so until then their size is shown on credit.
    let credit = AtomicUsize::new(0);
    let exact = Settings { method, ..settings.clone() };
    let rest =
        nested::solve(&left_by(problem, &large, adopted), (&exact, None), (incumbent, control), &|inner| {
            let saved = incumbent.roles().saturating_sub(adopted + inner.roles);
            control
                .report(inner.phase, |outer| outer.roles = outer.roles + credit.swap(saved, Relaxed) - saved);
        });
    control.report(Phase::Merging, |outer| outer.roles += credit.into_inner());
    incumbent.offer_cover(cover(adopted, &rest.roles), Phase::Merging);
    tighten(bounds, problem, incumbent, control);
    (adopted, Some(rest.stop))
}

/// What is still required once the first few are adopted.
fn left_by(problem: &Problem, large: &Lists<Assignment>, adopted: usize) -> Subproblem {
    let mut is_left = vec![true; problem.len()];
    large.iter().take(adopted).flatten().for_each(|assignment| is_left[assignment.index()] = false);
    Subproblem::new(problem, problem.assignments().filter(|at| is_left[at.index()]).collect()).oriented()
}

/// How many to adopt so that at most `most` maximal bicliques are left, if any number will do. It is 0
/// whenever that will do, so an easy problem is solved exactly.
fn enough(problem: &Problem, large: &Lists<Assignment>, most: u64, control: &Control) -> Option<usize> {
    control.announce(Phase::Counting);
    let count = |adopted| listing::count(&left_by(problem, large, adopted).problem, most, control);
    let (mut fewest, mut sufficient, mut left) = (0, large.len(), count(large.len())?);
    while fewest + sufficient / SLACK < sufficient && left <= most / SLACK as u64 {
        let middle = fewest.midpoint(sufficient);
        match count(middle) {
            Some(count) => (sufficient, left) = (middle, count),
            None => fewest = middle + 1,
        }
    }
    Some(if fewest == 0 && sufficient > 0 && count(0).is_some() { 0 } else { sufficient })
}
