//! A problem seen from either side, without a transposed copy. The lines of that side pass for its users.

use std::borrow::Cow;

use crate::model::{Permission, Problem, Side, User};

#[derive(Clone, Copy)]
pub(super) struct Turned<'a> {
    pub(super) problem: &'a Problem,
    pub(super) side: Side,
}

/// One user's permissions, in rising order.
#[derive(PartialEq, Eq)]
pub(super) struct Row<'a> {
    pub(super) allowed: Cow<'a, [Permission]>,
    /// `None` if all that is allowed is required.
    pub(super) required: Option<Cow<'a, [Permission]>>,
}

impl<'a> Row<'a> {
    #[inline]
    pub(super) fn of(problem: &'a Problem, user: User) -> Self {
        let required = (!problem.is_whole()).then(|| problem.required_of(user).into());
        Self { allowed: problem.allowed().permissions_of(user).into(), required }
    }

    /// For a permission that is allowed.
    #[inline]
    pub(super) fn requires(&self, permission: Permission) -> bool {
        self.required.as_ref().is_none_or(|required| required.binary_search(&permission).is_ok())
    }
}

impl<'a> Turned<'a> {
    pub(super) fn user_count(self) -> usize {
        self.side.line_count(self.problem.allowed())
    }

    pub(super) fn permission_count(self) -> usize {
        self.side.other().line_count(self.problem.allowed())
    }

    /// The number of users who are allowed a permission.
    #[inline]
    pub(super) fn holder_count(self, permission: Permission) -> usize {
        match self.side {
            Side::Users => self.problem.allowed().users_of(permission).len(),
            Side::Permissions => self.problem.allowed().permissions_of(User(permission.0)).len(),
        }
    }

    #[inline]
    pub(super) fn row(self, user: User) -> Row<'a> {
        let Self { problem, side } = self;
        if side == Side::Users {
            return Row::of(problem, user);
        }
        let (column, turn) = (Permission(user.0), |holder: User| Permission(holder.0));
        let required = || problem.requirers_of(column).iter().copied().map(turn).collect();
        Row {
            allowed: problem.allowed().users_of(column).iter().copied().map(turn).collect(),
            required: (!problem.is_whole()).then(required),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_matrix;

    #[test]
    fn the_rows_of_the_other_side_are_those_of_the_transposed_problem() {
        for seed in 0..50 {
            let problem = Problem::whole(&random_matrix(seed, 12)).filtered(|at| at.0 % 3 >= seed as u32 % 2);
            let (turned, copy) =
                (Turned { problem: &problem, side: Side::Permissions }, problem.transposed());
            assert_eq!(turned.user_count(), copy.allowed().user_count());
            assert!(
                copy.allowed().users().all(|user| turned.row(user) == Row::of(&copy, user)),
                "seed {seed}"
            );
            for permission in copy.allowed().permissions() {
                assert_eq!(turned.holder_count(permission), copy.allowed().users_of(permission).len());
            }
        }
    }
}
