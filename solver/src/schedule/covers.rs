//! The searches for a smaller cover of one problem. Each joins once it suits.

use rayon::ScopeFifo;

use super::favourites::FavouriteSearch;
use super::price::Turn;
use super::round::Round;
use super::shares::Shares;
use crate::base::{Lists, Random};
use crate::exact::Favourites;
use crate::model::{Assignment, Cover, Problem};
use crate::run::{Budget, Control, Incumbent};
use crate::search::{CodeSearch, CoverSearch, Windows};

/// A problem that needs more roles than this is searched in windows.
const MOST_WITHOUT_WINDOWS: usize = 100;
/// The search of such a problem as a whole is tried once windows pay so many steps for each assignment to save a role.
const WHOLE_PRICE: u64 = 4;
/// The threads that the sequential techniques keep busy. Any others solve windows, whatever their price.
const BUSY_THREADS: usize = 3;
/// Codes are searched in rounds of at least so many steps. Easy problems are done by then.
const CODES_FROM: u64 = 100_000;

type Search<'s> = Box<dyn FnMut(&mut Budget) + Send + 's>;

pub(super) struct Covers<'a> {
    problem: &'a Problem,
    incumbent: &'a Incumbent<'a>,
    control: &'a Control<'a>,
    random: Random,
    /// The latest grown cover, until windows start from it.
    grown: Option<Cover>,
    /// A small problem has only the first. A large one has both, which take turns by their prices: windows get out of deep
    /// traps in dense parts, and the other follows chains of changes that no window holds.
    whole: Option<CoverSearch<'a>>,
    windows: Option<Windows<'a>>,
    whole_turn: Turn,
    window_turn: Turn,
    codes: Option<CodeSearch<'a>>,
    listed: Option<FavouriteSearch<'a>>,
    sketched: Option<CoverSearch<'a>>,
    /// The best cover's roles when the last round ended, and the rounds since that fell or a search joined.
    roles: usize,
    pub(super) idle_rounds: usize,
}

impl<'a> Covers<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        incumbent: &'a Incumbent<'a>,
        random: Random,
        control: &'a Control<'a>,
    ) -> Self {
        let (grown, whole, windows, window_turn, codes, listed, sketched) = Default::default();
        Self {
            problem,
            incumbent,
            control,
            random,
            grown,
            whole,
            windows,
            whole_turn: Turn::at_guessed_price(WHOLE_PRICE * problem.len() as u64),
            window_turn,
            codes,
            listed,
            sketched,
            roles: usize::MAX,
            idle_rounds: 0,
        }
    }

    /// Whether the problem is searched in windows.
    pub(super) fn is_large(&self) -> bool {
        self.incumbent.lower_bound() > MOST_WITHOUT_WINDOWS
    }

    /// Notes a grown cover that has more roles than the best.
    pub(super) fn note_grown(&mut self, cover: Cover) {
        self.grown = self.windows.is_none().then_some(cover);
    }

    pub(super) fn draw_on(&mut self, favourites: Favourites) {
        self.listed = Some(FavouriteSearch::new(self.problem, favourites, self.random.fork()));
        self.idle_rounds = 0;
    }

    /// Starts a search from roles that leave some assignments uncovered.
    pub(super) fn fill_in(&mut self, sketch: &Lists<Assignment>) {
        let search = self.sketched.insert(CoverSearch::new(self.problem, self.random.fork()));
        search.adopt(sketch, &mut self.control.unlimited());
    }

    pub(super) fn has_shortlist(&self) -> bool {
        self.listed.is_some()
    }

    /// Starts a round of each search. The last to start is the most promising, and goes on while the round waits.
    pub(super) fn spawn<'s>(&'s mut self, scope: &ScopeFifo<'s>, shares: &Shares, round: &'s Round) {
        self.prepare(shares);
        let Self { problem, incumbent, control, .. } = *self;
        let Shares { covers, special_covers, sketch, .. } = *shares;
        let mut searches: Vec<(u64, Search)> = Vec::new();
        if let Some(whole) = self.whole.as_mut().filter(|_| self.whole_turn.is_on()) {
            let turn = &self.whole_turn;
            let search = move |budget: &mut Budget| {
                whole.run(incumbent, budget);
                turn.spend(budget.spent());
            };
            searches.push((covers, Box::new(search)));
        }
        if let Some(listed) = &mut self.listed {
            listed.begin_round();
            searches.push((special_covers, Box::new(|budget| listed.run(incumbent, budget))));
        }
        if let Some(sketched) = &mut self.sketched {
            searches.push((sketch, Box::new(|budget| sketched.run(incumbent, budget))));
        }
        if let Some(codes) = &mut self.codes {
            searches.push((special_covers, Box::new(|budget| codes.run(incumbent, budget))));
        }

        let windows = self.windows.as_ref().filter(|_| self.window_turn.is_on());
        let (turn, threads) = (&self.window_turn, rayon::current_num_threads());
        let spawn_windows = |is_last: bool| {
            let goes_on = move |steps| match turn.spend(steps).checked_sub(covers) {
                None => !round.is_called_off(),
                Some(extra) => is_last && round.is_waiting(extra / threads as u64),
            };
            windows
                .into_iter()
                .for_each(|windows| scope.spawn_fifo(move |_| windows.work(incumbent, control, goes_on)));
        };
        spawn_windows(searches.is_empty());
        let count = searches.len();
        for ((steps, mut search), number) in searches.into_iter().zip(1..) {
            let share = round.begin_share();
            scope.spawn_fifo(move |_| {
                round.deal_out(steps, problem.len(), control, &mut search);
                drop(share);
                if number == count {
                    round.while_waiting(control, |budget| {
                        search(budget);
                        incumbent.is_open()
                    });
                }
            });
        }
        (1..threads).for_each(|_| spawn_windows(true));
    }

    fn prepare(&mut self, shares: &Shares) {
        let Self { problem, incumbent, control, .. } = *self;
        if self.windows.is_none() && self.is_large() {
            let (grown, best) = (self.grown.take(), incumbent.best().cover);
            self.windows = Some(Windows::new(
                problem,
                grown.as_ref().unwrap_or(&best),
                incumbent,
                self.random.fork(),
                control,
            ));
        }
        let is_whole_cheaper = self.whole_turn.is_cheaper_than(&self.window_turn);
        if self.windows.is_none() || is_whole_cheaper {
            self.whole.get_or_insert_with(|| CoverSearch::new(problem, self.random.fork()));
            self.whole_turn.begin(incumbent.roles());
        }
        if let Some(windows) = &mut self.windows
            && (!is_whole_cheaper || rayon::current_num_threads() > BUSY_THREADS)
        {
            windows.catch_up(incumbent, control);
            self.window_turn.begin(windows.roles());
        }
        if !CodeSearch::suits(problem, incumbent) {
            self.codes = None;
        } else if shares.engine.max(shares.bounds) >= CODES_FROM {
            self.codes.get_or_insert_with(|| CodeSearch::new(problem, self.random.fork()));
        }
    }

    /// Ends a round.
    pub(super) fn finish(&mut self) {
        if let Some(windows) = &mut self.windows {
            windows.publish(self.incumbent);
            self.window_turn.end(windows.roles());
        }
        if let Some(whole) = &self.whole {
            self.whole_turn.end(whole.reached());
        }
        self.idle_rounds = if self.incumbent.roles() < self.roles { 0 } else { self.idle_rounds + 1 };
        self.roles = self.incumbent.roles();
    }
}
