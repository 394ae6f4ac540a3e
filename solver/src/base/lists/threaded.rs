//! The passes over long lists that several threads share.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::plain::Lists;
use crate::base::stretches::{side_by_side, stretches_for};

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
