//! What a thread has at hand while it walks a part of the enumeration tree.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::visitor::{MaximalBiclique, SomePermissions, SomeUsers, Visitor};
use crate::model::{Permission, Problem, User};
use crate::run::{Budget, Tasks};

/// A subtree with fewer candidates is not worth handing to another thread.
pub(super) const FEWEST_TO_SHARE: usize = 12;

pub(super) enum Task<Branch> {
    /// The biclique that has only this permission, if it is maximal.
    Column(Permission),
    /// The other bicliques whose first user by rank is this one.
    Root(User),
    Branch(Box<Branch>),
}

/// One thread's walker of a tree that branches on users.
pub(super) trait Tree: Send {
    /// A subtree that any thread can take up.
    type Branch: Send;

    fn walk_root(&mut self, first: User, shift: &mut Shift<Self::Branch>) -> ControlFlow<()>;

    fn walk(&mut self, branch: Self::Branch, shift: &mut Shift<Self::Branch>) -> ControlFlow<()>;
}

pub(super) struct Shift<'a, 'b, Branch> {
    pub(super) problem: &'a Problem,
    pub(super) budget: &'a mut Budget<'b>,
    pub(super) halted: &'a AtomicBool,
    pub(super) visitor: &'a mut dyn Visitor,
    pub(super) tasks: &'a dyn Tasks<Task<Branch>>,
}

impl<Branch> Shift<'_, '_, Branch> {
    /// Pays for some steps, and breaks if the enumeration is over.
    #[inline(always)]
    pub(super) fn proceed(&mut self, steps: usize) -> ControlFlow<()> {
        self.budget.spend(steps);
        if self.budget.remains() && !self.halted.load(Relaxed) { Continue(()) } else { Break(()) }
    }

    #[inline(always)]
    pub(super) fn visit(&mut self, users: SomeUsers, permissions: SomePermissions) -> ControlFlow<()> {
        self.visitor.visit(MaximalBiclique { problem: self.problem, users, permissions })
    }

    pub(super) fn share(&self, branch: Branch) {
        self.tasks.add(Task::Branch(Box::new(branch)));
    }
}
