//! Local search for a smaller cover, with weights that rise on what stays uncovered.
//!
//! The search holds one role fewer than its last cover. Each step picks an uncovered assignment, drops
//! the role that is cheapest to give up for it, and fills its frame, the heaviest assignments first. It needs
//! no list of bicliques.

use std::collections::VecDeque;

use super::detour::Detour;
use super::neighbourhoods::Neighbourhoods;
use super::reliefs::Reliefs;
use crate::base::{Lists, Random};
use crate::bicliques::{Walker, Widener};
use crate::model::{Assignment, Cover, Problem};
use crate::run::{Budget, Incumbent, Pace, Phase};
use crate::search::coverage::{VACANT, cheapest};
use crate::search::listed_roles::ListedRoles;

/// Up to this many of the roles last grown may not be dropped. More prevent cycles, but block repairs.
const TABU: usize = 2;
/// More than any real loss, and less than that of a vacant slot.
const TABU_PENALTY: u64 = VACANT / 2;

/// A step looks at the losses of so many roles, beside those that the new role would relieve.
const MOST_SCANNED: usize = 2048;

pub(crate) struct CoverSearch<'a> {
    problem: &'a Problem,
    walker: Walker<'a>,
    widener: Widener<'a>,
    random: Random,
    coverage: ListedRoles,
    recent: VecDeque<usize>,
    neighbours: Neighbourhoods,
    reliefs: Reliefs,
    /// Scratch space of a step: what is uncovered around its target, and the costs of some roles.
    wanted: Vec<Assignment>,
    costs: Vec<u64>,
    /// The size of the search's last cover, and the way from there.
    reached: usize,
    detour: Detour<Vec<Assignment>>,
}

impl<'a> CoverSearch<'a> {
    pub(crate) fn new(problem: &'a Problem, random: Random) -> Self {
        Self {
            problem,
            walker: Walker::new(problem),
            widener: Widener::new(problem),
            random,
            coverage: ListedRoles::new(problem),
            recent: VecDeque::new(),
            neighbours: Neighbourhoods::new(problem),
            reliefs: Reliefs::default(),
            wanted: Vec::new(),
            costs: Vec::new(),
            reached: usize::MAX,
            detour: Detour::new(0),
        }
    }

    /// Takes up roles, each made maximal. They need not cover everything. The weights stay.
    pub(crate) fn adopt(&mut self, roles: &Lists<Assignment>, budget: &mut Budget) {
        self.coverage.clear();
        self.recent.clear();
        for assignments in roles.iter() {
            if !budget.is_stopped() {
                let rank = |at| by_relief(at, &self.coverage, &mut self.random);
                let biclique = self.widener.around(assignments, budget).maximal(rank, budget);
                self.coverage.add(biclique);
            }
        }
        self.reliefs.make_room(roles.len());
        self.detour = Detour::new(roles.len());
        self.reached = roles.len() + usize::from(!self.coverage.uncovered().is_empty());
    }

    /// The roles of its last cover.
    pub(crate) fn reached(&self) -> usize {
        self.reached
    }

    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        self.run_showing(incumbent, budget, &mut |_| ());
    }

    /// As [`Self::run`], and shows each role that it grows.
    pub(crate) fn run_showing(
        &mut self,
        incumbent: &Incumbent,
        budget: &mut Budget,
        show: &mut dyn FnMut(&[Assignment]),
    ) {
        if incumbent.is_open() && !(incumbent.lower_bound() + 1..=incumbent.roles()).contains(&self.reached) {
            self.adopt(&incumbent.best().cover.roles(), budget);
        }

        let (mut has_news, mut pace) = (false, Pace::for_cover(self.problem.len(), budget));
        while incumbent.is_open() && !budget.is_stopped() {
            if self.detour.is_long() {
                self.end_detour(budget);
            }
            if self.coverage.uncovered().is_empty() {
                self.give_up_a_role(budget);
                has_news = true;
            }
            if has_news && pace.admits(self.reached <= incumbent.lower_bound(), budget) {
                self.publish(incumbent, budget);
                has_news = false;
            }
            if !budget.remains() || self.reached == 1 {
                break;
            }
            self.step(budget);
            show(&self.coverage.slots()[self.recent[0]]);
        }
        if has_news {
            self.publish(incumbent, budget);
        }
    }

    /// For roles that are a cover: drops those that it can spare, notes the rest, and then drops the cheapest.
    fn give_up_a_role(&mut self, budget: &mut Budget) {
        budget.spend(self.coverage.losses().len() / 2);
        self.coverage.drop_spare();
        self.reached = self.coverage.len();
        self.detour.begin();
        let losses = self.coverage.losses();
        let slot = cheapest(losses, self.random.below(losses.len()));
        self.drop_role(slot);
    }

    fn drop_role(&mut self, slot: usize) {
        self.detour.note_dropped(slot, self.coverage.remove(slot));
    }

    /// Makes the roles a cover again, with what the detour has gained.
    fn end_detour(&mut self, budget: &mut Budget) {
        let Self { coverage, detour, .. } = self;
        let area = coverage.area();
        let new = detour.changed_slots().into_iter().map(|slot| coverage.remove(slot)).collect();
        budget.spend(20 * (area - coverage.area()));
        for role in detour.blended(new, |role| coverage.places_of(role.iter().copied()), coverage, budget) {
            coverage.add(role);
        }
    }

    /// Hands in its last cover, if that is the best.
    fn publish(&self, incumbent: &Incumbent, budget: &mut Budget) {
        if self.reached < incumbent.roles() {
            let roles = self.detour.last_cover(|slot| self.coverage.slots().get(slot)).map(Vec::as_slice);
            incumbent.offer_cover(Cover::from_bicliques(self.problem.len(), roles), Phase::CoverSearch);
            budget.spend(4 * self.problem.len());
        }
    }

    /// Drops a role, and grows one through an uncovered assignment in its place.
    fn step(&mut self, budget: &mut Budget) {
        let target = self.random.pick(self.coverage.uncovered());
        let neighbours = self.neighbours.of(target, &mut self.walker, budget);
        self.wanted.clear();
        self.wanted.extend(self.reliefs.take_over(neighbours.iter().copied(), &self.coverage));
        budget.spend(400 + 3 * neighbours.len());
        let (slot, before) = (self.cheapest_to_replace(budget), self.coverage.uncovered().len());
        self.drop_role(slot);
        self.wanted.extend(&self.coverage.uncovered()[before..]);

        let Self { widener, coverage, random, .. } = self;
        let by_weight = |at| heaviest_first(coverage.weight(at), random);
        widener.around(&[target], budget).take_by_rank(&self.wanted, by_weight, budget);
        let neighbours = self.neighbours.of(target, &mut self.walker, budget);
        let biclique = widener.maximal_among(Some(neighbours), |at| by_relief(at, coverage, random), budget);
        self.recent.push_front(self.coverage.add(biclique));
        self.recent.truncate(1 + self.random.below(TABU));
        self.coverage.raise_uncovered();
    }

    /// A role costs what it alone covers, less its relief. Of equals, any may go.
    fn cheapest_to_replace(&mut self, budget: &mut Budget) -> usize {
        let losses = self.coverage.losses();
        let first = self.random.below(losses.len());
        let scanned = losses.len().min(MOST_SCANNED);
        let end = losses.len().min(first + scanned);
        self.costs.clear();
        self.costs.extend(&losses[first..end]);
        self.costs.extend(&losses[..first + scanned - end]);
        budget.spend(scanned / 4);
        let place_of = |slot: usize| (slot + losses.len() - first) % losses.len();
        for &slot in &self.recent {
            self.costs.get_mut(place_of(slot)).into_iter().for_each(|cost| *cost += TABU_PENALTY);
        }
        let place = cheapest(&self.costs, 0);

        let mut best = (self.costs[place], place);
        for (slot, cost) in self.reliefs.drain(&self.coverage) {
            let penalty = if self.recent.contains(&slot) { TABU_PENALTY } else { 0 };
            best = best.min((cost + penalty, place_of(slot)));
        }
        (first + best.1) % losses.len()
    }
}

/// Puts first what one other role alone covers. A role that takes that too makes the other cheaper to drop.
#[inline]
fn by_relief(choice: Assignment, coverage: &ListedRoles, random: &mut Random) -> u32 {
    heaviest_first(u64::from(coverage.count(choice) == 1) * coverage.weight(choice), random)
}

/// A rank that falls as the weight rises, and is random among equals.
#[inline]
fn heaviest_first(weight: u64, random: &mut Random) -> u32 {
    // Numbers that are not negative are in the order of their bits.
    !((weight as f64 + random.unit()) as f32).to_bits()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Control;
    use crate::testing::{crown, side_by_side};

    #[test]
    fn a_search_of_more_roles_than_it_scans_hands_in_true_covers_from_the_middle_of_a_run() {
        let (problem, control) = (Problem::whole(&side_by_side(&vec![crown(3); 800])), Control::endless());
        let incumbent =
            Incumbent::new(Cover::from_labels((0..problem.len() as u32).collect()), Vec::new(), None);
        let mut search = CoverSearch::new(&problem, Random::new(0));
        for _ in 0..20 {
            search.run(&incumbent, &mut control.budget(1_000_000));
            assert_eq!(search.reached(), incumbent.roles());
        }
        assert_eq!(incumbent.roles(), 3 * 800);
        for role in incumbent.best().cover.spelled_out(&problem) {
            assert!(role.cells().all(|(user, held)| problem.allowed().holds(user, held)));
        }
    }
}
