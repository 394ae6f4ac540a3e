//! The neighbours of the assignments that a search comes back to. The same few come uncovered again and again.

use crate::base::Lists;
use crate::bicliques::Walker;
use crate::model::{Assignment, Problem};
use crate::run::Budget;

/// Past so many neighbours in all, it starts afresh.
const MOST_REMEMBERED: usize = 1 << 23;

pub(super) struct Neighbourhoods {
    lists: Lists<Assignment>,
    /// The assignment of each list.
    seeds: Vec<Assignment>,
    /// Where each assignment's list is, if the seed there agrees.
    places: Vec<u32>,
}

impl Neighbourhoods {
    pub(super) fn new(problem: &Problem) -> Self {
        Self { lists: Lists::default(), seeds: Vec::new(), places: vec![0; problem.len()] }
    }

    pub(super) fn of(&mut self, seed: Assignment, walker: &mut Walker, budget: &mut Budget) -> &[Assignment] {
        let place = &mut self.places[seed.index()];
        if self.seeds.get(*place as usize) != Some(&seed) {
            if self.lists.items().len() > MOST_REMEMBERED {
                self.lists.truncate(0);
                self.seeds.clear();
            }
            *place = self.seeds.len() as u32;
            self.seeds.push(seed);
            self.lists.push(walker.neighbours(seed, budget).iter().copied());
        }
        &self.lists[*place as usize]
    }
}
