//! The schedule: raise the bound, lower the cover, and stop when they meet.

mod parts;

use crate::bound::{BoundSearch, IsolatedSet};
use crate::control::Control;
use crate::cover::Cover;
use crate::heuristics::{CoverSearch, grow};
use crate::incumbent::Incumbent;
use crate::problem::Problem;
use crate::random::Random;
use crate::reduce::Reduction;
use crate::{Phase, Settings, Solution};
use parts::Findings;

pub(crate) fn run(whole: &Problem, settings: &Settings, control: &Control) -> Solution {
    let mut random = Random::new(settings.seed);
    let mut reduction = Reduction::new(whole);
    reduction.remove_inclusions(control);
    let problem = &reduction.remainder().problem;
    let incumbent =
        Incumbent::new(Cover::by_lines(problem), problem.assignments().take(1).collect(), Some(control));
    control.report(Phase::Twins, |progress| {
        (progress.roles, progress.lower_bound) = (incumbent.roles(), incumbent.lower_bound())
    });
    improve(problem, &incumbent, &mut random, control, 3);
    let mut findings = Findings::gather(whole, &[], [(reduction.remainder(), &incumbent)]);
    if incumbent.is_open() && !control.is_stopped() {
        control.announce(Phase::Reduction);
        reduction.remove_dominators(control);
        findings.follow(&mut reduction);
        if let Some((forced, parts)) = parts::split(reduction.remainder(), &findings, control) {
            for part in &parts {
                improve(&part.subproblem.problem, &part.incumbent, &mut random, control, 100);
            }
            findings = Findings::gather(
                whole,
                &forced,
                parts.iter().map(|part| (&part.subproblem, &part.incumbent)),
            );
        }
    }
    let s = findings.into_solution(whole, &mut reduction, control.stop());
    s
}

fn improve(problem: &Problem, incumbent: &Incumbent, random: &mut Random, control: &Control, rounds: u32) {
    if !incumbent.is_open() {
        return;
    }
    let mut budget = control.unlimited();
    let set = IsolatedSet::greedy(problem, &incumbent.best().isolated, &mut budget);
    incumbent.offer_isolated(set.members(), Phase::IsolatedSet);
    let mut steps = budget.spent();
    let mut search = BoundSearch::new(set, random.fork());
    search.split_all(incumbent, &mut budget);
    let mut covers = CoverSearch::new(problem, random.fork());
    for round in 0..rounds {
        if !incumbent.is_open() || control.is_stopped() {
            return;
        }
        if let Some(cover) = grow(problem, search.set(), random, &mut budget) {
            incumbent.offer_cover(cover, Phase::Growing);
        }
        if !incumbent.is_open() {
            return;
        }
        rayon::join(
            || search.run(incumbent, &mut control.budget(steps)),
            || covers.run(incumbent, &mut control.budget(steps)),
        );
        steps = steps.saturating_mul(2);
    }
}
