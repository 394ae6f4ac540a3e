//! Many short lists in one allocation.

use std::ops::{Index, IndexMut, Range};

/// A sequence of lists, stored end to end. It holds fewer than 2³² items in all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `(list, item)` entries into `count` lists, keeping the order within each.
    pub(crate) fn grouped(count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        entries.clone().for_each(|(list, _)| starts[list + 2] += 1);
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }
        let mut items = vec![T::default(); starts[count + 1] as usize];
        entries.for_each(|(list, item)| {
            items[starts[list + 1] as usize] = item;
            starts[list + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// Lists of these lengths, filled with the default.
    pub(crate) fn of_lengths(lengths: impl Iterator<Item = usize>) -> Self {
        let mut starts = vec![0];
        lengths.for_each(|length| starts.push(starts[starts.len() - 1] + length as u32));
        Self { items: vec![T::default(); starts[starts.len() - 1] as usize], starts }
    }

    /// Appends a list.
    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    /// Appends all lists of another.
    pub(crate) fn append(&mut self, other: Self) {
        let offset = self.items.len() as u32;
        self.starts.extend(other.starts[1..].iter().map(|start| offset + start));
        self.items.extend(other.items);
    }

    /// Keeps so many first lists, of which there must be as many.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.starts.truncate(count + 1);
        self.items.truncate(self.starts[count] as usize);
    }

    /// The number of lists.
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The items of all lists, in order.
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }

    /// Every item, with the number of its list.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, T)> + Clone {
        self.iter().enumerate().flat_map(|(list, items)| items.iter().map(move |&item| (list, item)))
    }

    pub(crate) fn map<U>(&self, change: impl FnMut(T) -> U) -> Lists<U> {
        Lists { starts: self.starts.clone(), items: self.items.iter().copied().map(change).collect() }
    }

    /// Sorts each list and drops its repeats.
    pub(crate) fn into_sets(mut self) -> Self
    where
        T: Ord,
    {
        let (mut from, mut kept) = (0, 0);
        for list in 0..self.len() {
            let to = self.starts[list + 1] as usize;
            self.items[from..to].sort_unstable();
            for position in from..to {
                if position == from || self.items[position] != self.items[kept - 1] {
                    self.items[kept] = self.items[position];
                    kept += 1;
                }
            }
            self.starts[list + 1] = kept as u32;
            from = to;
        }
        self.items.truncate(kept);
        self
    }
}

impl Lists<u32> {
    /// For each item below `count`, the lists that have it, as often as they do.
    pub(crate) fn transposed(&self, count: usize) -> Self {
        Self::grouped(count, self.entries().map(|(list, item)| (item as usize, list as u32)))
    }
}

impl<T> Lists<T> {
    /// About the memory that the lists take.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.items[..])
    }

    /// Where a list lies among the items of all.
    #[inline(always)]
    pub(crate) fn range(&self, list: usize) -> Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}

impl<T> IndexMut<usize> for Lists<T> {
    #[inline(always)]
    fn index_mut(&mut self, list: usize) -> &mut [T] {
        let range = self.range(list);
        &mut self.items[range]
    }
}

impl<T: Copy + Default, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Self::default();
        lists.into_iter().for_each(|list| all.push(list));
        all
    }
}
