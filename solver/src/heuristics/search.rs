//! Local search for a smaller cover, with weights that rise on what stays uncovered.
//!
//! The search holds one role fewer than the best cover. Each step picks an uncovered assignment, drops
//! the role that is cheapest to give up for it, and grows a heavy maximal biclique through it. It needs
//! no list of bicliques.

use std::cmp::Reverse;

use crate::boxes::Walker;
use crate::control::Budget;
use crate::cover::Cover;
use crate::frame::Frame;
use crate::incumbent::Incumbent;
use crate::index::Assignment;
use crate::monitor::Phase;
use crate::problem::Problem;
use crate::random::Random;

#[derive(Clone, Copy)]
struct State {
    /// The number of roles that hold the assignment.
    count: u32,
    /// The exclusive or of those roles; with none, the assignment's place among the uncovered.
    roles: u32,
    weight: u64,
}

pub(crate) struct CoverSearch<'a> {
    problem: &'a Problem,
    walker: Walker<'a>,
    random: Random,
    states: Vec<State>,
    uncovered: Vec<Assignment>,
    /// The assignments of each role. A dropped role is empty.
    roles: Vec<Vec<Assignment>>,
    /// For each role, the weight that it alone covers.
    losses: Vec<u64>,
    /// The step in which each role was last replaced.
    changed: Vec<u64>,
    len: usize,
    step: u64,
    neighbours: Vec<Assignment>,
    kept: Vec<u64>,
    tenure: u64,
}

const GONE: u64 = u64::MAX / 2;

impl<'a> CoverSearch<'a> {
    pub(crate) fn new(problem: &'a Problem, random: Random) -> Self {
        Self {
            problem,
            walker: Walker::new(problem),
            random,
            states: problem.assignments().map(|at| State { count: 0, roles: at.0, weight: 1 }).collect(),
            uncovered: problem.assignments().collect(),
            roles: Vec::new(),
            losses: Vec::new(),
            changed: Vec::new(),
            len: 0,
            step: 10,
            neighbours: Vec::new(),
            kept: Vec::new(),
            tenure: 3.0 as u64,
        }
    }

    /// Takes up a cover, with each role made maximal. The weights stay.
    pub(crate) fn adopt(&mut self, cover: &Cover, budget: &mut Budget) {
        (0..self.roles.len()).for_each(|role| self.drop_role(role));
        self.roles = vec![Vec::new(); cover.len()];
        (self.losses, self.changed, self.kept) =
            (vec![GONE; cover.len()], vec![0; cover.len()], vec![0; cover.len()]);
        for (role, assignments) in cover.roles().iter().enumerate() {
            if !budget.control().is_stopped() {
                let seed = assignments
                    .iter()
                    .min_by_key(|&&at| self.problem.box_area(at))
                    .unwrap_or(&assignments[0]);
                self.load_neighbours(*seed, budget);
                let biclique = self.extend(*seed, assignments, budget);
                self.add_role(role, biclique);
            }
        }
    }

    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        if self.roles.is_empty() || self.len > incumbent.roles() {
            self.adopt(&incumbent.best().cover, budget);
        }
        while incumbent.is_open() && !(budget.control().stop().is_some()) {
            if self.uncovered.is_empty() {
                while let Some(idle) = self.losses.iter().position(|&loss| loss == 0) {
                    self.drop_role(idle);
                }
                let bicliques = self.roles.iter().map(Vec::as_slice);
                incumbent
                    .offer_cover(Cover::from_bicliques(self.problem.len(), bicliques), Phase::CoverSearch);
                budget.spend(2 * self.problem.len());
                let cheapest = self.cheapest();
                self.drop_role(cheapest);
            }
            if !budget.remains() || self.len == 0 {
                return;
            }
            self.step(budget);
        }
    }

    fn step(&mut self, budget: &mut Budget) {
        self.step += 1;
        let target = self.random.pick(&self.uncovered);
        self.load_neighbours(target, budget);
        for neighbour in &self.neighbours {
            let state = self.states[neighbour.index()];
            if state.count == 1 {
                self.kept[state.roles as usize] += state.weight;
            }
        }
        let role = self.cheapest();
        self.kept.fill(0);
        budget.spend(self.roles.len() + 100);
        self.drop_role(role);
        let mut wanted: Vec<_> =
            self.neighbours.iter().copied().filter(|at| self.states[at.index()].count == 0).collect();
        self.random.shuffle(&mut wanted);
        wanted.sort_by_key(|at| Reverse(self.states[at.index()].weight));
        let biclique = self.extend(target, &wanted, budget);
        self.add_role(role, biclique);
        self.changed[role] = self.step + self.random.below(self.tenure as usize) as u64;
        for assignment in &self.uncovered {
            self.states[assignment.index()].weight += 1;
        }
    }

    fn cheapest(&mut self) -> usize {
        let cost = |role: usize| {
            let is_tabu = self.changed[role] + 1 >= self.step;
            (self.losses[role] - self.kept[role] + if is_tabu { GONE / 2 } else { 0 }, self.changed[role])
        };
        (0..self.roles.len()).min_by_key(|&role| cost(role)).unwrap_or(0)
    }

    fn load_neighbours(&mut self, assignment: Assignment, budget: &mut Budget) {
        self.neighbours.clear();
        self.neighbours.extend_from_slice(self.walker.neighbours(assignment, budget));
        budget.spend(4 * self.neighbours.len());
    }

    /// A maximal biclique through `seed`, whose neighbours are loaded, with as many of `wanted` as fit in that order.
    fn extend(&mut self, seed: Assignment, wanted: &[Assignment], budget: &mut Budget) -> Vec<Assignment> {
        let (problem, lookup) = (self.problem, self.problem.lookup());
        let mut frame = Frame::new(problem, seed);
        for &assignment in wanted {
            frame.take(lookup, problem.pair(assignment));
        }
        let mut biclique: Vec<_> =
            self.neighbours.iter().copied().filter(|&at| frame.admits(problem.pair(at))).collect();
        budget.spend(8 * self.neighbours.len() + 20 * (wanted.len() + biclique.len()));
        self.random.shuffle(&mut biclique);
        biclique.sort_by_key(|at| {
            let state = self.states[at.index()];
            Reverse(if state.count == 1 { state.weight } else { 0 })
        });
        biclique.retain(|&assignment| frame.take(lookup, problem.pair(assignment)));
        biclique
    }

    fn add_role(&mut self, role: usize, biclique: Vec<Assignment>) {
        self.losses[role] = 0;
        for assignment in &biclique {
            let State { count, roles, weight } = self.states[assignment.index()];
            if count == 0 {
                self.uncovered.swap_remove(roles as usize);
                if let Some(moved) = self.uncovered.get(roles as usize) {
                    self.states[moved.index()].roles = roles;
                }
                self.losses[role] += weight;
            } else if count == 1 {
                self.losses[roles as usize] -= weight;
            }
            let others = if count == 0 { 0 } else { roles };
            self.states[assignment.index()] = State { count: count + 1, roles: others ^ role as u32, weight };
        }
        self.roles[role] = biclique;
        self.len += 1;
    }

    fn drop_role(&mut self, role: usize) {
        self.len -= usize::from(!self.roles[role].is_empty());
        for assignment in std::mem::take(&mut self.roles[role]) {
            let state = &mut self.states[assignment.index()];
            (state.count, state.roles) = (state.count - 1, state.roles ^ role as u32);
            if state.count == 0 {
                state.roles = self.uncovered.len() as u32;
                self.uncovered.push(assignment);
            } else if state.count == 1 {
                self.losses[state.roles as usize] += state.weight;
            }
        }
        self.losses[role] = GONE;
    }
}
