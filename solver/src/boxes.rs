//! Finding what is compatible with an assignment, without a graph.
//!
//! Everything compatible with (u, p) lies in its box, U(p) × P(u). The required assignments there are
//! its neighbours, and it counts as one of them.

use crate::control::Budget;
use crate::index::{Assignment, Permission, User};
use crate::problem::Problem;

/// One thread's scratch space for walking boxes. All marks are clear between calls.
pub(crate) struct Walker<'a> {
    problem: &'a Problem,
    user_marks: Vec<bool>,
    permission_marks: Vec<bool>,
    found: Vec<Assignment>,
}

/// The users and the permissions of some assignments, each once.
#[derive(Default)]
pub(crate) struct Span {
    pub(crate) users: Vec<User>,
    pub(crate) permissions: Vec<Permission>,
}

impl<'a> Walker<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            user_marks: vec![false; problem.allowed().user_count()],
            permission_marks: vec![false; problem.allowed().permission_count()],
            found: Vec::new(),
        }
    }

    /// The neighbours of an assignment, in no fixed order, walked from the cheaper side.
    pub(crate) fn neighbours(&mut self, assignment: Assignment, budget: &mut Budget) -> &[Assignment] {
        let Self { problem, user_marks, permission_marks, found } = self;
        let (user, permission) = problem.pair(assignment);
        let (users, permissions) =
            (problem.allowed().users_of(permission), problem.allowed().permissions_of(user));
        let (by_rows, by_columns) = problem.walks(assignment);
        // A step down a column is a random access, and costs about three along a row.
        let is_by_rows = by_rows <= 3 * by_columns;
        let steps = if is_by_rows { by_rows } else { by_columns };
        budget.spend(steps + users.len() + permissions.len());
        if found.len() < steps {
            found.resize(steps, assignment);
        }
        // Each candidate is written, and kept by counting it: a branch here could not be predicted.
        let (found, mut count) = (&mut found[..], 0);
        if is_by_rows {
            let marks = &mut permission_marks[..];
            permissions.iter().for_each(|held| marks[held.index()] = true);
            for &user in users {
                for (candidate, held) in problem.row(user).zip(problem.required_of(user)) {
                    found[count] = candidate;
                    count += usize::from(marks[held.index()]);
                }
            }
            permissions.iter().for_each(|held| marks[held.index()] = false);
        } else {
            let marks = &mut user_marks[..];
            users.iter().for_each(|user| marks[user.index()] = true);
            for &permission in permissions {
                for &candidate in problem.column(permission) {
                    found[count] = candidate;
                    count += usize::from(marks[problem.user(candidate).index()]);
                }
            }
            users.iter().for_each(|user| marks[user.index()] = false);
        }
        &found[..count]
    }

    /// The candidates that lie within some users and some permissions.
    pub(crate) fn within(
        &mut self,
        candidates: impl Iterator<Item = Assignment>,
        users: impl Iterator<Item = User> + Clone,
        permissions: impl Iterator<Item = Permission> + Clone,
    ) -> Vec<Assignment> {
        let mark = |walker: &mut Self, value| {
            users.clone().for_each(|user| walker.user_marks[user.index()] = value);
            permissions.clone().for_each(|held| walker.permission_marks[held.index()] = value);
        };
        mark(self, true);
        let is_within = |&candidate: &Assignment| {
            let (user, permission) = self.problem.pair(candidate);
            self.user_marks[user.index()] & self.permission_marks[permission.index()]
        };
        let within = candidates.filter(is_within).collect();
        mark(self, false);
        within
    }

    /// Fills `span` with the users and permissions of the assignments, in order of first appearance.
    pub(crate) fn span(&mut self, assignments: &[Assignment], span: &mut Span) {
        span.users.clear();
        span.permissions.clear();
        for &assignment in assignments {
            let (user, permission) = self.problem.pair(assignment);
            if !std::mem::replace(&mut self.user_marks[user.index()], true) {
                span.users.push(user);
            }
            if !std::mem::replace(&mut self.permission_marks[permission.index()], true) {
                span.permissions.push(permission);
            }
        }
        span.users.iter().for_each(|user| self.user_marks[user.index()] = false);
        span.permissions.iter().for_each(|held| self.permission_marks[held.index()] = false);
    }
}
