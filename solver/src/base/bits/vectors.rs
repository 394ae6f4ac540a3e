//! What a CPU tier can do with a block of bits in its registers.
//!
//! The compiler vectorises a loop along a row by itself, but not one that keeps a few blocks in registers while it goes from
//! row to row.

use std::array::from_fn;

use super::block::Block;

pub(crate) trait Vectors: Copy {
    /// A block in registers.
    type Held: Copy;

    /// Runs a sweep, and all that is inlined into it, with the tier's instructions.
    fn run<R>(self, sweep: impl FnOnce() -> R) -> R;

    fn load(self, block: &Block) -> Self::Held;

    fn store(self, held: Self::Held) -> Block;

    fn and(self, left: Self::Held, right: Self::Held) -> Self::Held;

    fn or(self, left: Self::Held, right: Self::Held) -> Self::Held;

    fn without(self, left: Self::Held, right: Self::Held) -> Self::Held;

    /// A bit for each word that is not 0.
    fn occupied(self, held: Self::Held) -> u8;
}

/// Whatever the compiler makes of plain words, for any CPU.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Portable;

impl Vectors for Portable {
    type Held = Block;

    /// Kept out of line, like the other tiers, so that a caller does not pay for its stack frame.
    #[inline(never)]
    fn run<R>(self, sweep: impl FnOnce() -> R) -> R {
        sweep()
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Block {
        *block
    }

    #[inline(always)]
    fn store(self, held: Block) -> Block {
        held
    }

    #[inline(always)]
    fn and(self, left: Block, right: Block) -> Block {
        Block(from_fn(|word| left.0[word] & right.0[word]))
    }

    #[inline(always)]
    fn or(self, left: Block, right: Block) -> Block {
        Block(from_fn(|word| left.0[word] | right.0[word]))
    }

    #[inline(always)]
    fn without(self, left: Block, right: Block) -> Block {
        Block(from_fn(|word| left.0[word] & !right.0[word]))
    }

    #[inline(always)]
    fn occupied(self, held: Block) -> u8 {
        held.0.iter().rfold(0, |words, &word| 2 * words + u8::from(word != 0))
    }
}
