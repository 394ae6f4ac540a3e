//! The paper's Algorithm 4: adopt large bicliques until the rest has few enough maximal bicliques to list.
//!
//! Which biclique comes next does not depend on the count, and adopting one never raises the count. So the
//! order of adoption is fixed first, and a bisection finds where to stop with a few counts, not one for each.
//! Should the large bicliques run out first, the rest goes to branch-and-price, which needs no list.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fixedbitset::FixedBitSet;

use super::bound::{isolate, tighten};
use super::nested::Outer;
use super::{greedy, largest, lattice, nested};
use crate::base::Lists;
use crate::bicliques::count_bicliques;
use crate::model::{Assignment, Cover, Problem, Subproblem};
use crate::run::{Control, Method, Milestone, Phase, Settings, Stop};
use crate::schedule::{Job, Outcome, Part, engine_alone, in_stages};
use crate::search::BoundSearch;

/// The bisection ends once its range is within one part in so many, or the count within that factor of the
/// threshold: fewer of the costly counts near the threshold, against a few needless adoptions.
const SLACK: usize = 4;

/// Every component first gets a bound and a cover. Each exact step then has an equal share of the time that is
/// left, and those that it cut short go again, so that a hard component starves no other.
pub(crate) fn large_bicliques(whole: &Problem, job: &Job) -> Outcome {
    let (control, mut roles) = (job.control, 0);
    let close = |parts: &[Part]| {
        let mut adoptions: Vec<_> = parts.iter().filter_map(|part| Adoption::prepare(part, job)).collect();
        let mut unfinished: Vec<_> = adoptions.iter_mut().collect();
        while !unfinished.is_empty() && !control.is_stopped() {
            let mut turns = unfinished.len() as u32;
            unfinished.retain_mut(|adoption| {
                let share = control.share(1, turns);
                turns -= 1;
                adoption.finish(job, &share) == Stop::TimeLimit
            });
        }
        for Adoption { part, bounds, adopted, .. } in adoptions {
            tighten(bounds, &part.subproblem.problem, &part.incumbent, control);
            roles += adopted;
        }
    };
    let outcome = in_stages(whole, job, |_, _| (), close);
    Outcome { milestones: vec![Milestone::Adopted { roles }], ..outcome }
}

/// The method on one component.
struct Adoption<'a> {
    part: &'a Part<'a>,
    bounds: BoundSearch<'a>,
    /// The large bicliques, in the order of adoption.
    large: Lists<Assignment>,
    adopted: usize,
}

impl<'a> Adoption<'a> {
    /// Finds the large bicliques, and a cover to show should the search stop before the exact step has one.
    /// `None` if there is nothing to do.
    fn prepare(part: &'a Part<'a>, Job { settings, control, .. }: &Job) -> Option<Self> {
        let (problem, incumbent) = (&part.subproblem.problem, &part.incumbent);
        if control.is_stopped() || !incumbent.is_open() {
            return None;
        }
        let bounds = isolate(problem, incumbent, settings.seed, control);
        if !incumbent.is_open() {
            return None;
        }
        control.announce(Phase::LargeBicliques);
        let large = largest::in_turn(problem, settings.large_size, settings.seed, control);
        let rest = rest_after(problem, &large, large.len());
        if let Some(greedy) = greedy::by_degree(&rest.problem, false, settings.seed, control) {
            let roles = lattice::flatten(&rest.problem, &greedy, control).roles().map(|at| rest.origin(at));
            let cover = Cover::from_bicliques(problem.len(), large.iter().chain(roles.iter()));
            incumbent.offer_cover(cover, Phase::LargeBicliques);
        }
        Some(Self { part, bounds, adopted: large.len(), large })
    }

    /// Adopts enough, and solves the rest exactly. Returns why that ended.
    fn finish(&mut self, job: &Job, control: &Control) -> Stop {
        let (problem, incumbent, large) = (&self.part.subproblem.problem, &self.part.incumbent, &self.large);
        let (adopted, method) = match enough(problem, large, job.settings.max_bicliques, control) {
            Some(adopted) => (adopted, Method::Enumerate),
            None => (large.len(), Method::BranchAndPrice),
        };
        incumbent.patch(large.iter().take(adopted));
        // The exact method's covers arrive only at its end, so until then their size is shown on credit.
        let credit = AtomicUsize::new(0);
        let inner = control.inner().reporting_to(|inner| {
            let saved = incumbent.roles().saturating_sub(adopted + inner.roles);
            control
                .report(inner.phase, |outer| outer.roles = outer.roles + credit.swap(saved, Relaxed) - saved);
        });
        let (rest, exact) =
            (rest_after(problem, large, adopted), Settings { method, ..job.settings.clone() });
        let rest = nested::solve(&rest, engine_alone, &exact, &inner, Outer { job, incumbent });
        control.report(Phase::Merging, |outer| outer.roles += credit.load(Relaxed));
        let roles = large.iter().take(adopted).chain(rest.roles.iter());
        incumbent.offer_cover(Cover::from_bicliques(problem.len(), roles), Phase::Merging);
        self.adopted = adopted;
        rest.stop
    }
}

/// What is still required once the first few are adopted.
fn rest_after(problem: &Problem, large: &Lists<Assignment>, adopted: usize) -> Subproblem {
    let mut is_granted = FixedBitSet::with_capacity(problem.len());
    is_granted.extend(large.iter().take(adopted).flatten().map(|assignment| assignment.index()));
    Subproblem::filtered(problem, |at| !is_granted[at.index()]).oriented()
}

/// How many to adopt so that at most `most` maximal bicliques are left, if any number will do. It is 0
/// whenever that will do, so an easy problem is solved exactly.
fn enough(problem: &Problem, large: &Lists<Assignment>, most: u64, control: &Control) -> Option<usize> {
    control.announce(Phase::Counting);
    let count = |adopted| count_bicliques(&rest_after(problem, large, adopted).problem, most, control);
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
