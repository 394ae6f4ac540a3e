//! The schedule: raise the bound, lower the cover, and stop when they meet.

pub(crate) mod parts;
mod portfolio;
pub(crate) mod resume;
mod stage;
#[cfg(test)]
pub(crate) mod tests;

use rayon::prelude::*;

use crate::control::Control;
use crate::cover::Cover;
use crate::exact::{Engine, Limits};
use crate::incumbent::Incumbent;
use crate::problem::Problem;
use crate::random::Random;
use crate::reduce::Reduction;
use crate::{Phase, Settings, Solution};
use parts::{Findings, Part};
use portfolio::Portfolio;
use stage::Stage;

/// The default method.
pub(crate) fn auto(whole: &Problem, settings: &Settings, control: &Control) -> Solution {
    let mut random = Random::new(settings.seed);
    let opening = random.fork();
    in_stages(
        whole,
        control,
        |problem, incumbent| try_cheap_steps(problem, incumbent, opening, control),
        |parts| close_gaps(parts, Limits::of(settings), random, control),
    )
}

/// The exact engine alone, on the kernel.
pub(crate) fn exact(whole: &Problem, settings: &Settings, control: &Control) -> Solution {
    in_stages(whole, control, |_, _| (), |parts| run_engine(parts, Limits::of(settings), control))
}

/// Gives `open` the problem after the cheap reductions. If a gap remains, gives `close` the components of the kernel.
pub(crate) fn in_stages(
    whole: &Problem,
    control: &Control,
    open: impl FnOnce(&Problem, &Incumbent),
    close: impl FnOnce(&[Part]),
) -> Solution {
    let mut reduction = Reduction::new(whole);
    reduction.remove_inclusions(control);
    let (mut stage, mut findings) = on_remainder(whole, &mut reduction, control, open);
    if findings.is_open() && !control.is_stopped() {
        control.announce(Phase::Reduction);
        control.with_checkpoints(|| stage.lift(&findings), || reduction.remove_dominators(control));
        findings.follow(&mut reduction);
        stage = Stage::new(whole, &mut reduction, control);
        if let Some((forced, parts)) = parts::split(reduction.remainder(), &findings, control) {
            let each: Vec<_> = parts.iter().map(|part| (&part.subproblem, &part.incumbent)).collect();
            findings = stage.run(&forced, &each, || close(&parts));
        }
    }
    stage.lift(&findings)
}

/// Gives `work` all that a reduction has left, as one problem with a first cover.
pub(crate) fn on_remainder<'a>(
    whole: &'a Problem,
    reduction: &mut Reduction,
    control: &'a Control<'a>,
    work: impl FnOnce(&Problem, &Incumbent),
) -> (Stage<'a>, Findings) {
    let stage = Stage::new(whole, reduction, control);
    let problem = &reduction.remainder().problem;
    let incumbent =
        Incumbent::new(Cover::by_lines(problem), problem.assignments().take(1).collect(), Some(control));
    control.report(Phase::Twins, |progress| {
        (progress.roles, progress.lower_bound) = (incumbent.roles(), incumbent.lower_bound())
    });
    let findings = stage.run(&[], &[(reduction.remainder(), &incumbent)], || work(problem, &incumbent));
    (stage, findings)
}

/// Clean data needs no more than this. Local search gets about as long as the reduction would take.
fn try_cheap_steps(problem: &Problem, incumbent: &Incumbent, random: Random, control: &Control) {
    let allowed = problem.allowed();
    let sweep: u64 =
        allowed.permissions().map(|permission| (allowed.users_of(permission).len() as u64).pow(2)).sum();
    let mut portfolio = Portfolio::open(problem, incumbent, random, control);
    while portfolio.has_work() && portfolio.has_rounds_within(2 * sweep) && !control.is_stopped() {
        portfolio.round();
    }
}

/// Takes the components in turns, so that a hard one starves no other.
fn close_gaps<'a>(parts: &'a [Part<'a>], limits: Limits, mut random: Random, control: &'a Control<'a>) {
    let open: Vec<_> =
        parts.iter().filter(|part| part.incumbent.is_open()).map(|part| (part, random.fork())).collect();
    let start = |(part, random): (&'a Part<'a>, _)| {
        let Part { subproblem, incumbent } = part;
        Portfolio::open(&subproblem.problem, incumbent, random, control).with_engine(limits)
    };
    let mut portfolios: Vec<_> = open.into_par_iter().map(start).collect();
    while !control.is_stopped() {
        portfolios.retain(Portfolio::has_work);
        if portfolios.is_empty() {
            break;
        }
        portfolios.par_iter_mut().for_each(Portfolio::round);
    }
    note_memory_limit(parts, control);
}

/// The exact engine alone, with no isolated set and no local search.
fn run_engine(parts: &[Part], limits: Limits, control: &Control) {
    for Part { subproblem, incumbent } in parts {
        Engine::new(&subproblem.problem, limits).run(incumbent, &mut control.unlimited());
    }
    note_memory_limit(parts, control);
}

/// The engine leaves a gap only when the search stops, or when its tree outgrows the memory.
fn note_memory_limit(parts: &[Part], control: &Control) {
    if parts.iter().any(|part| part.incumbent.is_open()) {
        control.end(crate::Stop::MemoryLimit);
    }
}
