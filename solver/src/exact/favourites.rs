//! The few bicliques that the fractional cover favours. Good covers are made mostly of these.

use std::cmp::Reverse;

use super::generation::Generation;
use super::master::{Duals, Master, Variable};
use super::set_cover::SetCover;
use crate::base::{Lists, Random};
use crate::bicliques::{Frame, Walker};
use crate::model::{Assignment, CAPACITY, Cover, Problem, Shortlist};
use crate::run::{Budget, Incumbent, Phase};

/// The favourites for each role of the fractional cover. More allow better covers, but make each step dearer.
const FAVOURITES_PER_ROLE: usize = 20;
/// Across a gap of at most so many roles, the tree searches the favourites first, for up to so many steps.
const NARROW_GAP: usize = 3;
const TREE_STEPS: u64 = 100_000_000;
/// The further bicliques that are grown for each role at a time. Those lighter than so many quarters of a role go.
const VARIANTS_PER_ROLE: usize = 4;
const LEAST_QUARTERS: u64 = 3;
/// Each grows from the assignment that is in the fewest favourites among so many.
const SEED_DRAWS: usize = 8;

pub(crate) struct Favourites {
    bicliques: Lists<Assignment>,
    /// So many first ones are the master's.
    first: usize,
    /// The duals of the fractional cover.
    weights: Vec<u32>,
}

/// The columns that are in use, or have the least reduced cost.
fn favourite_columns(generation: &Generation, budget: &mut Budget) -> Vec<usize> {
    let Generation { master, estimate, .. } = generation;
    let loads = Duals::of(master, budget).loads;
    let (mut sorted, count) = (loads.clone(), FAVOURITES_PER_ROLE * estimate.ceil() as usize);
    let least = if count < loads.len() {
        *sorted.select_nth_unstable_by_key(count, |&load| Reverse(load)).1
    } else {
        0
    };
    (0..loads.len()).filter(|&column| loads[column] > least || master.primal[column].value > 0.0).collect()
}

impl Favourites {
    pub(super) fn of(generation: &Generation, budget: &mut Budget) -> Self {
        let columns = favourite_columns(generation, budget).into_iter();
        let bicliques: Lists<_> =
            columns.map(|column| generation.biclique(column).iter().copied().map(Assignment)).collect();
        Self { first: bicliques.len(), bicliques, weights: Duals::rounded(&generation.master) }
    }

    /// Grows further heavy bicliques, through the assignments that have few. Pricing ends with just enough for the
    /// fractional cover, and a cover needs more. Once there are too many, they start again.
    pub(crate) fn vary(&mut self, problem: &Problem, roles: usize, random: &mut Random, budget: &mut Budget) {
        if self.bicliques.len() > self.first + FAVOURITES_PER_ROLE * roles {
            self.bicliques.truncate(self.first);
        }
        let mut counts = vec![0u32; problem.len()];
        self.bicliques.items().iter().for_each(|at| counts[at.index()] += 1);
        budget.spend(2 * self.bicliques.items().len());
        let mut walker = Walker::new(problem);
        for _ in 0..VARIANTS_PER_ROLE * roles {
            if budget.is_stopped() {
                return;
            }
            let draws = (0..SEED_DRAWS).map(|_| Assignment(random.below(problem.len()) as u32));
            let Some(seed) = draws.min_by_key(|seed| counts[seed.index()]) else { return };
            let neighbours = walker.neighbours(seed, budget).to_vec();
            let order = |choices: &mut [Assignment]| {
                choices.sort_by_cached_key(|at| {
                    let weight = self.weights[at.index()] as usize;
                    (
                        Reverse(weight / 2 + random.below(weight)),
                        (1 + counts[at.index()] as usize) * (1 + random.below(8)),
                    )
                });
            };
            let mut column = Frame::new(problem, seed).maximal_among(&neighbours, &mut walker, budget, order);
            let load: u64 = column.iter().map(|at| u64::from(self.weights[at.index()])).sum();
            if 4 * load >= LEAST_QUARTERS * CAPACITY {
                column.sort_unstable();
                column.iter().for_each(|at| counts[at.index()] += 1);
                self.bicliques.push(column);
            }
        }
    }

    /// The set cover of these and of the best cover's roles, reduced, with that cover for its start. `None` if the search
    /// stops first, or the tree has shown that there is no more to find among them.
    pub(crate) fn shortlist(
        &self,
        problem: &Problem,
        incumbent: &Incumbent,
        budget: &mut Budget,
    ) -> Option<Shortlist> {
        let (mut roles, mut walker) = (Lists::default(), Walker::new(problem));
        for role in incumbent.best().cover.roles().iter() {
            if budget.is_stopped() {
                return None;
            }
            let mut role = Frame::around(problem, role, &mut walker).maximal(&mut walker, budget, |_| ());
            role.sort_unstable();
            roles.push(role);
        }
        let biclique = |name: u32| match (name as usize).checked_sub(self.bicliques.len()) {
            Some(role) => &roles[role],
            None => &self.bicliques[name as usize],
        };
        let mut columns = Lists::with_room_for(self.bicliques.items().len() + roles.items().len());
        self.bicliques.iter().for_each(|favourite| columns.push(favourite.iter().map(|at| at.0)));
        let mut master = Master::new(columns, problem.len());
        roles.iter().for_each(|role| master.add_column(role.iter().map(|at| at.0), 1.0));
        master.dual.iter_mut().zip(&self.weights).filter(|(_, weight)| **weight > 0).for_each(
            |(dual, &weight)| {
                *dual = Variable::new(weight as f32 / CAPACITY as f32);
            },
        );
        let mut cover = SetCover::new(master);
        cover.reduce(budget);
        let mut sink = |names: &[u32]| {
            if names.len() < incumbent.roles() {
                let roles = names.iter().map(|&name| biclique(name));
                incumbent.offer_cover(Cover::from_bicliques(problem.len(), roles), Phase::Branching);
            }
        };
        let target = || incumbent.is_open().then(|| incumbent.roles() - 1);
        let search = |budget: &mut Budget| cover.clone().search(target, &mut sink, budget);
        let is_exhausted = incumbent.gap() <= NARROW_GAP && budget.lend(TREE_STEPS, search);
        (!is_exhausted).then(|| cover.into_shortlist(biclique))
    }
}
