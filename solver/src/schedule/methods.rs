//! The default method, and the exact engine alone: raise the bound, lower the cover, and stop when they meet.

use rayon::prelude::*;

use super::job::{Job, Outcome};
use super::parts::Part;
use super::portfolio::Portfolio;
use super::stage::in_stages;
use crate::base::Random;
use crate::exact::{Engine, ListLimits};
use crate::model::Problem;
use crate::run::{Control, Incumbent, TakesTurns, take_turns};

/// The steps of an engine's first turn beside others. Each later turn has twice as many.
const FIRST_TURN: u64 = 1_000_000;
/// Noisy data on which one sweep of the reduction takes more steps than this is searched as it is.
const HOPELESS_SWEEP: u64 = 100_000_000;

pub(crate) fn auto(whole: &Problem, job: &Job) -> Outcome {
    let mut random = Random::new(job.settings.seed);
    let opening = random.fork();
    in_stages(
        whole,
        job,
        |problem, incumbent| try_cheap_steps(problem, incumbent, opening, job),
        |parts| close_gaps(parts, random, job),
    )
}

/// The exact engine on the kernel, with no isolated set and no local search.
pub(crate) fn engine_alone(whole: &Problem, job: &Job) -> Outcome {
    in_stages(whole, job, |_, _| (), |parts| run_engines(parts, ListLimits::of(job.settings), job.control))
}

/// Branch-and-price that may list nothing, so that every node is priced.
#[cfg(any(test, feature = "unstable-internals"))]
pub(crate) fn pricing_alone(whole: &Problem, job: &Job) -> Outcome {
    let limits = ListLimits { root_entries: 0, root_steps: None, gap_entries: 0 };
    in_stages(whole, job, |_, _| (), |parts| run_engines(parts, limits, job.control))
}

/// Clean data needs no more than this. Local search gets about as long as the reduction would take.
fn try_cheap_steps(problem: &Problem, incumbent: &Incumbent, random: Random, job: &Job) {
    let (allowed, control) = (problem.allowed(), job.control);
    let sweep: u64 =
        allowed.permissions().map(|permission| (allowed.users_of(permission).len() as u64).pow(2)).sum();
    let mut portfolio = Portfolio::open(problem, incumbent, random, control);
    if portfolio.is_noisy() && sweep > HOPELESS_SWEEP {
        return take_turns(vec![portfolio.for_kernel(job.settings)], control);
    }
    while portfolio.has_work() && portfolio.may_close_within(2 * sweep) && !control.is_stopped() {
        portfolio.take_turn(true);
    }
}

fn close_gaps<'a>(parts: &'a [Part<'a>], mut random: Random, job: &'a Job<'a>) {
    let open: Vec<_> =
        parts.iter().filter(|part| part.incumbent.is_open()).map(|part| (part, random.fork())).collect();
    let start = |(Part { subproblem, incumbent }, random): (&'a Part<'a>, _)| {
        Portfolio::open(&subproblem.problem, incumbent, random, job.control).for_kernel(job.settings)
    };
    take_turns(open.into_par_iter().map(start).collect(), job.control);
}

fn run_engines(parts: &[Part], limits: ListLimits, control: &Control) {
    let engines = parts.iter().map(|Part { subproblem, incumbent }| LoneEngine {
        engine: Engine::new(&subproblem.problem, limits),
        incumbent,
        control,
        steps: FIRST_TURN,
    });
    take_turns(engines.collect(), control);
}

struct LoneEngine<'a> {
    engine: Engine<'a>,
    incumbent: &'a Incumbent<'a>,
    control: &'a Control<'a>,
    steps: u64,
}

impl TakesTurns for LoneEngine<'_> {
    fn has_work(&self) -> bool {
        self.engine.has_work(self.incumbent)
    }

    fn take_turn(&mut self, is_last: bool) {
        let steps = if is_last { u64::MAX } else { self.steps };
        self.engine.run(self.incumbent, &mut self.control.budget(steps));
        self.steps = steps.saturating_mul(2);
    }
}
