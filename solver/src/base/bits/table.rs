//! A dense matrix of bits in one allocation, whose first row starts on a cache line.

use std::ops::{Index, IndexMut};

use super::kernels::{Word, words_for};
use crate::base::stretches::{side_by_side, stretches_for};

const WORDS_PER_LINE: usize = 8;

#[derive(Clone, Debug, Default)]
pub(crate) struct BitTable {
    words: Vec<Word>,
    /// Where the first row starts.
    offset: usize,
    width: usize,
}

impl BitTable {
    /// A table of zeros.
    pub(crate) fn new(rows: usize, columns: usize) -> Self {
        let mut table = Self::default();
        table.reset(rows, columns);
        table
    }

    /// The memory of a table of this size.
    pub(crate) fn bytes_for(rows: usize, columns: usize) -> usize {
        rows.saturating_mul(words_for(columns) * size_of::<Word>())
    }

    /// Makes this a table of zeros of another size, in the same memory if that is large enough.
    pub(crate) fn reset(&mut self, rows: usize, columns: usize) {
        self.width = words_for(columns);
        let length = rows * self.width + WORDS_PER_LINE;
        if length > self.words.len() {
            self.words = vec![0; length];
        } else {
            self.words[..length].fill(0);
        }
        self.offset = self.words.as_ptr().align_offset(WORDS_PER_LINE * size_of::<Word>()) % WORDS_PER_LINE;
    }

    /// Has `fill` change each of so many rows, on several threads if that takes many steps.
    pub(crate) fn fill_rows(&mut self, rows: usize, steps: usize, fill: impl Fn(usize, &mut [Word]) + Sync) {
        let (width, share) = (self.width.max(1), rows.div_ceil(stretches_for(steps)).max(1));
        let stretches = self.words[self.offset..][..rows * self.width].chunks_mut(share * width);
        side_by_side(stretches.enumerate().collect(), |(stretch, words)| {
            words.chunks_mut(width).zip(stretch * share..).for_each(|(words, row)| fill(row, words));
        });
    }

    /// The number of words in a row.
    #[inline(always)]
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// A row, for a caller that knows the width as a constant.
    #[inline(always)]
    pub(crate) fn row(&self, row: usize, width: usize) -> &[Word] {
        &self.words[self.offset + row * width..][..width]
    }

    #[inline(always)]
    pub(crate) fn row_mut(&mut self, row: usize, width: usize) -> &mut [Word] {
        &mut self.words[self.offset + row * width..][..width]
    }

    #[inline(always)]
    pub(crate) fn contains(&self, row: usize, column: usize) -> bool {
        self.words[self.offset + row * self.width + column / 64] >> (column % 64) & 1 != 0
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, row: usize, column: usize) {
        self.words[self.offset + row * self.width + column / 64] |= 1 << (column % 64);
    }
}

impl Index<usize> for BitTable {
    type Output = [Word];

    #[inline(always)]
    fn index(&self, row: usize) -> &[Word] {
        self.row(row, self.width)
    }
}

impl IndexMut<usize> for BitTable {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [Word] {
        self.row_mut(row, self.width)
    }
}
