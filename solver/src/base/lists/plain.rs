//! The lists, and what one thread does with them.

use std::hint::black_box;
use std::ops::{Index, IndexMut, Range};

use crate::base::sifting::sift_into;
use crate::base::stretches::blank;

/// A sequence of lists, stored end to end. It holds fewer than 2³² items in all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lists<T> {
    pub(super) starts: Vec<u32>,
    pub(super) items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T: Copy + Default + Send> Lists<T> {
    /// Sorts `(list, item)` entries into `count` lists, keeping the order within each.
    pub(crate) fn grouped(count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        Self::grouped_runs(count, entries.map(|(list, item)| (list, std::iter::once(item))))
    }

    /// As [`Self::grouped`], for entries that come in runs of one list each.
    pub(crate) fn grouped_runs(
        count: usize,
        runs: impl Iterator<Item = (usize, impl ExactSizeIterator<Item = T>)> + Clone,
    ) -> Self {
        let mut lengths = vec![0u32; count];
        runs.clone().for_each(|(list, run)| lengths[list] += run.len() as u32);
        let mut lists = Self::of_lengths(lengths.into_iter().map(|length| length as usize));
        let mut next = lists.starts.clone();
        runs.for_each(|(list, run)| {
            let start = next[list] as usize;
            next[list] += run.len() as u32;
            lists.items[start..].iter_mut().zip(run).for_each(|(place, item)| *place = item);
        });
        lists
    }

    /// Lists of these lengths, filled with the default.
    pub(crate) fn of_lengths(lengths: impl Iterator<Item = usize>) -> Self {
        let mut starts = vec![0];
        lengths.for_each(|length| starts.push(starts[starts.len() - 1] + length as u32));
        Self { items: blank(starts[starts.len() - 1] as usize), starts }
    }

    /// No lists, with room for so many items. Growing would hold them twice for a moment.
    pub(crate) fn with_room_for(items: usize) -> Self {
        Self { starts: vec![0], items: Vec::with_capacity(items) }
    }

    /// Appends a list.
    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    /// The same lists, with only the items that pass a test.
    pub(crate) fn filtered(&self, keep: impl Fn(T) -> bool) -> Self {
        let mut lists = Self::with_room_for(self.items.len());
        for list in self.iter() {
            sift_into(&mut lists.items, list.iter().copied(), &keep);
            lists.starts.push(lists.items.len() as u32);
        }
        lists
    }

    /// Keeps the items that pass a test, which also sees what their list has kept so far.
    pub(crate) fn retain(&mut self, keep: impl Fn(&[T], T) -> bool) {
        let (mut next, mut count) = (0, 0);
        for end in &mut self.starts[1..] {
            let start = count;
            for place in next..*end as usize {
                self.items[count] = self.items[place];
                count += usize::from(keep(&self.items[start..count], self.items[count]));
            }
            (next, *end) = (*end as usize, count as u32);
        }
        self.items.truncate(count);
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

    pub(crate) fn into_items(self) -> Vec<T> {
        self.items
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }

    /// Asks memory for some lists side by side, which is far quicker than waiting for each in turn.
    #[inline]
    pub(crate) fn fetch(&self, lists: impl Iterator<Item = usize>) {
        for list in lists.map(|list| &self[list]).filter(|list| !list.is_empty()) {
            black_box((list[0], list[list.len() / 2], list[list.len() - 1]));
        }
    }

    /// Every item, with the number of its list.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, T)> + Clone {
        self.iter().enumerate().flat_map(|(list, items)| items.iter().map(move |&item| (list, item)))
    }

    pub(crate) fn map<U>(&self, change: impl FnMut(T) -> U) -> Lists<U> {
        Lists { starts: self.starts.clone(), items: self.items.iter().copied().map(change).collect() }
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

    /// The list that has a place among the items of all; past those, the number of lists.
    pub(crate) fn list_at(&self, place: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= place) - 1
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

impl<T: Copy + Default + Send, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Self::default();
        lists.into_iter().for_each(|list| all.push(list));
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retaining_shows_each_item_what_its_own_list_has_kept() {
        let mut lists = Lists::from_iter([vec![1, 1, 2, 1], vec![], vec![2, 3, 3], vec![0]]);
        lists.retain(|kept, item| item > 0 && !kept.contains(&item));
        assert_eq!(lists, Lists::from_iter([vec![1, 2], vec![], vec![2, 3], vec![]]));
    }
}
