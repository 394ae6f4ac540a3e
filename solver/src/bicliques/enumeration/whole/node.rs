//! A maximal biclique of a table, with the users who may lead to larger ones.

use super::table::Table;
use crate::base::bits::{self, Block, Vectors};

#[derive(Clone, Default)]
pub(super) struct Node {
    /// In rising order. There are at least two.
    pub(super) permissions: Vec<u32>,
    /// The users who have all of them.
    pub(super) members: Vec<Block>,
    /// The users who have at least two.
    pub(super) sharers: Vec<Block>,
    /// The sharers who may yet lead to a child.
    pub(super) candidates: Vec<Block>,
}

impl Node {
    /// The node of all of a table's permissions, whose candidates are among some users.
    pub(super) fn of_all(table: &Table, among: impl Iterator<Item = Block>, vectors: impl Vectors) -> Self {
        let mut node = Self { permissions: (0..table.permissions.len() as u32).collect(), ..Self::default() };
        let among = Vec::from_iter(among);
        vectors.run(
            #[inline(always)]
            || node.find_users(table, &among, vectors),
        );
        node
    }

    /// Finds the members and the sharers of its permissions, and its candidates among some users.
    #[inline(always)]
    pub(super) fn find_users(&mut self, table: &Table, among: &[Block], vectors: impl Vectors) {
        for users in [&mut self.members, &mut self.sharers, &mut self.candidates] {
            if users.len() != among.len() {
                users.resize(among.len(), Block::EMPTY);
            }
        }
        for (block, among) in among.iter().enumerate() {
            let (holders, mut with_all) = (table.holders(block), vectors.load(&Block::FULL));
            let [mut with_one, mut with_two] = [vectors.load(&Block::EMPTY); 2];
            for &permission in &self.permissions {
                let holders = vectors.load(&holders[permission as usize]);
                with_all = vectors.and(with_all, holders);
                with_two = vectors.or(with_two, vectors.and(with_one, holders));
                with_one = vectors.or(with_one, holders);
            }
            let candidates = vectors.and(vectors.load(among), vectors.without(with_two, with_all));
            self.members[block] = vectors.store(with_all);
            self.sharers[block] = vectors.store(with_two);
            self.candidates[block] = vectors.store(candidates);
        }
    }

    /// Keeps the candidates who have some permission that an earlier user lacks. Any other would bring that user along, here
    /// and in every node below that is still to come.
    #[inline(always)]
    pub(super) fn keep_holders_of_any(&mut self, lacking: &[u32], table: &Table, vectors: impl Vectors) {
        for (block, candidates) in self.candidates.iter_mut().enumerate() {
            let (holders, mut with_any) = (table.holders(block), vectors.load(&Block::EMPTY));
            for &permission in lacking {
                with_any = vectors.or(with_any, vectors.load(&holders[permission as usize]));
            }
            *candidates = vectors.store(vectors.and(vectors.load(candidates), with_any));
        }
    }

    /// Divides its permissions into those that a user has and those that the user lacks. Both must have room for all.
    /// Returns how many the user has.
    #[inline(always)]
    pub(super) fn split_by(
        &self,
        user: usize,
        table: &Table,
        held: &mut [u32],
        lacking: &mut [u32],
    ) -> usize {
        // Each is written to both lists, and kept by counting it: a branch here could not be predicted.
        let (holders, mut count) = (table.holders(user / Block::BITS), 0);
        for (place, &permission) in self.permissions.iter().enumerate() {
            (held[count], lacking[place - count]) = (permission, permission);
            count += usize::from(holders[permission as usize].contains(user));
        }
        count
    }

    #[inline(always)]
    pub(super) fn first_candidate(&self, vectors: impl Vectors) -> Option<usize> {
        for (number, block) in self.candidates.iter().enumerate() {
            let word = vectors.occupied(vectors.load(block)).trailing_zeros() as usize;
            if let Some(bits) = block.0.get(word) {
                return Some(number * Block::BITS + 64 * word + bits.trailing_zeros() as usize);
            }
        }
        None
    }

    /// Calls `visit` with each member that its parent lacks, in order, until that returns something.
    #[inline(always)]
    pub(super) fn find_newcomer<T>(
        &self,
        parent: &Self,
        vectors: impl Vectors,
        mut visit: impl FnMut(usize) -> Option<T>,
    ) -> Option<T> {
        for (number, (new, old)) in self.members.iter().zip(&parent.members).enumerate() {
            let occupied = vectors.occupied(vectors.without(vectors.load(new), vectors.load(old)));
            for word in bits::ones(&[occupied.into()]) {
                for bit in bits::ones(&[new.0[word] & !old.0[word]]) {
                    if let Some(found) = visit(number * Block::BITS + 64 * word + bit) {
                        return Some(found);
                    }
                }
            }
        }
        None
    }
}
