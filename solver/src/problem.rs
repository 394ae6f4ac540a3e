//! The one model of every algorithm: what a role may grant, and what still must be granted.
//!
//! The required assignments are a subset of the allowed ones. A solution names assignments only, never
//! users or permissions, so a subproblem is free to renumber those, or even to swap the two sides.

use std::ops::Range;
use std::sync::OnceLock;

use crate::bits::BitTable;
use crate::index::{Assignment, Permission, User};
use crate::lists::Lists;
use crate::matrix::Matrix;

/// The most cells for which the allowed matrix is also kept as bits: 32 MiB buys look-ups without a search.
const DENSE_CELLS: usize = 1 << 28;

#[derive(Clone)]
pub(crate) struct Problem {
    allowed: Matrix,
    /// The required permissions of each user. An [`Assignment`] is a position among these.
    required: Lists<Permission>,
    users: Vec<User>,
    /// The required assignments of each permission.
    columns: Lists<Assignment>,
    dense: OnceLock<Option<BitTable>>,
    walks: OnceLock<Walks>,
}

/// The steps that it takes to walk a box, by the side that it is walked from.
#[derive(Clone)]
struct Walks {
    /// For a permission, the required assignments of its users.
    by_rows: Vec<usize>,
    /// For a user, the required assignments of its permissions.
    by_columns: Vec<usize>,
}

impl Problem {
    /// The problem of granting the whole matrix.
    pub(crate) fn whole(matrix: &Matrix) -> Self {
        Self::new(matrix.clone(), matrix.rows().clone())
    }

    pub(crate) fn new(allowed: Matrix, required: Lists<Permission>) -> Self {
        let mut users = Vec::with_capacity(required.items().len());
        allowed.users().for_each(|user| users.resize(required.range(user.index()).end, user));
        let entries =
            required.items().iter().enumerate().map(|(at, held)| (held.index(), Assignment(at as u32)));
        let columns = Lists::grouped(allowed.permission_count(), entries);
        Self { allowed, required, users, columns, dense: OnceLock::new(), walks: OnceLock::new() }
    }

    #[inline(always)]
    pub(crate) fn allowed(&self) -> &Matrix {
        &self.allowed
    }

    /// The number of required assignments.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.users.len()
    }

    pub(crate) fn assignments(&self) -> impl ExactSizeIterator<Item = Assignment> + Clone + use<> {
        (0..self.len() as u32).map(Assignment)
    }

    #[inline(always)]
    pub(crate) fn user(&self, assignment: Assignment) -> User {
        self.users[assignment.index()]
    }

    #[inline(always)]
    pub(crate) fn permission(&self, assignment: Assignment) -> Permission {
        self.required.items()[assignment.index()]
    }

    #[inline(always)]
    pub(crate) fn pair(&self, assignment: Assignment) -> (User, Permission) {
        (self.user(assignment), self.permission(assignment))
    }

    /// The required permissions of a user, in rising order.
    #[inline(always)]
    pub(crate) fn required_of(&self, user: User) -> &[Permission] {
        &self.required[user.index()]
    }

    /// The required assignments of a user, in the order of [`Self::required_of`].
    #[inline(always)]
    pub(crate) fn row(&self, user: User) -> impl ExactSizeIterator<Item = Assignment> + Clone + use<> {
        let Range { start, end } = self.required.range(user.index());
        (start as u32..end as u32).map(Assignment)
    }

    /// The required assignments of a permission, by rising user.
    #[inline(always)]
    pub(crate) fn column(&self, permission: Permission) -> &[Assignment] {
        &self.columns[permission.index()]
    }

    /// The assignment, if it is required.
    #[inline]
    pub(crate) fn find(&self, user: User, permission: Permission) -> Option<Assignment> {
        let offset = self.required_of(user).binary_search(&permission).ok()?;
        Some(Assignment((self.required.range(user.index()).start + offset) as u32))
    }

    /// The quickest way to ask what is allowed.
    #[inline]
    pub(crate) fn lookup(&self) -> Lookup<'_> {
        let dense = self.dense.get_or_init(|| {
            let (users, permissions) = (self.allowed.user_count(), self.allowed.permission_count());
            (users.saturating_mul(permissions.next_multiple_of(64)) <= DENSE_CELLS).then(|| {
                let mut table = BitTable::new(users, permissions);
                self.allowed.pairs().for_each(|(user, held)| table.insert(user.index(), held.index()));
                table
            })
        });
        Lookup { problem: self, dense: dense.as_ref() }
    }

    /// The steps that it takes to walk the assignment's box by rows, and by columns.
    #[inline]
    pub(crate) fn walks(&self, assignment: Assignment) -> (usize, usize) {
        let walks = self.walks.get_or_init(|| {
            let allowed = &self.allowed;
            let by_rows = |held| allowed.users_of(held).iter().map(|&user| 1 + self.row(user).len()).sum();
            let by_columns =
                |user| allowed.permissions_of(user).iter().map(|&held| 1 + self.column(held).len()).sum();
            Walks {
                by_rows: allowed.permissions().map(by_rows).collect(),
                by_columns: allowed.users().map(by_columns).collect(),
            }
        });
        let (user, permission) = self.pair(assignment);
        (walks.by_rows[permission.index()], walks.by_columns[user.index()])
    }

    /// The number of cells in the assignment's box: a cheap stand-in for its number of neighbours.
    #[inline]
    pub(crate) fn box_area(&self, assignment: Assignment) -> u64 {
        let (user, permission) = self.pair(assignment);
        self.allowed.permissions_of(user).len() as u64 * self.allowed.users_of(permission).len() as u64
    }
}

/// Answers whether a role may grant a pair.
#[derive(Clone, Copy)]
pub(crate) struct Lookup<'a> {
    problem: &'a Problem,
    dense: Option<&'a BitTable>,
}

impl Lookup<'_> {
    #[inline(always)]
    pub(crate) fn allows(self, user: User, permission: Permission) -> bool {
        match self.dense {
            Some(table) => table.contains(user.index(), permission.index()),
            None => self.problem.allowed.holds(user, permission),
        }
    }

    /// Whether one role can grant both.
    #[inline(always)]
    pub(crate) fn compatible(self, left: Assignment, right: Assignment) -> bool {
        let ((u, p), (v, q)) = (self.problem.pair(left), self.problem.pair(right));
        self.allows(u, q) && self.allows(v, p)
    }
}
