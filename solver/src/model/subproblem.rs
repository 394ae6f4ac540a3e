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
        let (users, permissions) = rayon::join(
            || Numbering::new(kept.iter().map(|&at| parent.user(at).0), matrix.user_count()),
            || Numbering::new(kept.iter().map(|&at| parent.permission(at).0), matrix.permission_count()),
        );
        let required = || {
            let rows = kept.chunk_by(|&left, &right| parent.user(left) == parent.user(right));
            let number = |&at: &Assignment| Permission(permissions.number(parent.permission(at).0));
            rows.map(|row| row.iter().map(number)).collect::<Lists<_>>()
        };
        let allowed = || {
            let rows = users.kept().iter().map(|&user| matrix.permissions_of(User(user)));
            let columns = permissions.kept().iter().map(|&held| matrix.users_of(Permission(held)));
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
