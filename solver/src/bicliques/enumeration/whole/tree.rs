//! The walk of the tree. A node is a maximal biclique, and each child has one more user, with all whom that brings along.
//!
//! A child counts only if it brings along nobody who comes earlier, so each biclique is met once, as in Kuznetsov's
//! Close-by-One. Every step works on all users at once.

use std::ops::ControlFlow::{self, Continue};
use std::sync::Arc;

use super::node::{Node, Row};
use super::table::{Table, TableBuilder};
use crate::base::bits::{self, Block, Vectors, Word};
use crate::bicliques::enumeration::shift::{FEWEST_TO_SHARE, Shift, Tree};
use crate::model::{Problem, User};

/// A large subtree gets a table of its own if that has at most one block of users, or one word of permissions, for so many.
const NARROWING: usize = 4;

pub(crate) struct Branch {
    table: Arc<Table>,
    node: Node,
}

pub(crate) struct WholeTree<'a, V> {
    vectors: V,
    builder: TableBuilder<'a>,
}

impl<V: Vectors + Send> Tree for WholeTree<'_, V> {
    type Branch = Branch;

    fn walk_root(&mut self, first: User, shift: &mut Shift<Branch>) -> ControlFlow<()> {
        let around = self.builder.around(first, shift.budget);
        shift.proceed(0)?;
        let Some((table, own)) = around else { return Continue(()) };
        let users = Vec::from_iter(0..table.users.len());
        let node = Node::of_all(&table, Block::of_each(&users, |&bit| bit > own), self.vectors);
        if Block::ones(&node.members).next() != Some(own) {
            return Continue(());
        }
        visit(&node, &table, shift)?;
        self.walk(Branch { table: table.into(), node }, shift)
    }

    fn walk(&mut self, mut branch: Branch, shift: &mut Shift<Branch>) -> ControlFlow<()> {
        self.walk_in::<[Word; 1], [Block; 1]>(&branch, shift)
            .or_else(|| self.walk_in::<[Word; 1], [Block; 2]>(&branch, shift))
            .or_else(|| self.walk_in::<[Word; 2], [Block; 1]>(&branch, shift))
            .or_else(|| self.walk_in::<[Word; 2], [Block; 2]>(&branch, shift))
            .or_else(|| self.walk_in::<Vec<Word>, [Block; 1]>(&branch, shift))
            .unwrap_or_else(|| self.descend(&branch.table, &mut branch.node, shift))
    }
}

impl<'a, V: Vectors + Send> WholeTree<'a, V> {
    pub(crate) fn new(problem: &'a Problem, ranks: &'a [u32], vectors: V) -> Self {
        Self { vectors, builder: TableBuilder::new(problem.allowed(), ranks) }
    }

    /// Walks a branch in rows of these types, if it fits them.
    fn walk_in<Words: Row<Word>, Blocks: Row<Block>>(
        &mut self,
        Branch { table, node }: &Branch,
        shift: &mut Shift<Branch>,
    ) -> Option<ControlFlow<()>> {
        Some(self.descend(table, &mut node.recast::<Words, Blocks>()?, shift))
    }

    /// Visits every biclique below a node.
    fn descend<Words: Row<Word>, Blocks: Row<Block>>(
        &mut self,
        table: &Arc<Table>,
        node: &mut Node<Words, Blocks>,
        shift: &mut Shift<Branch>,
    ) -> ControlFlow<()> {
        let vectors = self.vectors;
        vectors.run(
            #[inline(always)]
            || {
                let mut child = node.clone();
                let steps =
                    50 + bits::count(node.permissions.as_ref()) * (4 + 2 * node.members.as_ref().len());
                while let Some(pick) = node.first_candidate(vectors) {
                    shift.proceed(steps)?;
                    child.follow(node, pick, table, vectors);
                    // The pick is a newcomer itself.
                    let first = child.first_newcomer(node, vectors).unwrap_or(pick);
                    node.keep_beyond(first, table, vectors);
                    if first == pick {
                        self.enter(table, &mut child, shift)?;
                    }
                }
                Continue(())
            },
        )
    }

    /// Visits a node, and every biclique below it.
    #[inline(always)]
    fn enter<Words: Row<Word>, Blocks: Row<Block>>(
        &mut self,
        table: &Arc<Table>,
        node: &mut Node<Words, Blocks>,
        shift: &mut Shift<Branch>,
    ) -> ControlFlow<()> {
        visit(node, table, shift)?;
        if node.first_candidate(self.vectors).is_none() {
            return Continue(());
        }
        let (permissions, sharers) = (node.permissions.as_ref(), node.sharers.as_ref());
        if !shift.visitor.wants(&|| table.users_in(sharers), table.permissions_in(permissions)) {
            return Continue(());
        }
        if bits::count(permissions) >= FEWEST_TO_SHARE
            && Block::count(node.candidates.as_ref()) >= FEWEST_TO_SHARE
        {
            if shift.tasks.is_wanted() {
                shift.share(Branch { table: table.clone(), node: node.to_vectors() });
                return Continue(());
            } else if NARROWING * Block::count(sharers).div_ceil(Block::BITS) <= sharers.len()
                || NARROWING * bits::words_for(bits::count(permissions)) <= permissions.len()
            {
                return self.walk(self.narrowed(table, &node.to_vectors()), shift);
            }
        }
        self.descend(table, node, shift)
    }

    /// The same node, in a table of its sharers and its permissions.
    fn narrowed(&self, table: &Table, node: &Node) -> Branch {
        let sharers = Vec::from_iter(Block::ones(&node.sharers));
        let table = table.narrowed(&sharers, &node.permissions);
        let candidates = Block::of_each(&sharers, |&user| node.candidates[user / Block::BITS].contains(user));
        Branch { node: Node::of_all(&table, candidates, self.vectors), table: table.into() }
    }
}

#[inline(always)]
fn visit(
    node: &Node<impl Row<Word>, impl Row<Block>>,
    table: &Table,
    shift: &mut Shift<Branch>,
) -> ControlFlow<()> {
    shift.visit(&|| table.users_in(node.members.as_ref()), table.permissions_in(node.permissions.as_ref()))
}
