//! The least of many keys that change a few at a time.

use super::bits::vectorised;

/// The keys of a block. A change may have its block looked through again, and a question looks through all blocks.
const BLOCK: usize = 32;

pub(crate) struct LeastKey {
    blocks: Vec<[i64; BLOCK]>,
    /// The least key of each block that is not stale.
    least: Vec<i64>,
    /// The blocks whose least key has risen.
    stale: Vec<usize>,
}

impl LeastKey {
    /// The key that every place starts with.
    pub(crate) const LAST: i64 = i64::MAX;

    pub(crate) fn new(places: usize) -> Self {
        let blocks = places.div_ceil(BLOCK);
        Self { blocks: vec![[Self::LAST; BLOCK]; blocks], least: vec![Self::LAST; blocks], stale: Vec::new() }
    }

    #[inline]
    pub(crate) fn set(&mut self, place: usize, key: i64) {
        let block = place / BLOCK;
        let old = std::mem::replace(&mut self.blocks[block][place % BLOCK], key);
        if key <= self.least[block] {
            self.least[block] = key;
        } else if old == self.least[block] {
            self.stale.push(block);
        }
    }

    /// The first place of the least key. There must be a place.
    pub(crate) fn least(&mut self) -> usize {
        vectorised(
            #[inline(always)]
            || {
                let least_of = |keys: &[i64]| keys.iter().fold(Self::LAST, |least, &key| least.min(key));
                while let Some(block) = self.stale.pop() {
                    self.least[block] = least_of(&self.blocks[block]);
                }
                let least = least_of(&self.least);
                let place_in = |keys: &[i64]| keys.iter().position(|&key| key == least).unwrap_or(0);
                let block = place_in(&self.least);
                block * BLOCK + place_in(&self.blocks[block])
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Random;

    #[test]
    fn the_least_key_is_that_of_a_plain_search_after_any_changes() {
        let (mut keys, mut plain, mut random) = (LeastKey::new(100), [LeastKey::LAST; 100], Random::new(0));
        for _ in 0..5000 {
            for _ in 0..=random.below(4) {
                let (place, key) = (random.below(100), random.below(200) as i64);
                keys.set(place, key);
                plain[place] = key;
            }
            assert_eq!(Some(keys.least()), (0..100).min_by_key(|&place| plain[place]));
        }
    }
}
