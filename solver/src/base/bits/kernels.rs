//! The kernels: safe loops over rows of bits, which are always inlined.

use smallvec::SmallVec;

pub(crate) type Word = u64;

/// A row of its own. Nearly all that a search copies are short enough to stay off the heap.
pub(crate) type ShortRow = SmallVec<[Word; 4]>;

/// The number of words that hold so many bits.
#[inline(always)]
pub(crate) fn words_for(bits: usize) -> usize {
    bits.div_ceil(64)
}

#[inline(always)]
pub(crate) fn contains(row: &[Word], bit: usize) -> bool {
    row[bit / 64] >> (bit % 64) & 1 != 0
}

#[inline(always)]
pub(crate) fn insert(row: &mut [Word], bit: usize) {
    row[bit / 64] |= 1 << (bit % 64);
}

#[inline(always)]
pub(crate) fn remove(row: &mut [Word], bit: usize) {
    row[bit / 64] &= !(1 << (bit % 64));
}

/// Sets the first `count` bits, and clears the rest.
#[inline(always)]
pub(crate) fn fill_first(row: &mut [Word], count: usize) {
    for (index, word) in row.iter_mut().enumerate() {
        let bits = count.saturating_sub(index * 64);
        *word = if bits >= 64 { !0 } else { (1 << bits) - 1 };
    }
}

/// Sets one bit for each item, by a test.
#[inline(always)]
pub(crate) fn fill_with<T>(row: &mut [Word], items: &[T], test: impl Fn(&T) -> bool) {
    for (word, items) in row.iter_mut().zip(items.chunks(64)) {
        *word = items.iter().enumerate().fold(0, |word, (bit, item)| word | Word::from(test(item)) << bit);
    }
}

#[inline(always)]
pub(crate) fn is_empty(row: &[Word]) -> bool {
    row.iter().fold(0, |any, word| any | word) == 0
}

/// Whether the rows have a bit in common.
#[inline(always)]
pub(crate) fn meets(left: &[Word], right: &[Word]) -> bool {
    left.iter().zip(right).fold(0, |common, (left, right)| common | left & right) != 0
}

#[inline(always)]
pub(crate) fn is_subset(part: &[Word], whole: &[Word]) -> bool {
    part.iter().zip(whole).fold(0, |outside, (part, whole)| outside | part & !whole) == 0
}

#[inline(always)]
pub(crate) fn count(row: &[Word]) -> usize {
    row.iter().map(|word| word.count_ones() as usize).sum()
}

/// The number of bits that both rows have.
#[inline(always)]
pub(crate) fn count_common(left: &[Word], right: &[Word]) -> usize {
    left.iter().zip(right).map(|(left, right)| (left & right).count_ones() as usize).sum()
}

#[inline(always)]
pub(crate) fn intersect(row: &mut [Word], other: &[Word]) {
    row.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

#[inline(always)]
pub(crate) fn unite(row: &mut [Word], other: &[Word]) {
    row.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

#[inline(always)]
pub(crate) fn subtract(row: &mut [Word], other: &[Word]) {
    row.iter_mut().zip(other).for_each(|(word, other)| *word &= !other);
}

/// Picks the lowest set bit, again and again. Each pick gives a row, by whose words `narrow` thins out the later bits. What
/// is left in `row` means nothing.
#[inline(always)]
pub(crate) fn pick_greedily<'a>(
    row: &mut [Word],
    narrow: impl Fn(Word, Word) -> Word,
    mut pick: impl FnMut(usize) -> &'a [Word],
) {
    for index in 0..row.len() {
        // The next pick waits only for this word, which stays in a register.
        let mut word = row[index];
        while word != 0 {
            let other = pick(64 * index + word.trailing_zeros() as usize);
            word = narrow(word & (word - 1), other[index]);
            let later = row[index + 1..].iter_mut().zip(&other[index + 1..]);
            later.for_each(|(word, &other)| *word = narrow(*word, other));
        }
    }
}

/// Visits the set bits of some words, in rising order.
#[inline(always)]
pub(crate) fn for_each_one(words: impl Iterator<Item = Word>, mut visit: impl FnMut(usize)) {
    for (index, mut word) in words.enumerate() {
        while word != 0 {
            visit(64 * index + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}

/// The set bits, in rising order.
#[inline(always)]
pub(crate) fn ones(row: &[Word]) -> Ones<'_> {
    Ones { row, index: 0, word: row.first().copied().unwrap_or(0) }
}

#[derive(Clone)]
pub(crate) struct Ones<'a> {
    row: &'a [Word],
    index: usize,
    word: Word,
}

impl Iterator for Ones<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.index += 1;
            self.word = *self.row.get(self.index)?;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.index * 64 + bit)
    }
}

/// The same items, for a loop that must not be vectorised from one to the next. Where their parts lie apart in memory,
/// AVX-512 would fetch those with gather instructions, which are slower than plain loads.
#[inline(always)]
pub(crate) fn one_by_one<T>(items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    items.into_iter().inspect(|_| std::hint::black_box(()))
}

/// Evaluates `$body` with `$width` as a constant where it is small, so that the kernels' loops unroll.
macro_rules! with_fixed_width {
    ($width:ident => $body:expr) => {
        with_fixed_width!($width => $body; 1 2 3 4 8)
    };
    ($width:ident => $body:expr; $($fixed:literal)*) => {
        match $width {
            $($fixed => {
                let $width: usize = $fixed;
                $body
            })*
            _ => $body,
        }
    };
}
pub(crate) use with_fixed_width;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::bits::Tier;
    use crate::base::random::Random;

    fn pack(bits: &[bool]) -> Vec<Word> {
        let mut row = vec![0; words_for(bits.len())];
        (0..bits.len()).filter(|&bit| bits[bit]).for_each(|bit| insert(&mut row, bit));
        row
    }

    #[test]
    fn every_tier_agrees_with_the_naive_loop() {
        let mut random = Random::new(1);
        for (tier, length) in Tier::supported().flat_map(|tier| (0..1500).map(move |length| (tier, length))) {
            let mut draw = || {
                let density = [0.0, 0.002, 0.5, 0.998, 1.0][random.below(5)];
                (0..length).map(|_| random.unit() < density).collect::<Vec<_>>()
            };
            let (a, b) = (draw(), draw());
            let naive = |rule: fn(bool, bool) -> bool| -> Vec<usize> {
                (0..length).filter(|&bit| rule(a[bit], b[bit])).collect()
            };
            let (left, right) = (pack(&a), pack(&b));
            let mut rows = [left.clone(), left.clone(), left.clone(), left.clone()];
            let answers = tier.run(
                #[inline(always)]
                || {
                    intersect(&mut rows[0], &right);
                    unite(&mut rows[1], &right);
                    subtract(&mut rows[2], &right);
                    fill_first(&mut rows[3], length / 2);
                    (
                        count(&left),
                        count_common(&left, &right),
                        is_empty(&left),
                        is_subset(&left, &right),
                        meets(&left, &right),
                    )
                },
            );
            let (own, both, only) = (naive(|a, _| a), naive(|a, b| a && b), naive(|a, b| a && !b));
            assert_eq!(
                answers,
                (own.len(), both.len(), own.is_empty(), only.is_empty(), !both.is_empty()),
                "{tier:?}"
            );
            let expected = [both, naive(|a, b| a || b), only, (0..length / 2).collect()];
            assert_eq!(rows.map(|row| ones(&row).collect::<Vec<_>>()), expected, "{tier:?}");
        }
    }
}
