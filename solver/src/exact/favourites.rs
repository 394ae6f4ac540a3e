//! The few bicliques that the fractional cover favours. Good covers are made mostly of these.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::generation::Generation;
use super::master::{Duals, Master, Variable, load_of};
use super::set_cover::SetCover;
use crate::base::{Lists, fingerprint};
use crate::bicliques::Widener;
use crate::model::{Assignment, CAPACITY, Cover, Problem, Shortlist};
use crate::run::{Budget, Incumbent, Phase};

/// The favourites for each role of the fractional cover. More allow better covers, but make each step dearer.
const FAVOURITES_PER_ROLE: usize = 20;
/// Across a gap of at most so many roles, the tree searches the favourites first, for up to so many steps.
const NARROW_GAP: usize = 3;
const TREE_STEPS: u64 = 100_000_000;
/// A further biclique must weigh so much under the duals. Lighter ones are seldom in a good cover.
const LEAST_LOAD: u64 = CAPACITY / 2;

pub(crate) struct Favourites {
    /// The master's come first.
    bicliques: Lists<Assignment>,
    /// The fingerprints of the others, and how many of those there may be.
    further: HashSet<u64>,
    room: usize,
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
        Self { bicliques, further: HashSet::new(), room: 0, weights: Duals::rounded(&generation.master) }
    }

    /// Makes room for further bicliques, beside a cover of so many roles. Once they have nearly filled it, they start again.
    pub(crate) fn make_room(&mut self, roles: usize) {
        self.room = FAVOURITES_PER_ROLE * roles;
        if 4 * self.further.len() > 3 * self.room {
            self.bicliques.truncate(self.bicliques.len() - self.further.len());
            self.further.clear();
        }
    }

    /// Takes a further biclique, if it is heavy and new, and there is room.
    pub(crate) fn consider(&mut self, biclique: &[Assignment]) {
        let mut rows: Vec<_> = biclique.iter().map(|at| at.0).collect();
        let is_wanted = load_of(&rows, &self.weights) >= LEAST_LOAD && self.further.len() < self.room;
        if is_wanted && self.further.insert(fingerprint(rows.iter().copied())) {
            rows.sort_unstable();
            self.bicliques.push(rows.into_iter().map(Assignment));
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
        let (mut roles, mut widener) = (Lists::default(), Widener::new(problem));
        for role in incumbent.best().cover.roles().iter() {
            if budget.is_stopped() {
                return None;
            }
            let mut role = widener.around(role, budget).maximal(|_| 0, budget);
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
