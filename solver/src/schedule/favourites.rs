//! The search among the engine's favourites. Whenever it has no more to find there, it gets further ones.

use crate::base::Random;
use crate::exact::Favourites;
use crate::model::Problem;
use crate::run::{Budget, Incumbent};
use crate::search::ListedSearch;

/// A shortlist is searched for so many times the steps that it took to make, since the search last gained. Each
/// lives half as long again as the one before, since the search needs time to learn its weights.
const SHORTLIST_LIFE: u64 = 4;

pub(super) struct FavouriteSearch<'a> {
    problem: &'a Problem,
    favourites: Favourites,
    random: Random,
    search: Option<ListedSearch<'a>>,
    /// The steps that the shortlist lives for after a gain, and what is left of those. Both are 0 before the first.
    life: u64,
    steps_left: u64,
    /// The steps that it has taken beyond its shares, since making a shortlist cannot pause.
    overrun: u64,
    /// Whether it is past its share of this round. The others would then wait for a new shortlist, so it makes none.
    is_past_share: bool,
}

impl<'a> FavouriteSearch<'a> {
    pub(super) fn new(problem: &'a Problem, favourites: Favourites, random: Random) -> Self {
        Self {
            problem,
            favourites,
            random,
            search: None,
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
            let before = budget.spent();
            match &mut self.search {
                Some(search) if self.steps_left == 0 && self.is_past_share => search.run(incumbent, budget),
                None if self.is_past_share => budget.spend(budget.left() as usize),
                Some(search) if self.steps_left > 0 => {
                    let reached = search.reached();
                    budget.lend(self.steps_left.min(budget.left()), |budget| search.run(incumbent, budget));
                    let spent = (budget.spent() - before).max(1);
                    self.steps_left = if search.reached() < reached {
                        self.life
                    } else {
                        self.steps_left.saturating_sub(spent)
                    };
                }
                _ => {
                    if self.life > 0 {
                        self.favourites.vary(self.problem, incumbent.roles(), &mut self.random, budget);
                    }
                    let list = self.favourites.shortlist(self.problem, incumbent, budget);
                    self.search = list.map(|list| ListedSearch::new(self.problem, list, self.random.fork()));
                    let longer =
                        if self.search.is_some() { self.life.saturating_add(self.life / 2) } else { 0 };
                    self.life = (SHORTLIST_LIFE * (1 + budget.spent() - before)).max(longer);
                    self.steps_left = self.life;
                }
            }
        }
        self.overrun += budget.spent().saturating_sub(end);
        self.is_past_share = true;
    }
}
