//! Disjoint sets of small numbers.

use super::lists::Lists;

pub(crate) struct UnionFind {
    parents: Vec<u32>,
    sizes: Vec<u32>,
}

impl UnionFind {
    /// Each number below `count` in a set of its own.
    pub(crate) fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).collect(), sizes: vec![1; count] }
    }

    /// The number that stands for a member's set.
    pub(crate) fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] as usize != member {
            self.parents[member] = self.parents[self.parents[member] as usize];
            member = self.parents[member] as usize;
        }
        member
    }

    pub(crate) fn size(&mut self, member: usize) -> usize {
        let root = self.find(member);
        self.sizes[root] as usize
    }

    pub(crate) fn unite(&mut self, left: usize, right: usize) {
        let (left, right) = (self.find(left), self.find(right));
        if left != right {
            let (small, large) =
                if self.sizes[left] < self.sizes[right] { (left, right) } else { (right, left) };
            self.parents[small] = large as u32;
            self.sizes[large] += self.sizes[small];
        }
    }

    /// Groups `(member, item)` entries by their member's set. Groups and items keep the order given.
    pub(crate) fn collect<T: Copy + Default + Send>(
        &mut self,
        entries: impl Iterator<Item = (usize, T)>,
    ) -> Lists<T> {
        let (mut numbers, mut count) = (vec![None; self.parents.len()], 0);
        let mut number = |member| {
            *numbers[self.find(member)].get_or_insert_with(|| {
                count += 1;
                count - 1
            })
        };
        let entries: Vec<_> = entries.map(|(member, item)| (number(member), item)).collect();
        Lists::grouped(count, entries.iter().copied())
    }
}
