//! What the enumerator hands to its consumers.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use crate::base::bits::{self, Word};
use crate::model::{Assignment, Permission, Problem, User};

/// One thread's consumer of bicliques.
pub(crate) trait Visitor: Send {
    /// `Break` ends the enumeration on every thread.
    fn visit(&mut self, found: MaximalBiclique) -> ControlFlow<()>;

    /// Whether any biclique below a node could be of interest. Each lies within the users and permissions given.
    fn wants(&mut self, _users: SomeUsers, _permissions: SomePermissions) -> bool {
        true
    }
}

/// Some users, who are listed only on request.
pub(crate) type SomeUsers<'a> = &'a dyn Fn() -> UserList;
pub(crate) type UserList = SmallVec<[User; 32]>;

/// Some permissions of a view: the columns that have a bit.
#[derive(Clone, Copy)]
pub(crate) struct SomePermissions<'a> {
    pub(super) columns: &'a [Permission],
    pub(super) bits: &'a [Word],
}

impl SomePermissions<'_> {
    /// In rising order.
    pub(crate) fn iter(self) -> impl Iterator<Item = Permission> {
        bits::ones(self.bits).map(move |column| self.columns[column])
    }
}

/// A maximal biclique, spelled out only on request.
#[derive(Clone, Copy)]
pub(crate) struct MaximalBiclique<'a> {
    pub(super) problem: &'a Problem,
    /// Its users, and perhaps some who have no required assignment in it.
    pub(super) users: SomeUsers<'a>,
    pub(crate) permissions: SomePermissions<'a>,
}

impl MaximalBiclique<'_> {
    pub(crate) fn users(self) -> impl Iterator<Item = User> {
        let find = self.problem.finder();
        let is_in = move |&user: &User| self.permissions.iter().any(|held| find(user, held).is_some());
        (self.users)().into_iter().filter(is_in)
    }

    /// In rising order.
    pub(crate) fn assignments(self) -> impl Iterator<Item = Assignment> {
        let (mut users, find) = ((self.users)(), self.problem.finder());
        users.sort_unstable();
        users
            .into_iter()
            .flat_map(move |user| self.permissions.iter().filter_map(move |held| find(user, held)))
    }
}
