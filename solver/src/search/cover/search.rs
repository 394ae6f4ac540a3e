//! Local search for a smaller cover, with weights that rise on what stays uncovered.
//!
//! The search holds one role fewer than its last cover. Each step picks an uncovered assignment, drops
//! the role that is cheapest to give up for it, and fills its frame, the heaviest assignments first. It needs
//! no list of bicliques.

use std::cmp::Reverse;
use std::collections::VecDeque;

use crate::base::{Lists, Random};
use crate::bicliques::{Frame, Walker};
use crate::model::{Assignment, Cover, Problem};
use crate::run::{Budget, Incumbent, Phase};
use crate::search::coverage::{VACANT, cheapest};
use crate::search::listed_roles::ListedRoles;

/// Up to this many of the roles last grown may not be dropped. More prevent cycles, but block repairs.
const TABU: usize = 2;
/// More than any real loss, and less than that of a vacant slot.
const TABU_PENALTY: u64 = VACANT / 2;

/// The most neighbours that are remembered. The same few assignments come uncovered again and again.
const MOST_REMEMBERED: usize = 1 << 23;

pub(crate) struct CoverSearch<'a> {
    problem: &'a Problem,
    walker: Walker<'a>,
    random: Random,
    coverage: ListedRoles,
    recent: VecDeque<usize>,
    /// The neighbours of each assignment, where known, and their number in all.
    neighbours: Vec<Box<[Assignment]>>,
    remembered: usize,
    costs: Vec<u64>,
    /// The size of the search's last cover.
    reached: usize,
}

impl<'a> CoverSearch<'a> {
    pub(crate) fn new(problem: &'a Problem, random: Random) -> Self {
        Self {
            problem,
            walker: Walker::new(problem),
            random,
            coverage: ListedRoles::new(problem),
            recent: VecDeque::new(),
            neighbours: vec![Box::default(); problem.len()],
            remembered: 0,
            costs: Vec::new(),
            reached: usize::MAX,
        }
    }

    /// Takes up roles, each made maximal. They need not cover everything. The weights stay.
    pub(crate) fn adopt(&mut self, roles: &Lists<Assignment>, budget: &mut Budget) {
        self.coverage.clear();
        self.recent.clear();
        for assignments in roles.iter() {
            if !budget.is_stopped() {
                let frame = Frame::around(self.problem, assignments, &mut self.walker);
                let order = |choices: &mut _| by_relief(choices, &self.coverage, &mut self.random);
                let biclique = frame.maximal(&mut self.walker, budget, order);
                self.coverage.add(biclique);
            }
        }
        self.reached = roles.len() + usize::from(!self.coverage.uncovered().is_empty());
    }

    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        if incumbent.is_open() && !(incumbent.lower_bound() + 1..=incumbent.roles()).contains(&self.reached) {
            self.adopt(&incumbent.best().cover.roles(), budget);
        }

        while incumbent.is_open() && !budget.is_stopped() {
            if self.coverage.uncovered().is_empty() {
                while let Some(spare) = self.coverage.losses().iter().position(|&loss| loss == 0) {
                    self.coverage.remove(spare);
                }
                self.reached = self.coverage.len();
                if self.reached < incumbent.roles() {
                    incumbent.offer_cover(
                        Cover::from_bicliques(self.problem.len(), self.coverage.roles()),
                        Phase::CoverSearch,
                    );
                    budget.spend(4 * self.problem.len());
                }
                self.costs.clear();
                self.costs.extend(self.coverage.losses());
                let cheapest = self.cheapest();
                self.coverage.remove(cheapest);
            }
            if !budget.remains() || self.reached == 1 {
                return;
            }
            self.step(budget);
        }
    }

    fn step(&mut self, budget: &mut Budget) {
        let target = self.random.pick(self.coverage.uncovered());
        self.costs.clear();
        self.costs.extend(self.coverage.losses());
        self.recent.iter().for_each(|&role| self.costs[role] += TABU_PENALTY);
        budget.spend(100 + self.costs.len() / 2);
        let biclique = self.swap(target, budget);
        let role = self.coverage.add(biclique);
        self.coverage.raise_uncovered();
        self.recent.push_front(role);
        self.recent.truncate(1 + self.random.below(TABU));
    }

    /// Drops a role, and returns a biclique grown to take its place.
    fn swap(&mut self, target: Assignment, budget: &mut Budget) -> Vec<Assignment> {
        let (problem, lookup) = (self.problem, self.problem.lookup());
        let neighbours = self.take_neighbours(target, budget);

        // A role costs what it alone covers, less the part that the new role may take over.
        let mut wanted = Vec::new();
        for &neighbour in &neighbours {
            match self.coverage.owner(neighbour) {
                Some(role) => self.costs[role] -= self.coverage.weight(neighbour),
                None if self.coverage.is_uncovered(neighbour) => wanted.push(neighbour),
                None => {}
            }
        }
        let role = self.cheapest();
        let before = self.coverage.uncovered().len();
        self.coverage.remove(role);
        wanted.extend(
            self.coverage.uncovered()[before..].iter().filter(|&&freed| lookup.compatible(target, freed)),
        );
        budget.spend(500 + 4 * neighbours.len() + 30 * wanted.len());

        self.random.shuffle(&mut wanted);
        wanted.sort_by_key(|&assignment| Reverse(self.coverage.weight(assignment)));

        let mut frame = Frame::new(problem, target);
        frame.take_each(wanted.into_iter());
        budget.spend(frame.len());
        let order = |choices: &mut _| by_relief(choices, &self.coverage, &mut self.random);
        let biclique = frame.maximal_among(&neighbours, &mut self.walker, budget, order);
        self.neighbours[target.index()] = neighbours;
        biclique
    }

    /// A role of the least cost, at random among equals.
    fn cheapest(&mut self) -> usize {
        cheapest(&self.costs, self.random.below(self.costs.len()))
    }

    /// The caller puts them back when it is done.
    fn take_neighbours(&mut self, assignment: Assignment, budget: &mut Budget) -> Box<[Assignment]> {
        if self.neighbours[assignment.index()].is_empty() {
            if self.remembered > MOST_REMEMBERED {
                self.neighbours.fill(Box::default());
                self.remembered = 0;
            }
            let neighbours: Box<[_]> = self.walker.neighbours(assignment, budget).into();
            self.remembered += neighbours.len();
            return neighbours;
        }
        std::mem::take(&mut self.neighbours[assignment.index()])
    }
}

/// Puts first what one other role alone covers. A role that takes that too makes the other cheaper to drop.
fn by_relief(choices: &mut [Assignment], coverage: &ListedRoles, random: &mut Random) {
    random.shuffle(choices);
    choices.sort_by_cached_key(|&at| Reverse(coverage.owner(at).map_or(0, |_| coverage.weight(at))));
}
