//! Chains of swaps, which move a member that has no stand-in of its own.
//!
//! Its place goes to an assignment that one other member also blocks, that one's place to a third, and so on until a
//! member has a stand-in. Where the members match users with permissions, these are the alternating paths.

use smallvec::SmallVec;

use super::set::{Conflicts, IsolatedSet};
use crate::base::{Random, sift_into};
use crate::model::Assignment;
use crate::run::Budget;

/// A stand-in is the smallest of so many random ones. More favour few neighbours over variety.
pub(super) const DRAWS: usize = 3;
/// Neighbours are sifted so many at a time. Longer batches have fewer branches, and look further past the last stand-in.
const BATCH: usize = 64;

/// Members by their slots, each with the assignment that takes its place.
pub(super) type Chain = SmallVec<[(u32, Assignment); 4]>;

/// A member that the search has reached.
#[derive(Clone, Copy)]
struct Reached {
    slot: u32,
    /// The member before it, by its place in the queue, and the assignment that would take that one's place.
    from: Option<(usize, Assignment)>,
}

/// Scratch space.
#[derive(Default)]
pub(super) struct ChainFinder {
    queue: Vec<Reached>,
    /// By slot. It is all false between calls.
    is_reached: Vec<bool>,
    sifted: Vec<Assignment>,
}

impl ChainFinder {
    /// A short chain from a member whose newcomers are all incompatible with `avoided`, if it finds one by looking at so
    /// many members.
    pub(super) fn find(
        &mut self,
        set: &IsolatedSet,
        first: u32,
        avoided: Assignment,
        most_members: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<Chain> {
        self.is_reached.resize(set.slots().len(), false);
        self.is_reached[first as usize] = true;
        self.queue.push(Reached { slot: first, from: None });
        let (mut place, mut chain) = (0, None);
        while chain.is_none() && place < self.queue.len().min(most_members) {
            chain = self.visit(set, place, avoided, random, budget);
            place += 1;
        }
        self.queue.drain(..).for_each(|reached| self.is_reached[reached.slot as usize] = false);
        chain
    }

    /// Returns the chain that ends with a member, or else queues the members that could follow it.
    fn visit(
        &mut self,
        set: &IsolatedSet,
        place: usize,
        avoided: Assignment,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<Chain> {
        let (slot, mut chain) = (self.queue[place].slot, self.chain_to(place));
        let member = set.member(slot).filter(|member| member.crown.is_none())?;
        let (problem, lookup) = (set.problem, set.problem.lookup());
        let fits = |at: Assignment| {
            !lookup.compatible(avoided, at)
                && chain.iter().all(|&(_, newcomer)| !lookup.compatible(newcomer, at))
        };
        budget.spend(50 + 2 * member.neighbours.len());
        let mut stand_in = None;
        let (late, early) = member.neighbours.split_at(random.below(member.neighbours.len()));
        let mut seen = 0;
        'scan: for batch in early.chunks(BATCH).chain(late.chunks(BATCH)) {
            self.sifted.clear();
            sift_into(&mut self.sifted, batch.iter().copied(), |at| set.conflicts(at).count <= 2);
            for &at in &self.sifted {
                let Conflicts { count, slots } = set.conflicts(at);
                let rival = slots ^ slot;
                if count == 2 && self.is_reached[rival as usize] || !fits(at) {
                    continue;
                } else if count == 2 {
                    self.is_reached[rival as usize] = true;
                    self.queue.push(Reached { slot: rival, from: Some((place, at)) });
                    continue;
                }
                stand_in = stand_in.into_iter().chain([at]).min_by_key(|&at| problem.box_area(at));
                seen += 1;
                if seen == DRAWS {
                    break 'scan;
                }
            }
        }
        chain.push((slot, stand_in?));
        Some(chain)
    }

    fn chain_to(&self, mut place: usize) -> Chain {
        let mut chain = Chain::new();
        while let Some((before, newcomer)) = self.queue[place].from {
            chain.push((self.queue[before].slot, newcomer));
            place = before;
        }
        chain
    }
}
