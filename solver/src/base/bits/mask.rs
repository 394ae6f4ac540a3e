//! A row of bits as a value. Short ones live in registers.

use super::kernels::{Word, count, intersect, is_subset, subtract, unite, words_for};

pub(crate) trait Mask: Clone + PartialEq + AsRef<[Word]> + AsMut<[Word]> {
    /// Whether the type holds any number of bits, at the price of the heap.
    const IS_WIDE: bool;

    /// No bits, with room for at least so many.
    fn empty(room: usize) -> Self;

    #[inline(always)]
    fn and(&self, other: &Self) -> Self {
        let mut result = self.clone();
        intersect(result.as_mut(), other.as_ref());
        result
    }

    #[inline(always)]
    fn add(&mut self, other: &Self) {
        unite(self.as_mut(), other.as_ref());
    }

    #[inline(always)]
    fn remove(&mut self, other: &Self) {
        subtract(self.as_mut(), other.as_ref());
    }

    #[inline(always)]
    fn meets(&self, other: &Self) -> bool {
        self.as_ref().iter().zip(other.as_ref()).fold(0, |any, (left, right)| any | left & right) != 0
    }

    #[inline(always)]
    fn holds(&self, part: &Self) -> bool {
        is_subset(part.as_ref(), self.as_ref())
    }

    #[inline(always)]
    fn count(&self) -> usize {
        count(self.as_ref())
    }
}

impl<const WORDS: usize> Mask for [Word; WORDS] {
    const IS_WIDE: bool = false;

    #[inline(always)]
    fn empty(_room: usize) -> Self {
        [0; WORDS]
    }
}

impl Mask for Vec<Word> {
    const IS_WIDE: bool = true;

    fn empty(room: usize) -> Self {
        vec![0; words_for(room)]
    }
}
