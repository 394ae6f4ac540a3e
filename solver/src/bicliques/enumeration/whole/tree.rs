//! The walk of the tree. A node is a maximal biclique, and each child has one more user, with all whom that brings along.
//!
//! A child counts only if it brings along nobody who comes earlier, so each biclique is met once, as in Kuznetsov's
//! Close-by-One. Every step works on all users at once.

use std::ops::ControlFlow::{self, Continue};
use std::sync::Arc;

use super::node::Node;
use super::table::{Table, TableBuilder};
use crate::base::bits::{self, Block, Vectors};
use crate::bicliques::enumeration::shift::{FEWEST_TO_SHARE, Shift, Tree};
use crate::bicliques::enumeration::visitor::SomePermissions;
use crate::model::{Problem, User};

/// A large subtree gets a table of its own if that has at most one block for so many.
const NARROWING: usize = 4;

pub(crate) struct Branch {
    table: Arc<Table>,
    node: Node,
}

pub(crate) struct WholeTree<'a, V> {
    vectors: V,
    builder: TableBuilder<'a>,
    /// The members of the present node.
    users: Vec<User>,
    /// One for each depth reached.
    spare: Vec<Node>,
}

impl<V: Vectors + Send> Tree for WholeTree<'_, V> {
    type Branch = Branch;

    fn walk_root(&mut self, first: User, shift: &mut Shift<Branch>) -> ControlFlow<()> {
        let around = self.builder.around(first, shift.budget);
        shift.proceed(0)?;
        let Some((table, own)) = around else { return Continue(()) };
        let users = Vec::from_iter(0..table.users.len());
        let mut node = Node::of_all(&table, Block::of_each(&users, |&bit| bit > own), self.vectors);
        if Block::ones(&node.members).next() != Some(own) {
            return Continue(());
        }
        self.users = members_of(&node, &table);
        shift.visit(&self.users, permissions_of(&node, &table))?;
        self.descend(&table.into(), &mut node, shift)
    }

    fn walk(&mut self, Branch { table, mut node }: Branch, shift: &mut Shift<Branch>) -> ControlFlow<()> {
        self.users = members_of(&node, &table);
        self.descend(&table, &mut node, shift)
    }
}

impl<'a, V: Vectors> WholeTree<'a, V> {
    pub(crate) fn new(problem: &'a Problem, ranks: &'a [u32], vectors: V) -> Self {
        let (users, spare) = Default::default();
        Self { vectors, builder: TableBuilder::new(problem.allowed(), ranks), users, spare }
    }

    /// Visits every biclique below a node.
    fn descend(&mut self, table: &Arc<Table>, node: &mut Node, shift: &mut Shift<Branch>) -> ControlFlow<()> {
        let (vectors, known) = (self.vectors, self.users.len());
        vectors.run(
            #[inline(always)]
            || {
                let (mut child, count) =
                    (self.spare.pop().unwrap_or_default(), bits::count(&node.permissions));
                while let Some(pick) = node.first_candidate(vectors) {
                    shift.proceed(50 + count * (4 + 2 * node.members.len()))?;
                    child.follow(node, pick, table, vectors);
                    let earlier = child.find_newcomer(node, vectors, |newcomer| {
                        self.users.push(table.users[newcomer]);
                        (newcomer < pick).then_some(newcomer)
                    });
                    node.keep_beyond(earlier.unwrap_or(pick), table, vectors);
                    if earlier.is_none() {
                        self.enter(table, &mut child, shift)?;
                    }
                    self.users.truncate(known);
                }
                self.spare.push(child);
                Continue(())
            },
        )
    }

    /// Visits a node, and every biclique below it.
    #[inline(always)]
    fn enter(&mut self, table: &Arc<Table>, node: &mut Node, shift: &mut Shift<Branch>) -> ControlFlow<()> {
        shift.visit(&self.users, permissions_of(node, table))?;
        let mut sharers = Block::ones(&node.sharers).map(|sharer| table.users[sharer]);
        if node.first_candidate(self.vectors).is_none()
            || !shift.visitor.wants(&mut sharers, permissions_of(node, table))
        {
            return Continue(());
        }
        drop(sharers);
        if bits::count(&node.permissions) >= FEWEST_TO_SHARE
            && Block::count(&node.candidates) >= FEWEST_TO_SHARE
        {
            if shift.tasks.is_wanted() {
                shift.share(Branch { table: table.clone(), node: node.clone() });
                return Continue(());
            } else if NARROWING * Block::count(&node.sharers).div_ceil(Block::BITS) <= node.sharers.len() {
                let Branch { table, mut node } = self.narrowed(table, node);
                return self.descend(&table, &mut node, shift);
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

fn members_of(node: &Node, table: &Table) -> Vec<User> {
    Block::ones(&node.members).map(|member| table.users[member]).collect()
}

#[inline(always)]
fn permissions_of<'a>(node: &'a Node, table: &'a Table) -> SomePermissions<'a> {
    SomePermissions { columns: &table.permissions, bits: &node.permissions }
}
