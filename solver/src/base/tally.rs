//! Counts how often each of some numbers comes up, in time that grows only with those that do.

use smallvec::SmallVec;

pub(crate) struct Tally {
    /// 0 for every number that has not been seen.
    counts: Vec<u32>,
    /// So many first ones count. There is room for one more than can come up, so that adding needs no branch.
    seen: Vec<u32>,
    distinct: usize,
}

impl Tally {
    /// For numbers below `limit`.
    pub(crate) fn new(limit: usize) -> Self {
        Self { counts: vec![0; limit], seen: vec![0; limit + 1], distinct: 0 }
    }

    pub(crate) fn make_room(&mut self, limit: usize) {
        self.counts.resize(self.counts.len().max(limit), 0);
        self.seen.resize(self.counts.len() + 1, 0);
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, number: u32) {
        let count = &mut self.counts[number as usize];
        self.seen[self.distinct] = number;
        self.distinct += usize::from(*count == 0);
        *count += 1;
    }

    /// Empties the tally, and returns the numbers that came up at least so often, with their counts.
    pub(crate) fn take(&mut self, least: usize) -> SmallVec<[(u32, usize); 16]> {
        let seen = self.seen[..std::mem::take(&mut self.distinct)].iter();
        let counted =
            seen.map(|&number| (number, std::mem::take(&mut self.counts[number as usize]) as usize));
        counted.filter(|&(_, count)| count >= least).collect()
    }
}
