//! A maximal biclique of a table, with the users who may lead to larger ones.

use super::table::Table;
use crate::base::bits::{self, Block, Vectors, Word};

#[derive(Clone, Default)]
pub(super) struct Node {
    /// There are at least two.
    pub(super) permissions: Vec<Word>,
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
        let mut node = Self { permissions: vec![0; table.held.width()], ..Self::default() };
        bits::fill_first(&mut node.permissions, table.permissions.len());
        let among = Vec::from_iter(among);
        vectors.run(
            #[inline(always)]
            || node.find_users(table, &among, vectors),
        );
        node
    }

    /// Becomes the child of a node that has one more user.
    #[inline(always)]
    pub(super) fn follow(&mut self, parent: &Self, user: usize, table: &Table, vectors: impl Vectors) {
        self.permissions.clear();
        self.permissions
            .extend(parent.permissions.iter().zip(&table.held[user]).map(|(word, held)| word & held));
        self.find_users(table, &parent.candidates, vectors);
    }

    /// Finds the members and the sharers of its permissions, and its candidates among some users.
    #[inline(always)]
    fn find_users(&mut self, table: &Table, among: &[Block], vectors: impl Vectors) {
        for users in [&mut self.members, &mut self.sharers, &mut self.candidates] {
            if users.len() != among.len() {
                users.resize(among.len(), Block::EMPTY);
            }
        }
        for (block, among) in among.iter().enumerate() {
            let (holders, mut with_all) = (table.holders(block), vectors.load(&Block::FULL));
            let [mut with_one, mut with_two] = [vectors.load(&Block::EMPTY); 2];
            bits::for_each_one(
                self.permissions.iter().copied(),
                #[inline(always)]
                |permission| {
                    let holders = vectors.load(&holders[permission]);
                    with_all = vectors.and(with_all, holders);
                    with_two = vectors.or(with_two, vectors.and(with_one, holders));
                    with_one = vectors.or(with_one, holders);
                },
            );
            let candidates = vectors.and(vectors.load(among), vectors.without(with_two, with_all));
            self.members[block] = vectors.store(with_all);
            self.sharers[block] = vectors.store(with_two);
            self.candidates[block] = vectors.store(candidates);
        }
    }

    /// Keeps the candidates who have some permission that an earlier user lacks. Any other would bring that user along, here
    /// and in every node below that is still to come.
    #[inline(always)]
    pub(super) fn keep_beyond(&mut self, user: usize, table: &Table, vectors: impl Vectors) {
        for (block, candidates) in self.candidates.iter_mut().enumerate() {
            let (holders, mut with_any) = (table.holders(block), vectors.load(&Block::EMPTY));
            let lacking = self.permissions.iter().zip(&table.held[user]).map(|(word, held)| word & !held);
            bits::for_each_one(
                lacking,
                #[inline(always)]
                |permission| with_any = vectors.or(with_any, vectors.load(&holders[permission])),
            );
            *candidates = vectors.store(vectors.and(vectors.load(candidates), with_any));
        }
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
