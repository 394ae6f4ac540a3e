//! A maximal biclique of a table, with the users who may lead to larger ones.

use std::iter::repeat;

use super::table::Table;
use crate::base::bits::{self, Block, Vectors, Word};

/// Where a node keeps a row. An array needs no allocation and no loop, and a vector has room for any table.
pub(super) trait Row<T>: Clone + AsRef<[T]> + AsMut<[T]> + for<'a> TryFrom<&'a [T]> {}

impl<T: Copy, const LENGTH: usize> Row<T> for [T; LENGTH] {}
impl<T: Copy> Row<T> for Vec<T> {}

#[derive(Clone)]
pub(super) struct Node<Words = Vec<Word>, Blocks = Vec<Block>> {
    /// There are at least two.
    pub(super) permissions: Words,
    /// The users who have all of them.
    pub(super) members: Blocks,
    /// The users who have at least two.
    pub(super) sharers: Blocks,
    /// The sharers who may yet lead to a child.
    pub(super) candidates: Blocks,
}

impl Node {
    /// The node of all of a table's permissions, whose candidates are among some users.
    pub(super) fn of_all(table: &Table, among: impl Iterator<Item = Block>, vectors: impl Vectors) -> Self {
        let (mut permissions, among) = (vec![0; table.held.width()], Vec::from_iter(among));
        bits::fill_first(&mut permissions, table.permissions.len());
        let [members, sharers, candidates] = [(); 3].map(|()| among.clone());
        let mut node = Self { permissions, members, sharers, candidates };
        vectors.run(
            #[inline(always)]
            || node.find_users(table, &among, vectors),
        );
        node
    }
}

impl<Words: Row<Word>, Blocks: Row<Block>> Node<Words, Blocks> {
    /// The same node in rows of other types, if those have just the right length.
    pub(super) fn recast<NewWords: Row<Word>, NewBlocks: Row<Block>>(
        &self,
    ) -> Option<Node<NewWords, NewBlocks>> {
        Some(Node {
            permissions: self.permissions.as_ref().try_into().ok()?,
            members: self.members.as_ref().try_into().ok()?,
            sharers: self.sharers.as_ref().try_into().ok()?,
            candidates: self.candidates.as_ref().try_into().ok()?,
        })
    }

    /// The same node in vectors.
    pub(super) fn to_vectors(&self) -> Node {
        Node {
            permissions: self.permissions.as_ref().to_vec(),
            members: self.members.as_ref().to_vec(),
            sharers: self.sharers.as_ref().to_vec(),
            candidates: self.candidates.as_ref().to_vec(),
        }
    }

    /// Becomes the child of a node that has one more user.
    #[inline(always)]
    pub(super) fn follow(&mut self, parent: &Self, user: usize, table: &Table, vectors: impl Vectors) {
        let (shared, inherited) = (self.permissions.as_mut(), parent.permissions.as_ref());
        let words = inherited.iter().zip(table.held.row(user, inherited.len()));
        shared.iter_mut().zip(words).for_each(|(word, (inherited, held))| *word = inherited & held);
        self.find_users(table, parent.candidates.as_ref(), vectors);
    }

    /// Finds the members and the sharers of its permissions, and its candidates among some users.
    #[inline(always)]
    fn find_users(&mut self, table: &Table, among: &[Block], vectors: impl Vectors) {
        for (block, among) in among.iter().enumerate() {
            let (holders, mut with_all) = (table.holders(block), vectors.load(&Block::FULL));
            let [mut with_one, mut with_two] = [vectors.load(&Block::EMPTY); 2];
            bits::for_each_one(
                self.permissions.as_ref().iter().copied(),
                #[inline(always)]
                |permission| {
                    let holders = vectors.load(&holders[permission]);
                    with_all = vectors.and(with_all, holders);
                    with_two = vectors.or(with_two, vectors.and(with_one, holders));
                    with_one = vectors.or(with_one, holders);
                },
            );
            let candidates = vectors.and(vectors.load(among), vectors.without(with_two, with_all));
            self.members.as_mut()[block] = vectors.store(with_all);
            self.sharers.as_mut()[block] = vectors.store(with_two);
            self.candidates.as_mut()[block] = vectors.store(candidates);
        }
    }

    /// Keeps the candidates who have some permission that an earlier user lacks. Any other would bring that user along, here
    /// and in every node below that is still to come.
    #[inline(always)]
    pub(super) fn keep_beyond(&mut self, user: usize, table: &Table, vectors: impl Vectors) {
        let permissions = self.permissions.as_ref();
        for (block, candidates) in self.candidates.as_mut().iter_mut().enumerate() {
            let (holders, mut with_any) = (table.holders(block), vectors.load(&Block::EMPTY));
            let words = permissions.iter().zip(table.held.row(user, permissions.len()));
            bits::for_each_one(
                words.map(|(word, held)| word & !held),
                #[inline(always)]
                |permission| with_any = vectors.or(with_any, vectors.load(&holders[permission])),
            );
            *candidates = vectors.store(vectors.and(vectors.load(candidates), with_any));
        }
    }

    #[inline(always)]
    pub(super) fn first_candidate(&self, vectors: impl Vectors) -> Option<usize> {
        first_without(self.candidates.as_ref(), repeat(&Block::EMPTY), vectors)
    }

    /// The first member that its parent lacks.
    #[inline(always)]
    pub(super) fn first_newcomer(&self, parent: &Self, vectors: impl Vectors) -> Option<usize> {
        first_without(self.members.as_ref(), parent.members.as_ref().iter(), vectors)
    }
}

/// The first user of a row who is not among some others.
#[inline(always)]
fn first_without<'a>(
    row: &[Block],
    others: impl Iterator<Item = &'a Block>,
    vectors: impl Vectors,
) -> Option<usize> {
    for (number, (block, others)) in row.iter().zip(others).enumerate() {
        let occupied = vectors.occupied(vectors.without(vectors.load(block), vectors.load(others)));
        if occupied != 0 {
            let word = occupied.trailing_zeros() as usize;
            let bit = (block.0[word] & !others.0[word]).trailing_zeros() as usize;
            return Some(number * Block::BITS + 64 * word + bit);
        }
    }
    None
}
