//! The techniques that work on one problem, and their shares of the effort.

use std::sync::Arc;

use crate::base::Random;
use crate::exact::{Engine, ListLimits};
use crate::model::Problem;
use crate::run::{Control, Incumbent, Phase, Settings, Stall, TakesTurns};
use crate::search::{BoundSearch, CoverSearch, IsolatedSet, Shortlist, grow_cover};

/// Rounds double in length up to this many steps for each technique. Longer ones leave threads idle longer.
const LONGEST_ROUND: u64 = 400_000_000;

/// The engine joins once rounds have this many steps for each assignment. By then the cover is near its best.
const ENGINE_FROM: u64 = 500;

/// Roles are grown again from a larger isolated set until rounds have this many steps for each assignment.
const GROW_UNTIL: u64 = 200;

/// Growing may take as long as so many rounds. Past that, the data is too noisy for it to do well.
const GROW_EFFORT: u64 = 16;

pub(super) struct Portfolio<'a> {
    problem: &'a Problem,
    incumbent: &'a Incumbent<'a>,
    control: &'a Control<'a>,
    random: Random,
    bounds: BoundSearch<'a>,
    /// One search for each thread that the other techniques leave free. Made when first needed.
    covers: Vec<CoverSearch<'a>>,
    engine: Option<Engine<'a>>,
    /// Where no time limit will, this ends the local searches that outlive the engine.
    stall: Option<Stall>,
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
            stall: None,
            grown_from: 0,
            steps: budget.spent() + 1000,
        };
        portfolio.grow();
        portfolio
    }

    pub(super) fn with_engine(self, settings: &Settings) -> Self {
        let engine = Some(Engine::new(self.problem, ListLimits::of(settings)));
        Self { engine, stall: settings.time_limit.is_none().then(|| Stall::new(self.problem)), ..self }
    }

    /// Whether the engine has given up for lack of memory, and the local searches have no more to gain either.
    fn has_given_up(&self) -> bool {
        self.engine.as_ref().is_some_and(Engine::has_given_up)
            && self.stall.as_ref().is_some_and(Stall::has_stalled)
    }

    /// Whether rounds are still growing, and the next has fewer steps than this.
    pub(super) fn has_rounds_within(&self, steps: u64) -> bool {
        self.steps < steps.min(LONGEST_ROUND)
    }

    fn grow(&mut self) {
        if self.incumbent.is_open() && self.bounds.set().len() > self.grown_from {
            self.control.announce(Phase::Growing);
            self.grown_from = self.bounds.set().len();
            if let Some(cover) = grow_cover(
                self.problem,
                self.bounds.set(),
                self.incumbent.roles(),
                &mut self.random,
                &mut self.control.budget(GROW_EFFORT * self.steps),
            ) {
                self.incumbent.offer_cover(cover, Phase::Growing);
            }
        }
    }
}

impl TakesTurns for Portfolio<'_> {
    fn has_work(&self) -> bool {
        let engine_has_work = self.engine.as_ref().is_some_and(|engine| engine.has_work(self.incumbent));
        engine_has_work || self.incumbent.is_open() && !self.has_given_up()
    }

    /// Gives each technique a round, side by side.
    fn take_turn(&mut self, _is_last: bool) {
        let Self { problem, incumbent, control, steps, .. } = *self;
        // A gap that is left after growing is most often the bound's, and an aimed search closes it at once.
        self.bounds.run(incumbent, &mut control.budget(steps.min(GROW_UNTIL * problem.len() as u64) / 4));

        // Growing rarely beats a cover that local search has had time for.
        if steps < GROW_UNTIL * problem.len() as u64 {
            self.grow();
        }
        if !self.has_work() {
            return;
        }
        let is_time_for_engine = steps >= LONGEST_ROUND.min(ENGINE_FROM * problem.len() as u64);
        let engine = self.engine.as_mut().filter(|engine| is_time_for_engine && !engine.has_given_up());
        let (bound_steps, cover_steps) = match (&engine, incumbent.gap()) {
            (None, _) => (steps, steps),
            (Some(engine), _) if !engine.has_fractional_bound() => (steps / 4, steps / 2),
            // Across a small gap the tree will find a better cover, if there is one.
            (Some(_), 1) => (0, steps / 4),
            (Some(_), _) => (0, steps),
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
                scope.spawn_fifo(move |_| search.run(incumbent, &mut control.budget(cover_steps)));
            }
            scope.spawn_fifo(|_| self.bounds.run(incumbent, &mut control.budget(bound_steps)));
        });

        if let Some(columns) = self.engine.as_mut().and_then(Engine::take_favourites) {
            let shortlist = Arc::new(Shortlist::new(&columns, problem.len()));
            self.covers.iter_mut().for_each(|search| search.draw_on(shortlist.clone()));
        }
        if let Some(stall) = &self.stall {
            stall.note_steps(steps);
            stall.note_gap(incumbent.gap());
        }
        self.steps = steps.max((2 * steps).min(LONGEST_ROUND));
    }

    fn conclude(self) {
        if let Some(engine) = self.engine {
            engine.conclude(self.incumbent);
        }
    }
}
