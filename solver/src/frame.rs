//! The room that a growing role has left.
//!
//! A frame holds the users who have all of the role's permissions, and the permissions that all of its
//! users have. The role can take exactly the assignments inside it.

use crate::boxes::Walker;
use crate::control::Budget;
use crate::index::{Assignment, Permission, User};
use crate::problem::{Lookup, Problem};

pub(crate) struct Frame {
    /// In rising order, each with whether the role has it already.
    users: Vec<(User, bool)>,
    permissions: Vec<(Permission, bool)>,
}

impl Frame {
    /// The frame of a role that has one assignment: its box.
    pub(crate) fn new(problem: &Problem, assignment: Assignment) -> Self {
        let (user, permission) = problem.pair(assignment);
        let (users, permissions) =
            (problem.allowed().users_of(permission), problem.allowed().permissions_of(user));
        Self {
            users: users.iter().map(|&other| (other, other == user)).collect(),
            permissions: permissions.iter().map(|&other| (other, other == permission)).collect(),
        }
    }

    /// The frame of a role that has these compatible assignments; `None` if there are none.
    pub(crate) fn around(problem: &Problem, assignments: &[Assignment]) -> Option<Self> {
        let mut frame = Self::new(problem, *assignments.iter().min_by_key(|&&at| problem.box_area(at))?);
        let lookup = problem.lookup();
        assignments.iter().for_each(|&assignment| _ = frame.take(lookup, problem.pair(assignment)));
        Some(frame)
    }

    /// The required assignments inside the frame.
    pub(crate) fn contents(
        &self,
        problem: &Problem,
        walker: &mut Walker,
        budget: &mut Budget,
    ) -> Vec<Assignment> {
        budget.spend(self.users.iter().map(|&(user, _)| 4 + problem.row(user).len()).sum());
        self.among(self.users.iter().flat_map(|&(user, _)| problem.row(user)), walker)
    }

    /// The candidates that are inside the frame.
    pub(crate) fn among(
        &self,
        candidates: impl Iterator<Item = Assignment>,
        walker: &mut Walker,
    ) -> Vec<Assignment> {
        walker.within(
            candidates,
            self.users.iter().map(|entry| entry.0),
            self.permissions.iter().map(|entry| entry.0),
        )
    }

    #[inline]
    fn position(&self, (user, permission): (User, Permission)) -> Option<(usize, usize)> {
        let row = self.users.binary_search_by_key(&user, |entry| entry.0).ok()?;
        Some((row, self.permissions.binary_search_by_key(&permission, |entry| entry.0).ok()?))
    }

    #[inline]
    pub(crate) fn admits(&self, pair: (User, Permission)) -> bool {
        self.position(pair).is_some()
    }

    /// The number of users and permissions.
    pub(crate) fn len(&self) -> usize {
        self.users.len() + self.permissions.len()
    }

    /// Whether the role has both the user and the permission already.
    pub(crate) fn has(&self, pair: (User, Permission)) -> bool {
        self.position(pair).is_some_and(|(row, column)| self.users[row].1 && self.permissions[column].1)
    }

    /// Gives the role a pair, if the frame admits it. Returns whether it did.
    #[inline]
    pub(crate) fn take(&mut self, lookup: Lookup, (user, permission): (User, Permission)) -> bool {
        let Some((row, column)) = self.position((user, permission)) else { return false };
        let is_new_permission = !std::mem::replace(&mut self.permissions[column].1, true);
        if !std::mem::replace(&mut self.users[row].1, true) {
            self.permissions.retain(|&(other, taken)| taken || lookup.allows(user, other));
        }
        if is_new_permission {
            self.users.retain(|&(other, taken)| taken || lookup.allows(other, permission));
        }
        true
    }
}

/// Where a user, a permission or a pair stands with a role.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    Outside,
    InFrame,
    InRole,
}

/// Scratch space for telling many pairs where they stand. All are outside between calls.
pub(crate) struct Marks {
    users: Vec<Mark>,
    permissions: Vec<Mark>,
}

impl Marks {
    pub(crate) fn new(problem: &Problem) -> Self {
        let allowed = problem.allowed();
        Self {
            users: vec![Mark::Outside; allowed.user_count()],
            permissions: vec![Mark::Outside; allowed.permission_count()],
        }
    }

    /// Calls `tell` with each assignment and the mark of its pair.
    #[inline]
    pub(crate) fn sort(
        &mut self,
        frame: &Frame,
        pairs: impl Iterator<Item = (Assignment, (User, Permission))>,
        mut tell: impl FnMut(Assignment, Mark),
    ) {
        self.set(frame, [Mark::InFrame, Mark::InRole]);
        pairs.for_each(|(at, (user, held))| {
            tell(at, self.users[user.index()].min(self.permissions[held.index()]))
        });
        self.set(frame, [Mark::Outside; 2]);
    }

    fn set(&mut self, frame: &Frame, marks: [Mark; 2]) {
        frame
            .users
            .iter()
            .for_each(|&(user, is_taken)| self.users[user.index()] = marks[usize::from(is_taken)]);
        frame
            .permissions
            .iter()
            .for_each(|&(held, is_taken)| self.permissions[held.index()] = marks[usize::from(is_taken)]);
    }
}
