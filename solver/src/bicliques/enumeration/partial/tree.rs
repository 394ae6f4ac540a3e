//! The walk of the tree.
//!
//! A subtree gets a view of its own when a thread is idle and can take it, or when it fits narrower rows.

use std::ops::ControlFlow::{self, Continue};

use super::branch::{Branch, View, Viewer};
use super::rules;
use super::rules::{NodeColumns, NodeRows, Path, UserChoice};
use crate::base::bits::{Mask, Word, vectorised};
use crate::bicliques::enumeration::shift::{FEWEST_TO_SHARE, Shift, Tree};
use crate::bicliques::enumeration::visitor::SomePermissions;
use crate::model::{Permission, Problem, User};

/// The most permissions that a row of fixed width holds.
const WIDEST: usize = 256;

pub(crate) struct PartialTree<'a> {
    viewer: Viewer<'a>,
}

/// The state of the walk of one view.
struct ViewState<'a, M> {
    columns: &'a [Permission],
    path: Path<M>,
    /// Spare row lists, one for each depth reached.
    spare: Vec<NodeRows<M>>,
}

impl Tree for PartialTree<'_> {
    type Branch = Branch;

    fn walk_root(&mut self, first: User, shift: &mut Shift<Branch>) -> ControlFlow<()> {
        self.walk(Branch::root(shift.problem, first), shift)
    }

    fn walk(&mut self, branch: Branch, shift: &mut Shift<Branch>) -> ControlFlow<()> {
        match branch.columns.len() {
            0..2 => Continue(()),
            2..=64 => self.walk_in::<[Word; 1]>(branch, shift),
            65..=128 => self.walk_in::<[Word; 2]>(branch, shift),
            129..=WIDEST => self.walk_in::<[Word; 4]>(branch, shift),
            _ => self.walk_in::<Vec<Word>>(branch, shift),
        }
    }
}

impl<'a> PartialTree<'a> {
    pub(crate) fn new(problem: &'a Problem, ranks: &'a [u32]) -> Self {
        Self { viewer: Viewer::new(problem, ranks) }
    }

    fn walk_in<M: Mask>(&mut self, branch: Branch, shift: &mut Shift<Branch>) -> ControlFlow<()> {
        let View { node, path, excluded, pick, candidates } = self.viewer.view::<M>(&branch, shift.budget);
        let mut state = ViewState { columns: &branch.columns, path, spare: Vec::new() };
        let choice = UserChoice { excluded: &excluded, pick: &pick, candidates: &candidates };
        shift.proceed(0)?;
        vectorised(
            #[inline(always)]
            || self.step(&mut state, &node, choice, &mut NodeRows::new(), shift),
        )
    }

    /// Chooses a user, and visits every biclique from there down.
    #[inline(always)]
    fn step<M: Mask>(
        &mut self,
        state: &mut ViewState<M>,
        node: &NodeColumns<M>,
        choice: UserChoice<M>,
        child: &mut NodeRows<M>,
        shift: &mut Shift<Branch>,
    ) -> ControlFlow<()> {
        let (users, chosen) = (state.path.users.len(), state.path.chosen.len());
        if let Some((columns, is_maximal)) = rules::choose(node, choice, &mut state.path, child) {
            let members = &state.path.users[..];
            let named = |bits| SomePermissions { columns: state.columns, bits };
            if is_maximal {
                shift.visit(&|| members.into(), named(columns.needed.as_ref()))?;
            }
            let candidates = &child.rows[child.excluded..child.len];
            let users = || members.iter().copied().chain(candidates.iter().map(|row| row.user)).collect();
            if !candidates.is_empty() && shift.visitor.wants(&users, named(columns.usable.as_ref())) {
                self.descend(state, &columns, child, shift)?;
            }
        }
        state.path.users.truncate(users);
        state.path.members.truncate(users);
        state.path.chosen.truncate(chosen);
        Continue(())
    }

    /// Chooses each candidate in turn, and excludes it from then on.
    fn descend<M: Mask>(
        &mut self,
        state: &mut ViewState<M>,
        node: &NodeColumns<M>,
        rows: &NodeRows<M>,
        shift: &mut Shift<Branch>,
    ) -> ControlFlow<()> {
        vectorised(
            #[inline(always)]
            || {
                let mut child = state.spare.pop().unwrap_or_else(NodeRows::new);
                for index in rows.excluded..rows.len {
                    shift.proceed(30 + 2 * rows.len)?;
                    let (excluded, pick, candidates) =
                        (&rows.rows[..index], &rows.rows[index], &rows.rows[index + 1..rows.len]);
                    let (choice, width) = (UserChoice { excluded, pick, candidates }, pick.allowed.count());
                    if candidates.len().min(width) >= FEWEST_TO_SHARE && shift.tasks.is_wanted() {
                        shift.share(Branch::of(state.columns, &state.path, node, choice));
                    } else if M::IS_WIDE && width <= WIDEST {
                        self.walk(Branch::of(state.columns, &state.path, node, choice), shift)?;
                    } else {
                        self.step(state, node, choice, &mut child, shift)?;
                    }
                }
                state.spare.push(child);
                Continue(())
            },
        )
    }
}
