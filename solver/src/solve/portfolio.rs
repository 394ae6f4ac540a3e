//! The techniques that work on one problem, and their shares of the effort.

use crate::bound::{BoundSearch, IsolatedSet};
use crate::control::Control;
use crate::exact::{Engine, Limits};
use crate::heuristics::{CoverSearch, grow};
use crate::incumbent::Incumbent;
use crate::monitor::Phase;
use crate::problem::Problem;
use crate::random::Random;

/// Rounds double in length up to this many steps for each technique. Longer ones leave threads idle longer.
const LONGEST_ROUND: u64 = 400_000_000;

/// The engine joins once rounds have this many steps for each assignment. By then the cover is near its best.
const ENGINE_FROM: u64 = 500;

pub(super) struct Portfolio<'a> {
    problem: &'a Problem,
    incumbent: &'a Incumbent<'a>,
    control: &'a Control<'a>,
    random: Random,
    bounds: BoundSearch<'a>,
    /// One search for each thread that the other techniques leave free. Made when first needed.
    covers: Vec<CoverSearch<'a>>,
    engine: Option<Engine<'a>>,
    /// The size of the isolated set that roles were last grown from.
    grown_from: usize,
    /// The length of the next round.
    steps: u64,
}

impl<'a> Portfolio<'a> {
    /// Builds an isolated set, and grows a cover from it.
    pub(super) fn open(
        problem: &'a Problem,
        incumbent: &'a Incumbent<'a>,
        mut random: Random,
        control: &'a Control<'a>,
    ) -> Self {
        control.announce(Phase::IsolatedSet);
        let mut budget = control.unlimited();
        let set = IsolatedSet::greedy(problem, &incumbent.best().isolated, &mut budget);
        incumbent.offer_isolated(set.members(), Phase::IsolatedSet);
        let mut bounds = BoundSearch::new(set, random.fork());
        bounds.split_all(incumbent, &mut budget);
        let mut portfolio = Self {
            problem,
            incumbent,
            control,
            random,
            bounds,
            covers: Vec::new(),
            engine: None,
            grown_from: 0,
            steps: budget.spent() + 1000,
        };
        portfolio.grow();
        portfolio
    }

    pub(super) fn with_engine(self, limits: Limits) -> Self {
        Self { engine: Some(Engine::new(self.problem, limits)), ..self }
    }

    pub(super) fn has_work(&self) -> bool {
        self.engine.as_ref().map_or(self.incumbent.is_open(), |engine| engine.has_work(self.incumbent))
    }

    pub(super) fn next_steps(&self) -> u64 {
        self.steps
    }

    fn grow(&mut self) {
        if self.incumbent.is_open() && self.bounds.set().len() > self.grown_from {
            self.control.announce(Phase::Growing);
            self.grown_from = self.bounds.set().len();
            if let Some(cover) =
                grow(self.problem, self.bounds.set(), &mut self.random, &mut self.control.unlimited())
            {
                self.incumbent.offer_cover(cover, Phase::Growing);
            }
        }
    }

    /// Gives each technique a turn, side by side.
    pub(super) fn round(&mut self) {
        let Self { problem, incumbent, control, steps, .. } = *self;
        let engine = self
            .engine
            .as_mut()
            .filter(|_| steps >= LONGEST_ROUND.min(ENGINE_FROM as f64 as u64 * problem.len() as u64));
        let bound_steps = match &engine {
            None => steps,
            Some(engine) if engine.has_fractional_bound() => 0,
            Some(_) => steps / 2,
        };
        if self.covers.is_empty() || engine.is_some() {
            let searches = (rayon::current_num_threads() / 2).max(1);
            self.covers.resize_with(searches, || CoverSearch::new(problem, self.random.fork()));
        }
        if engine.is_none() {
            control.announce(Phase::CoverSearch);
        }
        rayon::scope_fifo(|scope| {
            if let Some(engine) = engine {
                scope.spawn_fifo(move |_| engine.run(incumbent, &mut control.budget(steps)));
            }
            for search in &mut self.covers {
                scope.spawn_fifo(move |_| search.run(incumbent, &mut control.budget(steps)));
            }
            scope.spawn_fifo(|_| self.bounds.run(incumbent, &mut control.budget(bound_steps)));
        });
        // Growing rarely beats a cover that local search has had time for.
        if steps < 1000 * problem.len() as u64 {
            self.grow();
        }
        self.steps = steps.max((2 * steps).min(LONGEST_ROUND));
    }
}
