//! Turns rows of words into rows of blocks, and back.

use std::array::from_fn;

use super::block::Block;
use super::kernels::{Word, one_by_one};
use super::tier::vectorised;

impl Block {
    /// Turns up to 64 rows of a block each into 512 rows of a word each.
    pub(crate) fn to_words<'a>(rows: impl Iterator<Item = &'a Self>) -> impl Fn(usize) -> Word {
        let mut blocks = [Self::EMPTY; 64];
        blocks.iter_mut().zip(rows).for_each(|(block, row)| *block = *row);
        transpose_squares(&mut blocks);
        move |bit| blocks[bit % 64].0[bit % Self::BITS / 64]
    }

    /// Turns up to 512 rows of a word each into 64 rows of a block each.
    pub(crate) fn from_words(rows: impl Iterator<Item = Word>) -> [Self; 64] {
        let mut blocks = [Self::EMPTY; 64];
        rows.enumerate().for_each(|(row, word)| blocks[row % 64].0[row / 64] = word);
        transpose_squares(&mut blocks);
        blocks
    }
}

/// The words at one place in the blocks are a square of 64 × 64 bits. All eight squares are transposed at once.
fn transpose_squares(blocks: &mut [Block; 64]) {
    vectorised(
        #[inline(always)]
        || {
            swap_corners::<32>(blocks);
            swap_corners::<16>(blocks);
            swap_corners::<8>(blocks);
            swap_corners::<4>(blocks);
            swap_corners::<2>(blocks);
            swap_corners::<1>(blocks);
        },
    );
}

/// In each square of twice this side, swaps the two quarters that are off the diagonal.
#[inline(always)]
fn swap_corners<const SIDE: usize>(blocks: &mut [Block; 64]) {
    let low_halves = Word::MAX / ((1 << SIDE) + 1);
    for square in blocks.chunks_exact_mut(2 * SIDE) {
        let (upper, lower) = square.split_at_mut(SIDE);
        for (upper, lower) in one_by_one(upper.iter_mut().zip(lower)) {
            let differences: [Word; 8] = from_fn(|word| (upper.0[word] >> SIDE ^ lower.0[word]) & low_halves);
            upper.0 = from_fn(|word| upper.0[word] ^ differences[word] << SIDE);
            lower.0 = from_fn(|word| lower.0[word] ^ differences[word]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    #[test]
    fn words_become_blocks_of_the_rows_that_have_each_bit_and_words_again() {
        let mut random = Random::new(0);
        for count in [0, 1, 63, 64, 65, 300, 512] {
            let rows = Vec::from_iter((0..count).map(|_| random.next()));
            let blocks = Block::from_words(rows.iter().copied());
            for (bit, &block) in blocks.iter().enumerate() {
                assert!(Block::ones(&[block]).eq((0..count).filter(|&row| rows[row] >> bit & 1 == 1)));
            }
            assert!((0..count).map(Block::to_words(blocks.iter())).eq(rows));
        }
    }
}
