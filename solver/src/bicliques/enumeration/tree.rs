//! The walk of the enumeration tree, which branches on users.
//!
//! A subtree gets a view of its own when a thread is idle and can take it, or when it fits narrower rows.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::branch::{Branch, View, Viewer};
use super::rules;
use super::rules::{NodeColumns, NodeRows, Path, UserChoice};
use super::visitor::{MaximalBiclique, PermissionBits, Visitor};
use crate::base::bits::{Mask, Word, vectorised};
use crate::model::{Permission, Problem, User};
use crate::run::{Budget, Tasks};

/// A subtree with fewer candidates is not worth another thread's view of it.
const FEWEST_TO_SHARE: usize = 12;

/// The most permissions that a row of fixed width holds.
const WIDEST: usize = 256;

pub(super) enum Task {
    /// The biclique that has only this permission, if it is maximal.
    Column(Permission),
    /// The bicliques whose first user is this one.
    Root(User),
    Branch(Box<Branch>),
}

pub(super) struct Enumerator<'a> {
    problem: &'a Problem,
    viewer: Viewer<'a>,
    budget: Budget<'a>,
    halted: &'a AtomicBool,
}

/// The state of one task.
struct TaskState<'a, M> {
    columns: &'a [Permission],
    path: Path<M>,
    /// Spare row lists, one for each depth reached.
    spare: Vec<NodeRows<M>>,
    visitor: &'a mut dyn Visitor,
    tasks: &'a dyn Tasks<Task>,
}

impl<'a> Enumerator<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        ranks: &'a [u32],
        budget: Budget<'a>,
        halted: &'a AtomicBool,
    ) -> Self {
        Self { problem, viewer: Viewer::new(problem, ranks), budget, halted }
    }

    pub(super) fn spent(&self) -> usize {
        self.budget.spent() as usize
    }

    pub(super) fn perform(
        &mut self,
        task: Task,
        visitor: &mut dyn Visitor,
        tasks: &dyn Tasks<Task>,
    ) -> ControlFlow<()> {
        match task {
            Task::Column(permission) => self.visit_column(permission, visitor),
            Task::Root(user) => self.explore(Branch::root(self.problem, user), visitor, tasks),
            Task::Branch(branch) => self.explore(*branch, visitor, tasks),
        }
    }

    fn visit_column(&mut self, permission: Permission, visitor: &mut dyn Visitor) -> ControlFlow<()> {
        let (problem, lookup) = (self.problem, self.problem.lookup());
        let users: Vec<_> = problem.column(permission).iter().map(|&at| problem.user(at)).collect();
        let rows = users.iter().map(|&user| problem.allowed().permissions_of(user));
        let Some(shortest) = rows.min_by_key(|row| row.len()) else { return Continue(()) };
        let extends = |&other: &Permission| {
            other != permission
                && users.iter().all(|&user| lookup.allows(user, other))
                && problem.column(other).iter().any(|&at| lookup.allows(problem.user(at), permission))
        };
        self.proceed(users.len() + shortest.len())?;
        if shortest.iter().any(extends) {
            return Continue(());
        }
        visitor.visit(MaximalBiclique {
            problem,
            users: &users,
            permissions: PermissionBits { columns: &[permission], bits: &[1] },
        })
    }

    #[inline(always)]
    fn proceed(&mut self, steps: usize) -> ControlFlow<()> {
        self.budget.spend(steps);
        if self.budget.remains() && !self.halted.load(Relaxed) { Continue(()) } else { Break(()) }
    }

    fn explore(
        &mut self,
        branch: Branch,
        visitor: &mut dyn Visitor,
        tasks: &dyn Tasks<Task>,
    ) -> ControlFlow<()> {
        if self.problem.is_whole() {
            self.explore_by_width::<false>(branch, visitor, tasks)
        } else {
            self.explore_by_width::<true>(branch, visitor, tasks)
        }
    }

    fn explore_by_width<const PARTIAL: bool>(
        &mut self,
        branch: Branch,
        visitor: &mut dyn Visitor,
        tasks: &dyn Tasks<Task>,
    ) -> ControlFlow<()> {
        match branch.columns.len() {
            0..2 => Continue(()),
            2..=64 => self.explore_in::<[Word; 1], PARTIAL>(branch, visitor, tasks),
            65..=128 => self.explore_in::<[Word; 2], PARTIAL>(branch, visitor, tasks),
            129..=WIDEST => self.explore_in::<[Word; 4], PARTIAL>(branch, visitor, tasks),
            _ => self.explore_in::<Vec<Word>, PARTIAL>(branch, visitor, tasks),
        }
    }

    fn explore_in<M: Mask, const PARTIAL: bool>(
        &mut self,
        branch: Branch,
        visitor: &mut dyn Visitor,
        tasks: &dyn Tasks<Task>,
    ) -> ControlFlow<()> {
        let View { node, path, excluded, pick, candidates } =
            self.viewer.view::<M>(&branch, &mut self.budget);
        let mut walk = TaskState { columns: &branch.columns, path, spare: Vec::new(), visitor, tasks };
        let choice = UserChoice { excluded: &excluded, pick: &pick, candidates: &candidates };
        self.proceed(0)?;
        vectorised(
            #[inline(always)]
            || self.step::<M, PARTIAL>(&mut walk, &node, choice, &mut NodeRows::new()),
        )
    }

    /// Chooses a user, and visits every biclique from there down.
    #[inline(always)]
    fn step<M: Mask, const PARTIAL: bool>(
        &mut self,
        walk: &mut TaskState<M>,
        node: &NodeColumns<M>,
        choice: UserChoice<M>,
        child: &mut NodeRows<M>,
    ) -> ControlFlow<()> {
        let (users, chosen) = (walk.path.users.len(), walk.path.chosen.len());
        if let Some((columns, is_maximal)) = rules::choose::<M, PARTIAL>(node, choice, &mut walk.path, child)
        {
            let members = &walk.path.users[..];
            if is_maximal {
                let permissions = PermissionBits { columns: walk.columns, bits: columns.needed.as_ref() };
                walk.visitor.visit(MaximalBiclique { problem: self.problem, users: members, permissions })?;
            }
            let candidates = &child.rows[child.excluded..child.len];
            let mut users = members.iter().copied().chain(candidates.iter().map(|row| row.user));
            let permissions = PermissionBits { columns: walk.columns, bits: columns.usable.as_ref() };
            if !candidates.is_empty() && walk.visitor.wants(&mut users, permissions) {
                self.descend::<M, PARTIAL>(walk, &columns, child)?;
            }
        }
        walk.path.users.truncate(users);
        walk.path.members.truncate(users);
        walk.path.chosen.truncate(chosen);
        Continue(())
    }

    /// Chooses each candidate in turn, and excludes it from then on.
    fn descend<M: Mask, const PARTIAL: bool>(
        &mut self,
        walk: &mut TaskState<M>,
        node: &NodeColumns<M>,
        rows: &NodeRows<M>,
    ) -> ControlFlow<()> {
        vectorised(
            #[inline(always)]
            || {
                let mut child = walk.spare.pop().unwrap_or_else(NodeRows::new);
                for index in rows.excluded..rows.len {
                    self.proceed(30 + 2 * rows.len)?;
                    let (excluded, pick, candidates) =
                        (&rows.rows[..index], &rows.rows[index], &rows.rows[index + 1..rows.len]);
                    let (choice, width) = (UserChoice { excluded, pick, candidates }, pick.allowed.count());
                    if candidates.len().min(width) >= FEWEST_TO_SHARE && walk.tasks.is_wanted() {
                        walk.tasks.add(Task::Branch(Box::new(Branch::of(
                            walk.columns,
                            &walk.path,
                            node,
                            choice,
                        ))));
                    } else if M::IS_WIDE && width <= WIDEST {
                        self.explore(
                            Branch::of(walk.columns, &walk.path, node, choice),
                            walk.visitor,
                            walk.tasks,
                        )?;
                    } else {
                        self.step::<M, PARTIAL>(walk, node, choice, &mut child)?;
                    }
                }
                walk.spare.push(child);
                Continue(())
            },
        )
    }
}
