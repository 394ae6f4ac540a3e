//! The techniques that work on one problem, in rounds of doubling length.

use super::covers::Covers;
use super::round::Round;
use super::shares::{Outlook, Proof, Shares};
use crate::base::Random;
use crate::exact::{Engine, ListLimits};
use crate::model::Problem;
use crate::reduce::count_lines;
use crate::run::{Control, Incumbent, Phase, Settings, Stall, TakesTurns};
use crate::search::{BoundSearch, IsolatedSet, grow_cover};

/// Rounds double in length up to this many steps for each technique. Longer ones leave threads idle longer.
const LONGEST_ROUND: u64 = 400_000_000;
/// The engine joins once it has saved up this many steps for each assignment. By then the cover is near its best.
const ENGINE_FROM: i64 = 100;
/// Roles are grown again from a larger isolated set until rounds have this many steps for each assignment.
const GROW_UNTIL: u64 = 200;
/// Growing may take as long as so many rounds.
const GROW_EFFORT: u64 = 64;
/// The data is noisy if growing needs more roles than it has seeds by so many, and by one in so many.
const NOISY_SURPLUS: usize = 20;

pub(super) struct Portfolio<'a> {
    problem: &'a Problem,
    incumbent: &'a Incumbent<'a>,
    control: &'a Control<'a>,
    random: Random,
    bounds: BoundSearch<'a>,
    covers: Covers<'a>,
    engine: Option<Engine<'a>>,
    /// The steps that the engine has been given and has not spent. One of its own steps can outlast several rounds.
    engine_credit: i64,
    /// Where no time limit will, this ends the local searches that outlive the engine.
    stall: Option<Stall>,
    /// The size of the isolated set that roles were last grown from.
    grown_from: usize,
    is_noisy: bool,
    /// The gap when the last round began.
    last_gap: usize,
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
            covers: Covers::new(problem, incumbent, random.fork(), control),
            random,
            bounds,
            engine: None,
            engine_credit: -ENGINE_FROM * problem.len() as i64,
            stall: None,
            grown_from: 0,
            is_noisy: false,
            last_gap: usize::MAX,
            steps: (budget.spent() + 1000).min(LONGEST_ROUND),
        };
        portfolio.grow();
        portfolio
    }

    /// Adds the techniques whose bounds would not outlast a further reduction: counting, and the engine.
    pub(super) fn for_kernel(self, settings: &Settings) -> Self {
        let Self { problem, incumbent, control, .. } = self;
        if incumbent.is_open()
            && let Some(counted) = count_lines(problem, incumbent.lower_bound(), &mut control.unlimited())
        {
            incumbent.offer_counted(counted, Phase::CountingBound);
        }
        let engine = Some(Engine::new(problem, ListLimits::of(settings)).pausing_for_hints());
        Self { engine, stall: settings.time_limit.is_none().then(|| Stall::new(problem)), ..self }
    }

    /// Whether the engine has given up for lack of memory, and the local searches have no more to gain either.
    fn has_given_up(&self) -> bool {
        self.engine.as_ref().is_some_and(Engine::has_given_up)
            && self.stall.as_ref().is_some_and(Stall::has_stalled)
    }

    /// Whether growing needed many more roles than it had seeds.
    pub(super) fn is_noisy(&self) -> bool {
        self.is_noisy
    }

    /// Whether a round of fewer steps than this may well close the gap.
    pub(super) fn may_close_within(&self, steps: u64) -> bool {
        !self.is_noisy && self.steps < steps.min(LONGEST_ROUND)
    }

    /// Growing rarely beats a cover that local search has had time for.
    fn is_growing(&self) -> bool {
        !self.is_noisy && self.steps < LONGEST_ROUND.min(GROW_UNTIL * self.problem.len() as u64)
    }

    fn grow(&mut self) {
        let Self { problem, incumbent, control, .. } = *self;
        let seeds = self.bounds.set();
        if !incumbent.is_open() || seeds.len() <= self.grown_from {
            return;
        }
        control.announce(Phase::Growing);
        self.grown_from = seeds.len();
        let limit = if self.covers.is_large() { usize::MAX } else { incumbent.roles() };
        let budget = &mut control.budget(GROW_EFFORT * self.steps);
        let Some(cover) = grow_cover(problem, seeds, limit, &mut self.random, budget) else { return };
        self.is_noisy = cover.len() > seeds.len() + NOISY_SURPLUS + seeds.len() / NOISY_SURPLUS;
        if cover.len() < incumbent.roles() {
            incumbent.offer_cover(cover, Phase::Growing);
        } else {
            self.covers.note_grown(cover);
        }
    }

    fn proof(&self) -> Proof {
        match &self.engine {
            Some(engine) if engine.is_branching() => Proof::Branching,
            Some(engine) if engine.has_fractional_bound() => Proof::Cutting,
            Some(engine) if engine.is_relaxing() => Proof::Fractional,
            _ => Proof::Waiting,
        }
    }

    fn outlook(&self) -> Outlook {
        Outlook {
            gap: self.incumbent.gap(),
            last_gap: self.last_gap,
            crown_gain: self.bounds.crown_gain(),
            bound_lag: self.bounds.lag(self.incumbent),
            proof: self.proof(),
            is_catching_up: self.engine.as_ref().is_some_and(Engine::is_catching_up),
            has_shortlist: self.covers.has_shortlist(),
            idle_rounds: self.covers.idle_rounds,
        }
    }

    /// Runs the engine, the bound search and the cover searches side by side.
    fn round(&mut self) {
        let Self { incumbent, control, .. } = *self;
        let proof = self.proof();
        let mut shares = Shares::new(self.steps, self.outlook());
        self.last_gap = incumbent.gap();
        let has_threads = rayon::current_num_threads() > 1;
        // An engine with a full share goes on until the others have spent theirs. It is sequential until it branches, so till
        // then it keeps a thread of its own, whatever it has overspent, and the others go on until it has ended.
        let (outlasts_others, is_sequential) =
            (has_threads && shares.engine == self.steps, proof < Proof::Branching);
        let has_own_thread = outlasts_others && is_sequential;
        if has_own_thread && proof > Proof::Waiting {
            self.engine_credit = 0;
        }
        self.engine_credit += shares.engine as i64;
        let (credit, bounds) = (&mut self.engine_credit, &mut self.bounds);
        let engine = self.engine.as_mut().filter(|engine| *credit > 0 && !engine.has_given_up());
        if has_own_thread && engine.is_some() {
            shares = shares.beside_engine();
        }
        if proof == Proof::Waiting {
            control.announce(Phase::CoverSearch);
        }

        let round = &Round::new(if has_threads { shares.extra } else { 0 });
        let begin = || (round.begin_share(), is_sequential.then(|| round.make_others_wait()));
        rayon::scope_fifo(|scope| {
            if let Some(engine) = engine {
                let (share, wait) = begin();
                scope.spawn_fifo(move |_| {
                    let mut budget = control.budget((*credit as u64).min(LONGEST_ROUND));
                    engine.run(incumbent, &mut budget);
                    *credit = (*credit - budget.spent() as i64).min(0);
                    drop(share);
                    round.while_shares_last(control, |budget| {
                        let goes_on = outlasts_others && engine.has_work(incumbent) && !engine.has_sketch();
                        goes_on.then(|| engine.run(incumbent, budget)).is_some()
                    });
                    if engine.has_sketch() {
                        round.call_off();
                    }
                    drop(wait);
                });
            }
            let pending = begin();
            scope.spawn_fifo(move |_| {
                bounds.run(incumbent, &mut control.budget(shares.bounds));
                drop(pending);
            });
            self.covers.spawn(scope, &shares, round);
        });
        self.covers.finish();
    }

    /// Passes on to the cover searches what the engine has for them.
    fn pass_hints(&mut self) {
        if let Some(favourites) = self.engine.as_mut().and_then(Engine::take_favourites) {
            self.covers.draw_on(favourites);
        }
        if let Some(sketch) = self.engine.as_mut().and_then(Engine::take_sketch) {
            self.covers.fill_in(&sketch);
        }
    }
}

impl TakesTurns for Portfolio<'_> {
    fn has_work(&self) -> bool {
        self.incumbent.is_open() && !self.has_given_up()
    }

    fn take_turn(&mut self, _is_last: bool) {
        let Self { incumbent, control, steps, .. } = *self;
        if self.is_growing() {
            // A gap that is left after growing is most often the bound's, and an aimed search closes it at once.
            self.bounds.run(incumbent, &mut control.budget(steps / 4));
            self.grow();
        } else if self.engine.is_some() {
            self.bounds.admit_crowns();
        }
        if !self.has_work() {
            return;
        }
        self.round();
        self.pass_hints();
        if let Some(stall) = &self.stall {
            stall.note_steps(steps);
            stall.note_gap(incumbent.gap());
        }
        self.steps = (2 * steps).min(LONGEST_ROUND);
    }
}
