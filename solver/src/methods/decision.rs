//! The decision version of the paper's Section 3: can the kernel's assignments be put into k roles?
//!
//! A binary search on k asks [`colouring`](super::colouring). A yes lowers the cover, and a no raises the bound.
//! Each question has an allowance of failures. When that runs out the search moves to a larger k, which is
//! easier to satisfy, and when it runs out at the top too, the allowance doubles. So every question that matters
//! is settled in the end, and a hard one does not hold up the cover.

use rayon::prelude::*;

use super::colouring::{Answer, Colouring};
use super::{isolate, tighten};
use crate::control::Control;
use crate::monitor::Phase;
use crate::problem::Problem;
use crate::settings::Settings;
use crate::solution::Solution;
use crate::solve::{in_stages, parts::Part};

/// The first allowance of failures: less waste on a hard question, against more restarts on an easy one.
const FIRST_FAILURES: u64 = 100;

pub(crate) fn decision(whole: &Problem, settings: &Settings, control: &Control) -> Solution {
    in_stages(whole, control, |_, _| (), |parts| take_turns(parts, settings.seed, control))
}

/// Gives each component a binary search with the same allowance, so that a hard one starves no other.
fn take_turns(parts: &[Part], seed: u64, control: &Control) {
    let mut open: Vec<_> = parts.iter().map(|part| (part, vec![0; part.subproblem.problem.len()])).collect();
    let mut failures = FIRST_FAILURES;
    while !open.is_empty() && !control.is_stopped() {
        open.par_iter_mut().for_each(|(part, blame)| {
            let (problem, incumbent) = (&part.subproblem.problem, &part.incumbent);
            let first = failures == FIRST_FAILURES && incumbent.is_open();
            let bounds = first.then(|| isolate(problem, incumbent, seed, control));
            bisect(part, blame, failures, control);
            bounds.into_iter().for_each(|bounds| tighten(bounds, problem, incumbent, control));
        });
        open.retain(|(part, _)| part.incumbent.is_open());
        failures = failures.saturating_mul(2);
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
