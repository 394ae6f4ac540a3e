//! The searches for a smaller cover of one problem. Each joins once it suits.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::ScopeFifo;

use super::favourites::FavouriteSearch;
use super::shares::Shares;
use crate::base::Random;
use crate::exact::Favourites;
use crate::model::{Cover, Problem};
use crate::run::{Budget, Control, Incumbent};
use crate::search::{CodeSearch, CoverSearch, Windows};

/// A problem that needs more roles than this is searched in windows.
const MOST_WITHOUT_WINDOWS: usize = 100;
/// The last so many roles may take a chain of moves that no window holds, among bicliques that no shortlist has. The
/// search of the whole joins then, with so many times the shortlist's steps.
const LAST_ROLES: usize = 2;
const LAST_ROLES_SHARES: u64 = 4;
/// Codes are searched in rounds of at least so many steps. Easy problems are done by then.
const CODES_FROM: u64 = 100_000;
/// A search that goes on past its share looks whether the round can end after so many steps.
const EXTRA_STEPS: u64 = 200_000;

pub(super) struct Covers<'a> {
    problem: &'a Problem,
    incumbent: &'a Incumbent<'a>,
    control: &'a Control<'a>,
    random: Random,
    /// The latest grown cover, until windows start from it.
    grown: Option<Cover>,
    /// A small problem has the first, and a large one the second until it is down to its last roles.
    whole: Option<CoverSearch<'a>>,
    windows: Option<Windows<'a>>,
    window_steps: AtomicU64,
    codes: Option<CodeSearch<'a>>,
    listed: Option<FavouriteSearch<'a>>,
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
        let (grown, whole, windows, window_steps, codes, listed) = Default::default();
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

    pub(super) fn has_shortlist(&self) -> bool {
        self.listed.is_some()
    }

    /// Starts a round of each search. The last to start are the most promising, and go on past their shares while
    /// `is_waiting` says that the round cannot end anyway.
    pub(super) fn spawn<'s>(
        &'s mut self,
        scope: &ScopeFifo<'s>,
        shares: &Shares,
        is_waiting: &'s (dyn Fn() -> bool + Sync),
    ) {
        self.prepare(shares);
        let Self { incumbent, control, .. } = *self;
        let (Shares { covers, special_covers, .. }, is_plain) =
            (*shares, self.codes.is_none() && !self.has_shortlist());
        let stretch = move |steps, goes_on: bool, run: &mut dyn FnMut(&mut Budget)| {
            run(&mut control.budget(steps));
            while goes_on && is_waiting() && incumbent.is_open() && !control.is_stopped() {
                run(&mut control.budget(EXTRA_STEPS));
            }
        };
        let (windows, spent) = (self.windows.as_ref(), &self.window_steps);
        spent.store(0, Relaxed);
        let spawn_windows = |goes_on: bool| {
            let goes_on =
                move |steps| spent.fetch_add(steps, Relaxed) + steps < covers || goes_on && is_waiting();
            windows
                .into_iter()
                .for_each(|windows| scope.spawn_fifo(move |_| windows.work(incumbent, control, goes_on)));
        };

        spawn_windows(is_plain);
        if let Some(whole) = &mut self.whole {
            let covers = if windows.is_some() { LAST_ROLES_SHARES * special_covers } else { covers };
            scope.spawn_fifo(move |_| stretch(covers, is_plain, &mut |budget| whole.run(incumbent, budget)));
        }
        let has_codes = self.codes.is_some();
        if let Some(listed) = &mut self.listed {
            scope.spawn_fifo(move |_| {
                stretch(special_covers, !has_codes, &mut |budget| listed.run(incumbent, budget))
            });
        }
        if let Some(codes) = &mut self.codes {
            scope.spawn_fifo(move |_| {
                stretch(special_covers, true, &mut |budget| codes.run(incumbent, budget))
            });
        }
        (1..rayon::current_num_threads()).for_each(|_| spawn_windows(true));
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
        if self.has_shortlist() && incumbent.gap() <= LAST_ROLES {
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
