//! Local search for a smaller cover, with weights that rise on what stays uncovered.
//!
//! The search holds one role fewer than its last cover. Each step picks an uncovered assignment, drops
//! the role that is cheapest to give up for it, and grows a heavy maximal biclique through it. It needs
//! no list of bicliques.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::core::Core;
use super::tally::Tally;
use crate::bits::vectorised;
use crate::boxes::Walker;
use crate::control::Budget;
use crate::cover::Cover;
use crate::frame::Frame;
use crate::incumbent::Incumbent;
use crate::index::Assignment;
use crate::monitor::Phase;
use crate::problem::Problem;
use crate::random::Random;
use std::sync::Arc;

/// Up to this many of the roles last grown may not be dropped. More prevent cycles, but block repairs.
const TABU: usize = 2;

/// Once there is a core, one step in so many still grows a role, which keeps every biclique within reach.
const GROWTH_INTERVAL: usize = 10;

/// The most neighbours that are remembered. The same few assignments come uncovered again and again.
const MOST_REMEMBERED: usize = 1 << 23;

pub(crate) struct CoverSearch<'a> {
    problem: &'a Problem,
    walker: Walker<'a>,
    random: Random,
    tally: Tally,
    recent: VecDeque<usize>,
    /// The neighbours of each assignment, where known, and their number in all.
    neighbours: Vec<Box<[Assignment]>>,
    remembered: usize,
    costs: Vec<u64>,
    /// The size of the search's last cover.
    reached: usize,
    core: Option<Arc<Core>>,
}

impl<'a> CoverSearch<'a> {
    pub(crate) fn new(problem: &'a Problem, random: Random) -> Self {
        Self {
            problem,
            walker: Walker::new(problem),
            random,
            tally: Tally::new(problem.len()),
            recent: VecDeque::new(),
            neighbours: vec![Box::default(); problem.len()],
            remembered: 0,
            costs: Vec::new(),
            reached: usize::MAX,
            core: None,
        }
    }

    /// Takes up a cover, with each role made maximal. The weights stay.
    fn adopt(&mut self, cover: &Cover, budget: &mut Budget) {
        self.tally.clear(cover.len());
        self.recent.clear();
        self.reached = cover.len();
        for (role, assignments) in cover.roles().iter().enumerate() {
            if let Some(frame) = Frame::around(self.problem, assignments).filter(|_| !budget.is_stopped()) {
                let inside = frame.contents(self.problem, &mut self.walker, budget);
                let biclique = self.fill(frame, inside, budget);
                self.tally.add(role, biclique);
            }
        }
    }

    /// From now on, most steps take their biclique from the core.
    pub(crate) fn draw_on(&mut self, core: Arc<Core>) {
        self.core = Some(core);
    }

    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        if incumbent.is_open() && self.reached > incumbent.roles() {
            self.adopt(&incumbent.best().cover, budget);
        }

        while incumbent.is_open() && !budget.is_stopped() {
            if self.tally.uncovered().is_empty() {
                while let Some(spare) = self.tally.losses().iter().position(|&loss| loss == 0) {
                    self.tally.remove(spare);
                }
                self.reached = self.tally.bicliques().count();
                if self.reached < incumbent.roles() {
                    incumbent.offer_cover(
                        Cover::from_bicliques(self.problem.len(), self.tally.bicliques()),
                        Phase::CoverSearch,
                    );
                    budget.spend(4 * self.problem.len());
                }
                self.costs.clear();
                self.costs.extend(self.tally.losses());
                let cheapest = self.cheapest();
                self.tally.remove(cheapest);
            }
            if !budget.remains() || self.reached == 1 {
                return;
            }
            self.step(budget);
        }
    }

    fn step(&mut self, budget: &mut Budget) {
        let target = self.random.pick(self.tally.uncovered());
        self.costs.clear();
        self.costs.extend(self.tally.losses());
        self.recent.iter().for_each(|&role| self.costs[role] += Tally::VACANT / 2);
        budget.spend(100 + self.costs.len() / 2);
        let (role, biclique) =
            self.swap_from_core(target, budget).unwrap_or_else(|| self.swap_by_growth(target, budget));
        self.tally.add(role, biclique);
        self.tally.raise_uncovered();
        self.recent.push_front(role);
        self.recent.truncate(1 + self.random.below(TABU));
    }

    /// Drops a role, and returns it with the listed biclique that is to take its place.
    fn swap_from_core(
        &mut self,
        target: Assignment,
        budget: &mut Budget,
    ) -> Option<(usize, Vec<Assignment>)> {
        if self.core.is_none() || self.random.below(GROWTH_INTERVAL) == 0 {
            return None;
        }
        let cheapest = self.cheapest();
        let (role, biclique) = self.core.as_ref()?.best_swap(
            target,
            &self.tally,
            (&mut self.costs, cheapest),
            &mut self.random,
            budget,
        )?;
        self.tally.remove(role);
        Some((role, biclique.to_vec()))
    }

    /// Drops a role, and returns it with a biclique grown to take its place.
    fn swap_by_growth(&mut self, target: Assignment, budget: &mut Budget) -> (usize, Vec<Assignment>) {
        let (problem, lookup) = (self.problem, self.problem.lookup());
        let neighbours = self.take_neighbours(target, budget);

        // A role costs what it alone covers, less the part that the new role may take over.
        let mut wanted = Vec::new();
        for &neighbour in &neighbours {
            match self.tally.sole_role(neighbour) {
                Some(role) => self.costs[role] -= self.tally.weight(neighbour),
                None if self.tally.is_uncovered(neighbour) => wanted.push(neighbour),
                None => {}
            }
        }
        let role = self.cheapest();
        let before = self.tally.uncovered().len();
        self.tally.remove(role);
        wanted.extend(
            self.tally.uncovered()[before..].iter().filter(|&&freed| lookup.compatible(target, freed)),
        );
        budget.spend(500 + 4 * neighbours.len() + 30 * wanted.len());

        self.random.shuffle(&mut wanted);
        wanted.sort_by_key(|&assignment| Reverse(self.tally.weight(assignment)));

        let mut frame = Frame::new(problem, target);
        wanted.iter().for_each(|&assignment| _ = frame.take(lookup, problem.pair(assignment)));
        budget.spend(frame.len());
        let inside = frame.among(neighbours.iter().copied(), &mut self.walker);
        let biclique = self.fill(frame, inside, budget);
        self.neighbours[target.index()] = neighbours;
        (role, biclique)
    }

    /// A role of the least cost, at random among equals.
    fn cheapest(&mut self) -> usize {
        let (costs, start) = (&self.costs[..], self.random.below(self.costs.len()));
        let least = vectorised(
            #[inline(always)]
            || costs.iter().fold(u64::MAX, |least, &cost| least.min(cost)),
        );
        let find = |costs: &[u64]| costs.iter().position(|&cost| cost == least);
        find(&costs[start..]).map(|offset| start + offset).or_else(|| find(costs)).unwrap_or(start)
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

    /// Makes a role maximal. It prefers what one other role alone covers, which makes that role cheaper to drop.
    fn fill(
        &mut self,
        mut frame: Frame,
        mut inside: Vec<Assignment>,
        budget: &mut Budget,
    ) -> Vec<Assignment> {
        let (problem, lookup) = (self.problem, self.problem.lookup());
        budget.spend(50 * inside.len());
        self.random.shuffle(&mut inside);
        inside
            .sort_by_cached_key(|&at| Reverse(self.tally.sole_role(at).map_or(0, |_| self.tally.weight(at))));
        inside.retain(|&assignment| frame.take(lookup, problem.pair(assignment)));
        inside
    }
}
