//! A coverage counter that lists what is uncovered, for searches that pick from that at every step.

use std::ops::Deref;

use super::coverage::{Coverage, Others};
use crate::model::Assignment;

/// It can be read as its [`Coverage`].
pub(crate) struct Tracked {
    coverage: Coverage,
    /// The uncovered assignments, and the place of each in that list.
    uncovered: Vec<Assignment>,
    places: Vec<u32>,
}

impl Deref for Tracked {
    type Target = Coverage;

    #[inline(always)]
    fn deref(&self) -> &Coverage {
        &self.coverage
    }
}

impl Tracked {
    /// So many assignments, and no roles.
    pub(crate) fn new(assignments: usize) -> Self {
        let places = Vec::from_iter(0..assignments as u32);
        let uncovered = places.iter().copied().map(Assignment).collect();
        Self { coverage: Coverage::new(assignments), uncovered, places }
    }

    /// What a removal uncovers comes last.
    pub(crate) fn uncovered(&self) -> &[Assignment] {
        &self.uncovered
    }

    /// Where those of some assignments that are uncovered stand in that list.
    pub(crate) fn places_of(&self, assignments: impl Iterator<Item = Assignment>) -> Vec<u32> {
        assignments.filter(|&at| self.is_uncovered(at)).map(|at| self.places[at.index()]).collect()
    }

    /// Adds 1 to the weight of all that is uncovered.
    pub(crate) fn raise_uncovered(&mut self) {
        self.uncovered.iter().for_each(|&assignment| self.coverage.raise(assignment));
    }

    /// Adds a role in the slot that was vacated last, and returns that. It names each other slot whose loss changes.
    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        role: impl Iterator<Item = Assignment>,
        mut changed: impl FnMut(usize, &Coverage),
    ) -> usize {
        let slot = self.coverage.open_slot();
        for assignment in role {
            match self.coverage.cover(assignment, slot) {
                Others::None => {
                    let place = self.places[assignment.index()];
                    self.uncovered.swap_remove(place as usize);
                    if let Some(moved) = self.uncovered.get(place as usize) {
                        self.places[moved.index()] = place;
                    }
                }
                Others::One(other) => changed(other, &self.coverage),
                Others::Several => {}
            }
        }
        slot
    }

    /// Undoes [`Self::add`].
    #[inline(always)]
    pub(crate) fn remove(
        &mut self,
        slot: usize,
        role: impl Iterator<Item = Assignment>,
        mut changed: impl FnMut(usize, &Coverage),
    ) {
        for assignment in role {
            match self.coverage.uncover(assignment, slot) {
                Others::None => {
                    self.places[assignment.index()] = self.uncovered.len() as u32;
                    self.uncovered.push(assignment);
                }
                Others::One(other) => changed(other, &self.coverage),
                Others::Several => {}
            }
        }
        self.coverage.close_slot(slot);
    }

    /// Forgets the slots, which must all be vacant.
    pub(crate) fn forget_slots(&mut self) {
        self.coverage.forget_slots();
    }
}
