//! The search among the engine's favourites. Whenever it has no more to find there, it gets further ones.
//!
//! Pricing ends with just enough bicliques for the fractional cover, and a cover needs more. So a search among all
//! bicliques scouts around the best cover, and the heavy ones that it grows become favourites too.

use crate::base::Random;
use crate::exact::Favourites;
use crate::model::Problem;
use crate::run::{Budget, Incumbent};
use crate::search::{CoverSearch, ListedSearch};

/// A shortlist is searched for so many times the steps that it took to make, since the search last gained. Each
/// lives half as long again as the one before, since the search needs time to learn its weights. Scouting lasts as long.
const SHORTLIST_LIFE: u64 = 4;

pub(super) struct FavouriteSearch<'a> {
    problem: &'a Problem,
    favourites: Favourites,
    random: Random,
    activity: Activity<'a>,
    /// The steps that the shortlist lives for after a gain, and what is left for the present activity. Both are 0 before
    /// the first shortlist.
    life: u64,
    steps_left: u64,
    /// The steps that it has taken beyond its shares, since making a shortlist cannot pause.
    overrun: u64,
    /// Whether it is past its share of this round. The others would then wait for a new shortlist, so it makes none.
    is_past_share: bool,
}

enum Activity<'a> {
    Waiting,
    Searching(Box<ListedSearch<'a>>),
    Scouting(Box<CoverSearch<'a>>),
}

impl<'a> FavouriteSearch<'a> {
    pub(super) fn new(problem: &'a Problem, favourites: Favourites, random: Random) -> Self {
        Self {
            problem,
            favourites,
            random,
            activity: Activity::Waiting,
            life: 0,
            steps_left: 0,
            overrun: 0,
            is_past_share: false,
        }
    }

    pub(super) fn begin_round(&mut self) {
        self.is_past_share = false;
    }

    pub(super) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let repaid = self.overrun.min(budget.left());
        budget.spend(repaid as usize);
        self.overrun -= repaid;
        let end = budget.spent() + budget.left();
        while incumbent.is_open() && budget.remains() {
            if self.steps_left > 0 {
                self.go_on(self.steps_left.min(budget.left()), incumbent, budget);
            } else if matches!(self.activity, Activity::Searching(_)) {
                self.begin_scouting(incumbent);
            } else if self.is_past_share {
                self.go_on(budget.left(), incumbent, budget);
            } else {
                self.begin_searching(incumbent, budget);
            }
        }
        self.overrun += budget.spent().saturating_sub(end);
        self.is_past_share = true;
    }

    /// Spends so many steps on the present activity.
    fn go_on(&mut self, steps: u64, incumbent: &Incumbent, budget: &mut Budget) {
        let (before, mut has_gained) = (budget.spent(), false);
        budget.lend(steps, |budget| match &mut self.activity {
            Activity::Waiting => budget.spend(steps as usize),
            Activity::Scouting(search) => {
                search.run_showing(incumbent, budget, &mut |role| self.favourites.consider(role))
            }
            Activity::Searching(search) => {
                let reached = search.reached();
                search.run(incumbent, budget);
                has_gained = search.reached() < reached;
            }
        });
        let spent = (budget.spent() - before).max(1);
        self.steps_left = if has_gained { self.life } else { self.steps_left.saturating_sub(spent) };
    }

    fn begin_scouting(&mut self, incumbent: &Incumbent) {
        self.favourites.make_room(incumbent.roles());
        self.activity = Activity::Scouting(CoverSearch::new(self.problem, self.random.fork()).into());
        self.steps_left = self.life;
    }

    fn begin_searching(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let before = budget.spent();
        // The last search gives back its memory first.
        self.activity = Activity::Waiting;
        let list = self.favourites.shortlist(self.problem, incumbent, budget);
        let least_life = SHORTLIST_LIFE * (1 + budget.spent() - before);
        let Some(list) = list else {
            self.life = least_life;
            return self.begin_scouting(incumbent);
        };
        self.activity = Activity::Searching(ListedSearch::new(self.problem, list, self.random.fork()).into());
        self.life = least_life.max(self.life.saturating_add(self.life / 2));
        self.steps_left = self.life;
    }
}
