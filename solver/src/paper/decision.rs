//! The decision version of the paper's Section 3: can the kernel's assignments be put into k roles?
//!
//! A binary search on k asks [`colouring`](super::colouring). A yes lowers the cover, and a no raises the bound.
//! Each question has an allowance of failures. When that runs out the search moves to a larger k, which is
//! easier to satisfy, and when it runs out at the top too, the allowance doubles. So every question that matters
//! is settled in the end, and a hard one does not hold up the cover.

use super::bound::{isolate, tighten};
use super::colouring::{Answer, Colouring};
use crate::model::Problem;
use crate::run::{Control, Phase, TakesTurns, take_turns};
use crate::schedule::{Job, Outcome, Part, in_stages};

/// The first allowance of failures: less waste on a hard question, against more restarts on an easy one.
const FIRST_FAILURES: u64 = 100;

pub(crate) fn by_decision(whole: &Problem, job: &Job) -> Outcome {
    let close = |parts: &[Part]| {
        let bisections = parts.iter().map(|part| {
            let blame = vec![0; part.subproblem.problem.len()];
            Bisection { part, job, blame, failures: FIRST_FAILURES }
        });
        take_turns(bisections.collect(), job.control);
    };
    in_stages(whole, job, |_, _| (), close)
}

/// The binary searches of one component.
struct Bisection<'a> {
    part: &'a Part<'a>,
    job: &'a Job<'a>,
    blame: Vec<u32>,
    /// The allowance of each question in the next turn.
    failures: u64,
}

impl TakesTurns for Bisection<'_> {
    fn has_work(&self) -> bool {
        self.part.incumbent.is_open()
    }

    fn take_turn(&mut self, _is_last: bool) {
        let (problem, incumbent, control) =
            (&self.part.subproblem.problem, &self.part.incumbent, self.job.control);
        let is_first = self.failures == FIRST_FAILURES;
        let bounds = is_first.then(|| isolate(problem, incumbent, self.job.settings.seed, control));
        bisect(self.part, &mut self.blame, self.failures, control);
        if let Some(bounds) = bounds {
            tighten(bounds, problem, incumbent, control);
        }
        self.failures = self.failures.saturating_mul(2);
    }
}

fn bisect(Part { subproblem, incumbent }: &Part, blame: &mut [u32], failures: u64, control: &Control) {
    let (mut fewest, isolated) = (incumbent.lower_bound(), incumbent.best().isolated);
    while fewest < incumbent.roles() && !control.is_stopped() {
        control.announce(Phase::Colouring);
        let roles = fewest.midpoint(incumbent.roles() - 1);
        let colouring = Colouring::new(&subproblem.problem, roles, blame, control.unlimited());
        match colouring.search(&isolated, failures) {
            Answer::Yes(cover) => {
                incumbent.offer_cover(cover, Phase::Colouring);
                continue;
            }
            Answer::No => incumbent.offer_bound(roles + 1, Phase::Colouring),
            Answer::Unknown => {}
        }
        fewest = roles + 1;
    }
}
