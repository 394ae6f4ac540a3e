//! A small seeded generator (SplitMix64, by Steele, Lea and Flood), so that runs repeat on every platform.

#[derive(Clone, Debug)]
pub(crate) struct Random(u64);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A generator with a sequence of its own.
    pub(crate) fn fork(&mut self) -> Self {
        Self(self.next())
    }

    #[inline]
    pub(crate) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        scramble(self.0)
    }

    /// A number in `0..limit`.
    #[inline]
    pub(crate) fn below(&mut self, limit: usize) -> usize {
        ((u128::from(self.next()) * limit as u128) >> 64) as usize
    }

    /// A number in [0, 1).
    #[inline]
    pub(crate) fn unit(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Heads or tails.
    #[inline]
    pub(crate) fn flip(&mut self) -> bool {
        self.below(2) == 0
    }

    /// One of the items, of which there must be some.
    #[inline]
    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

/// Spreads every bit of a number over all bits of the result.
#[inline]
pub(crate) fn scramble(mut bits: u64) -> u64 {
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

/// A number in [0, 1) that is always the same for one index. It breaks ties.
#[inline]
pub(crate) fn luck_of(index: usize) -> f32 {
    (scramble(index as u64) % 1024) as f32 / 1024.0
}

/// A hash of some numbers that their order does not change.
pub(crate) fn fingerprint(numbers: impl Iterator<Item = u32>) -> u64 {
    numbers.fold(0, |sum, number| sum.wrapping_add(scramble(u64::from(number) + 1)))
}
