//! The searches for a smaller cover of one problem. Each joins once it suits.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::ScopeFifo;

use super::favourites::FavouriteSearch;
use super::round::Round;
use super::shares::Shares;
use crate::base::{Lists, Random};
use crate::exact::Favourites;
use crate::model::{Assignment, Cover, Problem};
use crate::run::{Budget, Control, Incumbent};
use crate::search::{CodeSearch, CoverSearch, Windows};

/// A problem that needs more roles than this is searched in windows.
const MOST_WITHOUT_WINDOWS: usize = 100;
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
    /// A small problem has the first, and a large one the second.
    whole: Option<CoverSearch<'a>>,
    windows: Option<Windows<'a>>,
    window_steps: AtomicU64,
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
        let (grown, whole, windows, window_steps, codes, listed, sketched) = Default::default();
        Self {
            problem,
            incumbent,
            control,
            random,
            grown,
            whole,
            windows,
            window_steps,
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
        let Self { incumbent, control, .. } = *self;
        let Shares { covers, special_covers, sketch, .. } = *shares;
        let mut searches: Vec<(u64, Search)> = Vec::new();
        if let Some(whole) = &mut self.whole {
            searches.push((covers, Box::new(|budget| whole.run(incumbent, budget))));
        }
        if let Some(listed) = &mut self.listed {
            searches.push((special_covers, Box::new(|budget| listed.run(incumbent, budget))));
        }
        if let Some(sketched) = &mut self.sketched {
            searches.push((sketch, Box::new(|budget| sketched.run(incumbent, budget))));
        }
        if let Some(codes) = &mut self.codes {
            searches.push((special_covers, Box::new(|budget| codes.run(incumbent, budget))));
        }

        let (windows, spent, threads) =
            (self.windows.as_ref(), &self.window_steps, rayon::current_num_threads());
        spent.store(0, Relaxed);
        let spawn_windows = |is_last: bool| {
            let goes_on = move |steps| match (spent.fetch_add(steps, Relaxed) + steps).checked_sub(covers) {
                None => true,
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
                search(&mut control.budget(steps));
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
            self.whole = None;
        } else if self.windows.is_none() {
            self.whole.get_or_insert_with(|| CoverSearch::new(problem, self.random.fork()));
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
            windows.exchange(self.incumbent, self.control);
        }
        self.idle_rounds = if self.incumbent.roles() < self.roles { 0 } else { self.idle_rounds + 1 };
        self.roles = self.incumbent.roles();
    }
}
