//! New numbers for some of many items, in the old order.

use super::lists::Lists;
use super::sifting::{sift_into, sifted};

/// The table pays once there is an item for every so many of its entries.
const SPARSE: usize = 256;
/// The entry of an item that is not kept.
const DROPPED: u32 = 0;

pub(crate) struct Numbering {
    kept: Vec<u32>,
    /// For each item its new number plus one. It is left empty for a few among many, which are found by search.
    table: Vec<u32>,
}

impl Numbering {
    /// Keeps these items, which are below `count`, and may repeat.
    pub(crate) fn new(items: impl ExactSizeIterator<Item = u32>, count: usize) -> Self {
        if items.len() < count / SPARSE {
            let mut kept = Vec::from_iter(items);
            kept.sort_unstable();
            kept.dedup();
            return Self { kept, table: Vec::new() };
        }
        let mut table = vec![DROPPED; count];
        let is_new = |item: u32| std::mem::replace(&mut table[item as usize], !DROPPED) == DROPPED;
        let mut kept = sifted(items, is_new);
        kept.sort_unstable();
        Self::in_table(kept, table)
    }

    /// Keeps the items below `count` that pass a test.
    pub(crate) fn filtered(count: usize, keep: impl Fn(usize) -> bool) -> Self {
        Self::in_table(sifted(0..count as u32, |item| keep(item as usize)), vec![DROPPED; count])
    }

    /// For a table in which all other items are dropped.
    fn in_table(kept: Vec<u32>, mut table: Vec<u32>) -> Self {
        kept.iter().zip(1..).for_each(|(&item, entry)| table[item as usize] = entry);
        Self { kept, table }
    }

    /// In rising order.
    pub(crate) fn kept(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.kept.iter().map(|&item| item as usize)
    }

    /// The new number of an item that is kept.
    #[inline]
    pub(crate) fn number(&self, item: u32) -> u32 {
        self.entry(item) - 1
    }

    #[inline(always)]
    fn entry(&self, item: u32) -> u32 {
        match self.table.get(item as usize) {
            Some(&entry) => entry,
            None => self.kept.binary_search(&item).map_or(DROPPED, |number| number as u32 + 1),
        }
    }

    /// The kept items of each line, by their new numbers.
    pub(crate) fn cut<'a, T: Copy + Default + Send + 'a>(
        &self,
        lines: impl Iterator<Item = &'a [T]>,
        number_of: impl Fn(T) -> u32,
        with_number: impl Fn(u32) -> T,
    ) -> Lists<T> {
        let (mut lists, mut entries) = (Lists::default(), Vec::new());
        for line in lines {
            sift_into(&mut entries, line.iter().map(|&item| self.entry(number_of(item))), |entry| {
                entry != DROPPED
            });
            lists.push(entries.drain(..).map(|entry| with_number(entry - 1)));
        }
        lists
    }
}
