//! A problem cut down to some of its assignments.
//!
//! Two assignments are compatible in the subproblem exactly when they are in the problem, since that
//! depends only on their own users and permissions. All other rows and columns are dropped.

use super::index::{Assignment, Permission, User};
use super::matrix::Matrix;
use super::problem::Problem;
use crate::base::{Lists, Numbering};

pub(crate) struct Subproblem {
    pub(crate) problem: Problem,
    /// For each of its assignments, the one that it stands for.
    pub(crate) origins: Vec<Assignment>,
}

impl Subproblem {
    /// Requires only `kept`, which must be in rising order.
    pub(crate) fn new(parent: &Problem, kept: Vec<Assignment>) -> Self {
        let matrix = parent.allowed();
        let ((users, rows), permissions) = rayon::join(
            || {
                let rows = by_user(parent, &kept);
                (Numbering::new(rows.iter().map(|(user, _)| user.0), matrix.user_count()), rows)
            },
            || Numbering::new(kept.iter().map(|&at| parent.permission(at).0), matrix.permission_count()),
        );
        let required = || {
            let number = |&at: &Assignment| Permission(permissions.number(parent.permission(at).0));
            rows.iter().map(|(_, row)| row.iter().map(number)).collect::<Lists<_>>()
        };
        let allowed = || {
            let rows = users.kept().map(|user| matrix.permissions_of(User(user as u32)));
            let columns = permissions.kept().map(|held| matrix.users_of(Permission(held as u32)));
            if rows.clone().map(<[_]>::len).sum::<usize>() <= columns.clone().map(<[_]>::len).sum() {
                Matrix::from_rows(permissions.cut(rows, |held| held.0, Permission), permissions.kept().len())
            } else {
                Matrix::from_columns(users.cut(columns, |user| user.0, User), users.kept().len())
            }
        };
        Self { problem: Problem::build(allowed, required), origins: kept }
    }

    /// Requires only the assignments that pass a test.
    pub(crate) fn filtered(parent: &Problem, mut keep: impl FnMut(Assignment) -> bool) -> Self {
        Self::new(parent, parent.assignments().filter(|&assignment| keep(assignment)).collect())
    }

    /// The assignment of the parent that one of its own stands for.
    #[inline]
    pub(crate) fn origin(&self, assignment: Assignment) -> Assignment {
        self.origins[assignment.index()]
    }

    /// The same, with users and permissions swapped.
    pub(crate) fn transposed(self) -> Self {
        let Self { problem, origins } = self;
        let by_column = problem.by_column().iter().map(|assignment| origins[assignment.index()]);
        let (problem, origins) = rayon::join(|| problem.transposed(), || by_column.collect());
        Self { problem, origins }
    }

    /// Turns the matrix, if need be, so that bit rows over one user's permissions are the cheaper view.
    pub(crate) fn oriented(self) -> Self {
        if self.problem.allowed().is_cheaper_transposed() { self.transposed() } else { self }
    }

    /// Names the origins as those of `parent`, of whose problem this is a subproblem.
    pub(crate) fn within(mut self, parent: &Self) -> Self {
        self.origins.iter_mut().for_each(|origin| *origin = parent.origins[origin.index()]);
        self
    }
}

/// Cuts assignments, which are in rising order, into those of each user.
fn by_user<'a>(problem: &Problem, mut assignments: &'a [Assignment]) -> Vec<(User, &'a [Assignment])> {
    let mut rows = Vec::new();
    while let Some(&first) = assignments.first() {
        let user = problem.seek_user(first);
        let end = problem.required().range(user.index()).end;
        let (row, rest) = assignments.split_at(assignments.iter().take_while(|at| at.index() < end).count());
        rows.push((user, row));
        assignments = rest;
    }
    rows
}
