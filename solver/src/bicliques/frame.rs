//! The room that a growing role has left.
//!
//! A frame holds the users who have all of the role's permissions, and the permissions that all of its
//! users have. The role can take exactly the assignments inside it.

use super::boxes::{Mark, Walker};
use crate::model::{Assignment, Lookup, Permission, Problem, User};
use crate::run::Budget;

pub(crate) struct Frame<'a> {
    problem: &'a Problem,
    lookup: Lookup<'a>,
    /// In rising order. None is outside.
    users: Vec<(User, Mark)>,
    permissions: Vec<(Permission, Mark)>,
}

impl<'a> Frame<'a> {
    /// The frame of a role that has one assignment: its box.
    pub(crate) fn new(problem: &'a Problem, assignment: Assignment) -> Self {
        fn marked<T: Copy + PartialEq>(line: &[T], taken: T) -> Vec<(T, Mark)> {
            line.iter().map(|&item| (item, if item == taken { Mark::InRole } else { Mark::Inside })).collect()
        }
        let (user, permission) = problem.pair(assignment);
        Self {
            problem,
            lookup: problem.lookup(),
            users: marked(problem.allowed().users_of(permission), user),
            permissions: marked(problem.allowed().permissions_of(user), permission),
        }
    }

    /// The frame of a role that has these compatible assignments; `None` if there are none.
    pub(crate) fn around(problem: &'a Problem, assignments: &[Assignment]) -> Option<Self> {
        let mut frame = Self::new(problem, *assignments.iter().min_by_key(|&&at| problem.box_area(at))?);
        frame.take_each(assignments.iter().copied());
        Some(frame)
    }

    /// The required assignments inside the frame.
    pub(crate) fn contents(&self, walker: &mut Walker, budget: &mut Budget) -> Vec<Assignment> {
        let rows = self.users.iter().map(|&(user, _)| self.problem.row(user));
        budget.spend(rows.clone().map(|row| 4 + row.len()).sum());
        self.among(rows.flatten(), walker)
    }

    /// The candidates that are inside the frame.
    pub(crate) fn among(
        &self,
        candidates: impl Iterator<Item = Assignment>,
        walker: &mut Walker,
    ) -> Vec<Assignment> {
        let mut inside = Vec::new();
        self.classify(candidates, walker, |candidate, mark| {
            if mark != Mark::Outside {
                inside.push(candidate);
            }
        });
        inside
    }

    /// Calls `tell` with each candidate and where it stands.
    #[inline]
    pub(crate) fn classify(
        &self,
        candidates: impl Iterator<Item = Assignment>,
        walker: &mut Walker,
        tell: impl FnMut(Assignment, Mark),
    ) {
        walker.classify(&self.users, &self.permissions, candidates, tell);
    }

    /// Where one assignment stands.
    #[inline]
    pub(crate) fn mark(&self, assignment: Assignment) -> Mark {
        let position = self.position(self.problem.pair(assignment));
        position.map_or(Mark::Outside, |(row, column)| self.users[row].1.min(self.permissions[column].1))
    }

    #[inline]
    fn position(&self, (user, permission): (User, Permission)) -> Option<(usize, usize)> {
        let row = self.users.binary_search_by_key(&user, |entry| entry.0).ok()?;
        Some((row, self.permissions.binary_search_by_key(&permission, |entry| entry.0).ok()?))
    }

    /// The number of users and permissions.
    pub(crate) fn len(&self) -> usize {
        self.users.len() + self.permissions.len()
    }

    /// Gives the role an assignment, if that is inside the frame. Returns whether it did.
    #[inline]
    pub(crate) fn take(&mut self, assignment: Assignment) -> bool {
        let (lookup, (user, permission)) = (self.lookup, self.problem.pair(assignment));
        let Some((row, column)) = self.position((user, permission)) else { return false };
        let is_new_user = std::mem::replace(&mut self.users[row].1, Mark::InRole) != Mark::InRole;
        let is_new_permission =
            std::mem::replace(&mut self.permissions[column].1, Mark::InRole) != Mark::InRole;
        if is_new_user {
            self.permissions.retain(|&(other, mark)| mark == Mark::InRole || lookup.allows(user, other));
        }
        if is_new_permission {
            self.users.retain(|&(other, mark)| mark == Mark::InRole || lookup.allows(other, permission));
        }
        true
    }

    /// Takes each candidate in turn that is still inside the frame.
    #[inline]
    pub(crate) fn take_each(&mut self, candidates: impl Iterator<Item = Assignment>) {
        for candidate in candidates {
            self.take(candidate);
        }
    }

    /// As [`Self::take_each`], and returns those that it took. Given all of its contents, they are a maximal biclique.
    pub(crate) fn fill(mut self, mut candidates: Vec<Assignment>) -> Vec<Assignment> {
        candidates.retain(|&candidate| self.take(candidate));
        candidates
    }
}
