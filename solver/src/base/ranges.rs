//! The members of a set of indices that lie in a range, without a look at the rest.

use std::ops::Range;

use fixedbitset::{Block, FixedBitSet};

const BLOCK: usize = Block::BITS as usize;

/// In rising order.
#[inline]
pub(crate) fn ones_within(set: &FixedBitSet, range: Range<usize>) -> impl Iterator<Item = usize> {
    let nearby = (range.start / BLOCK..range.end.div_ceil(BLOCK)).flat_map(|block| {
        let without_lowest = |bits: &Block| Some(bits & bits.wrapping_sub(1));
        let rests = std::iter::successors(Some(set.as_slice()[block]), without_lowest);
        rests.take_while(|&bits| bits != 0).map(move |bits| block * BLOCK + bits.trailing_zeros() as usize)
    });
    nearby.filter(move |member| range.contains(member))
}
