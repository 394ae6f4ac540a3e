//! A cache line of bits, which is one vector of the widest tier.

use super::kernels::{self, Word, one_by_one};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(64))]
pub(crate) struct Block(pub(crate) [Word; 8]);

impl Block {
    pub(crate) const BITS: usize = 512;
    pub(crate) const EMPTY: Self = Self([0; 8]);
    pub(crate) const FULL: Self = Self([Word::MAX; 8]);

    /// The blocks that have a bit for each item that passes a test.
    pub(crate) fn of_each<T>(items: &[T], test: impl Fn(&T) -> bool) -> impl Iterator<Item = Self> {
        items.chunks(Self::BITS).map(move |items| {
            let mut block = Self::EMPTY;
            kernels::fill_with(&mut block.0, items, &test);
            block
        })
    }

    /// Whether it has a bit, counted from the start of a row in which it is the right block.
    #[inline(always)]
    pub(crate) fn contains(&self, bit: usize) -> bool {
        kernels::contains(&self.0, bit % Self::BITS)
    }

    /// The set bits of a row, in rising order.
    #[inline(always)]
    pub(crate) fn ones(row: &[Self]) -> impl Iterator<Item = usize> {
        let blocks = row.iter().enumerate();
        blocks.flat_map(|(number, block)| kernels::ones(&block.0).map(move |bit| number * Self::BITS + bit))
    }

    #[inline(always)]
    pub(crate) fn count(row: &[Self]) -> usize {
        let mut count = 0;
        for block in one_by_one(row) {
            count += kernels::count(&block.0);
        }
        count
    }
}
