//! Many short lists in one allocation.

use std::hint::black_box;
use std::ops::{Index, IndexMut, Range};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::stretches::{blank, side_by_side, stretches_for};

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

impl<T: Copy + Default + Send + Sync> Lists<T> {
    /// The numbers of the lists, cut into one stretch for each thread that is worth it, with about as many items each.
    pub(crate) fn stretches(&self) -> Vec<Range<usize>> {
        let (total, count) = (self.items.len(), stretches_for(self.items.len()));
        let start = |stretch: usize| if stretch == 0 { 0 } else { self.list_at(total * stretch / count) };
        (0..count).map(|stretch| start(stretch)..start(stretch + 1)).collect()
    }

    /// Has `fill` change all items, a stretch of whole lists at a time, on several threads if they are many. It gets the
    /// numbers of the lists, where each starts among the items of all, and the items of the stretch.
    pub(crate) fn change_stretches(&mut self, fill: impl Fn(Range<usize>, &[u32], &mut [T]) + Sync) {
        let stretches = self.stretches();
        let (mut jobs, mut rest) = (Vec::new(), &mut self.items[..]);
        for lists in stretches {
            let length = self.starts[lists.end] - self.starts[lists.start];
            let (items, after) = rest.split_at_mut(length as usize);
            jobs.push((lists, items));
            rest = after;
        }
        side_by_side(jobs, |(lists, items)| fill(lists, &self.starts, items));
    }

    /// Has `change` change each list, given with its number, on several threads if they are many. Each thread gets its own
    /// `scratch`.
    pub(crate) fn change_each<Scratch>(
        &mut self,
        scratch: impl Fn() -> Scratch + Sync,
        change: impl Fn(&mut Scratch, usize, &mut [T]) + Sync,
    ) {
        self.change_stretches(|lists, starts, items| {
            let (place, mut scratch) =
                (|list: usize| (starts[list] - starts[lists.start]) as usize, scratch());
            lists
                .clone()
                .for_each(|list| change(&mut scratch, list, &mut items[place(list)..place(list + 1)]));
        });
    }

    /// For each number below `count`, an item for each time that one of these lists has it, in order. The lists must be in
    /// rising order of `number`. `item` gets the list, and the place among the items of all.
    pub(crate) fn inverted<U: Copy + Default + Send + Sync>(
        &self,
        count: usize,
        number: impl Fn(T) -> usize + Sync,
        item: impl Fn(usize, usize) -> U + Sync,
    ) -> Lists<U> {
        let stretches = self.items.chunks(self.items.len().div_ceil(stretches_for(self.items.len())).max(1));
        let mut counts = vec![vec![0u32; count]; stretches.len()];
        side_by_side(stretches.zip(&mut counts).collect(), |(items, counts)| {
            items.iter().for_each(|&own| counts[number(own)] += 1);
        });
        let length = |list: usize| counts.iter().map(|counts| counts[list] as usize).sum();
        let mut inverted = Lists::of_lengths((0..count).map(length));
        inverted.change_stretches(|wanted, starts, items| {
            let mut next: Vec<_> =
                starts[wanted.clone()].iter().map(|start| start - starts[wanted.start]).collect();
            for (list, own) in self.iter().enumerate() {
                let skipped = if wanted.start == 0 {
                    0
                } else {
                    own.partition_point(|&own| number(own) < wanted.start)
                };
                for (place, &own) in (self.starts[list] as usize + skipped..).zip(&own[skipped..]) {
                    let Some(next) = next.get_mut(number(own) - wanted.start) else { break };
                    items[*next as usize] = item(list, place);
                    *next += 1;
                }
            }
        });
        inverted
    }

    /// Sorts each list and drops its repeats.
    pub(crate) fn into_sets(mut self) -> Self
    where
        T: Ord,
    {
        let has_repeats = AtomicBool::new(false);
        self.change_each(
            || (),
            |_, _, list| {
                list.sort_unstable();
                if !list.is_sorted_by(|left, right| left < right) {
                    has_repeats.store(true, Relaxed);
                }
            },
        );
        if !has_repeats.into_inner() {
            return self;
        }
        self.iter().map(|list| list.chunk_by(T::eq).map(|repeats| repeats[0])).collect()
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
    use crate::base::Random;

    #[test]
    fn long_lists_are_sorted_and_inverted_alike_on_any_number_of_threads() {
        let mut random = Random::new(0);
        let mut list = |length| Vec::from_iter((0..length % 90).map(|_| random.below(3000) as u32));
        let lists: Vec<_> = (0..8000).map(&mut list).collect();
        let sets: Lists<_> =
            lists.iter().map(|list| std::collections::BTreeSet::from_iter(list.iter().copied())).collect();
        for threads in [1, 2, 5] {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                assert_eq!(Lists::from_iter(lists.clone()).into_sets(), sets);
                assert_eq!(
                    sets.inverted(3001, |item| item as usize, |list, _| list as u32),
                    sets.transposed(3001)
                );
            });
        }
    }
}
