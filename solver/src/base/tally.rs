//! Counts how often each of some numbers comes up, in time that grows only with those that do.

use smallvec::SmallVec;

pub(crate) struct Tally {
    /// 0 for every number that is not in `seen`.
    counts: Vec<u32>,
    seen: Vec<u32>,
}

impl Tally {
    /// For numbers below `limit`.
    pub(crate) fn new(limit: usize) -> Self {
        Self { counts: vec![0; limit], seen: Vec::new() }
    }

    pub(crate) fn make_room(&mut self, limit: usize) {
        self.counts.resize(self.counts.len().max(limit), 0);
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, number: u32) {
        if self.counts[number as usize] == 0 {
            self.seen.push(number);
        }
        self.counts[number as usize] += 1;
    }

    /// Empties the tally, and returns the numbers that came up at least so often, with their counts.
    pub(crate) fn take(&mut self, least: usize) -> SmallVec<[(u32, usize); 16]> {
        let counted = self
            .seen
            .drain(..)
            .map(|number| (number, std::mem::take(&mut self.counts[number as usize]) as usize));
        counted.filter(|&(_, count)| count >= least).collect()
    }
}
