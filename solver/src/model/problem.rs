//! The one model of every algorithm: what a role may grant, and what still must be granted.
//!
//! The required assignments are a subset of the allowed ones. A solution names assignments only, never
//! users or permissions, so a subproblem is free to renumber those, or even to swap the two sides.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::grid::Grid;
use super::index::{Assignment, Permission, User};
use super::lookup::AllowedBits;
use super::matrix::Matrix;
use crate::base::{ITEMS_PER_TASK, Lists, sifted};

/// Rows are fetched so many at a time, unless the problem is small enough to stay in the cache.
const ROWS_AHEAD: usize = 32;
const CACHED_ASSIGNMENTS: usize = 100_000;

#[derive(Clone)]
pub(crate) struct Problem {
    allowed: Matrix,
    /// The required permissions of each user. An [`Assignment`] is a position among these.
    required: Arc<Lists<Permission>>,
    /// The user of each assignment. Like the tables below, it is made when it is first needed.
    users: OnceLock<Vec<User>>,
    /// The required assignments of each permission, and their users. Looking those up one by one would miss the cache.
    columns: OnceLock<Lists<Assignment>>,
    column_users: OnceLock<Lists<User>>,
    bits: OnceLock<AllowedBits>,
    grid: OnceLock<Option<Grid>>,
    walks: OnceLock<Walks>,
}

/// The steps that it takes to walk one box by rows, and by columns.
#[derive(Clone, Copy)]
pub(crate) struct Walk {
    pub(crate) by_rows: usize,
    pub(crate) by_columns: usize,
}

impl Walk {
    /// What the cheaper side costs.
    #[inline]
    pub(crate) fn cost(self) -> usize {
        self.by_rows.min(self.by_columns)
    }

    #[inline]
    pub(crate) fn is_cheaper_by_rows(self) -> bool {
        self.cost() == self.by_rows
    }
}

/// The steps that it takes to walk any box, by the side that it is walked from.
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

    pub(crate) fn new(allowed: Matrix, required: impl Into<Arc<Lists<Permission>>>) -> Self {
        let (users, columns, column_users, bits, grid, walks) = Default::default();
        Self { allowed, required: required.into(), users, columns, column_users, bits, grid, walks }
    }

    /// The problem that allows the same, and requires these assignments.
    pub(crate) fn requiring(&self, required: &Matrix) -> Self {
        Self::new(self.allowed.clone(), required.rows().clone())
    }

    /// The problem that allows the same, and requires the assignments that pass a test.
    pub(crate) fn filtered(&self, keep: impl Fn(Assignment) -> bool + Sync) -> Self {
        let row = |user| self.row(user).filter(|&at| keep(at)).map(|at| self.permission(at));
        Self::new(self.allowed.clone(), self.allowed.users().map(row).collect::<Lists<_>>())
    }

    /// The problem with users and permissions swapped. Its assignments are those of each column in turn.
    ///
    /// The two sides are symmetric, so a technique is written for one, and reaches the other through this.
    pub(crate) fn transposed(&self) -> Self {
        if self.is_whole() {
            let allowed = self.allowed.transposed();
            let required = allowed.rows().clone();
            return Self::new(allowed, required);
        }
        let required = || self.columns().map(|assignment| Permission(self.user(assignment).0));
        Self::build(|| self.allowed.transposed(), required)
    }

    /// Makes what is allowed and what is required side by side. Both have a row for each user.
    pub(super) fn build(
        allowed: impl FnOnce() -> Matrix + Send,
        required: impl FnOnce() -> Lists<Permission> + Send,
    ) -> Self {
        let (allowed, (users, required)) = rayon::join(allowed, || {
            let required = required();
            (user_of_each(&required), required)
        });
        Self { users: users.into(), ..Self::new(allowed, required) }
    }

    #[inline(always)]
    pub(crate) fn allowed(&self) -> &Matrix {
        &self.allowed
    }

    /// The number of required assignments.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.required.items().len()
    }

    /// Whether all that is allowed is required.
    pub(crate) fn is_whole(&self) -> bool {
        self.len() == self.allowed.assignment_count()
    }

    /// About the memory that the problem takes, once its tables are built.
    pub(crate) fn bytes(&self) -> usize {
        let (users, permissions) = (self.allowed.user_count(), self.allowed.permission_count());
        let lists = self.required.bytes() + size_of::<User>() * self.len() + 2 * self.columns().bytes();
        let tables = AllowedBits::bytes_for(&self.allowed) + Grid::bytes_for(&self.allowed).unwrap_or(0);
        self.allowed.bytes() + lists + tables + size_of::<usize>() * (users + permissions)
    }

    pub(crate) fn assignments(&self) -> impl ExactSizeIterator<Item = Assignment> + Clone + use<> {
        (0..self.len() as u32).map(Assignment)
    }

    /// The assignments that pass a test, in order, on all threads if they are many.
    pub(crate) fn assignments_where(&self, test: impl Fn(Assignment) -> bool + Sync) -> Vec<Assignment> {
        let stretch = |start: usize| {
            sifted((start as u32..self.len().min(start + ITEMS_PER_TASK) as u32).map(Assignment), &test)
        };
        (0..self.len()).into_par_iter().step_by(ITEMS_PER_TASK).map(stretch).collect::<Vec<_>>().concat()
    }

    #[inline(always)]
    pub(crate) fn user(&self, assignment: Assignment) -> User {
        self.users()[assignment.index()]
    }

    #[inline(always)]
    fn users(&self) -> &[User] {
        self.users.get_or_init(|| user_of_each(&self.required))
    }

    #[inline(always)]
    pub(crate) fn permission(&self, assignment: Assignment) -> Permission {
        self.required.items()[assignment.index()]
    }

    #[inline(always)]
    pub(crate) fn pair(&self, assignment: Assignment) -> (User, Permission) {
        (self.user(assignment), self.permission(assignment))
    }

    /// [`Self::pair`], for a hot loop. It finds the tables only once.
    #[inline(always)]
    pub(crate) fn pair_reader(&self) -> impl Fn(Assignment) -> (User, Permission) {
        let (users, permissions) = (self.users(), &self.required.items()[..self.users().len()]);
        move |assignment| (users[assignment.index()], permissions[assignment.index()])
    }

    /// As [`Self::user`], by a search. For a few assignments of a large problem, that spares making the table.
    pub(super) fn seek_user(&self, assignment: Assignment) -> User {
        User(self.required.list_at(assignment.index()) as u32)
    }

    /// As [`Self::pair`], by [`Self::seek_user`].
    pub(crate) fn seek_pair(&self, assignment: Assignment) -> (User, Permission) {
        (self.seek_user(assignment), self.permission(assignment))
    }

    /// The required permissions of each user.
    pub(crate) fn required(&self) -> &Lists<Permission> {
        &self.required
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

    /// Calls `visit` with some items, each of which names a user whose required row it will read.
    #[inline]
    pub(crate) fn visit_rows<T: Copy>(
        &self,
        items: &[T],
        user: impl Fn(T) -> User,
        mut visit: impl FnMut(T),
    ) {
        for batch in items.chunks(ROWS_AHEAD) {
            if self.len() > CACHED_ASSIGNMENTS {
                self.required.fetch(batch.iter().map(|&item| user(item).index()));
            }
            batch.iter().for_each(|&item| visit(item));
        }
    }

    /// Something for each assignment, from each row in turn, on several threads if they are many. Each thread gets its
    /// own `scratch`.
    pub(crate) fn map_rows<T: Copy + Default + Send + Sync, Scratch>(
        &self,
        scratch: impl Fn() -> Scratch + Sync,
        fill: impl Fn(&mut Scratch, User, &mut [T]) + Sync,
    ) -> Vec<T> {
        let mut rows = Lists::of_lengths(self.required.iter().map(<[_]>::len));
        rows.change_each(scratch, |scratch, user, row| fill(scratch, User(user as u32), row));
        rows.into_items()
    }

    /// The required assignments of a permission, by rising user.
    #[inline(always)]
    pub(crate) fn column(&self, permission: Permission) -> &[Assignment] {
        &self.columns()[permission.index()]
    }

    /// The users of [`Self::column`].
    #[inline(always)]
    pub(crate) fn requirers_of(&self, permission: Permission) -> &[User] {
        &self.column_users()[permission.index()]
    }

    #[inline(always)]
    fn column_users(&self) -> &Lists<User> {
        if self.is_whole() {
            return self.allowed.columns();
        }
        self.column_users.get_or_init(|| {
            self.required
                .inverted(self.allowed.permission_count(), Permission::index, |user, _| User(user as u32))
        })
    }

    /// The required assignments of each permission in turn.
    pub(super) fn by_column(&self) -> &[Assignment] {
        self.columns().items()
    }

    #[inline(always)]
    fn columns(&self) -> &Lists<Assignment> {
        self.columns.get_or_init(|| {
            self.required
                .inverted(self.allowed.permission_count(), Permission::index, |_, at| Assignment(at as u32))
        })
    }

    /// The assignment, if it is required.
    #[inline]
    pub(crate) fn find(&self, user: User, permission: Permission) -> Option<Assignment> {
        let offset = self.required_of(user).binary_search(&permission).ok()?;
        Some(Assignment((self.required.range(user.index()).start + offset) as u32))
    }

    /// [`Self::find`], for a hot loop. It needs no search if the problem has a grid.
    #[inline(always)]
    pub(crate) fn finder(&self) -> impl Fn(User, Permission) -> Option<Assignment> + Copy {
        let grid = self.grid();
        move |user, held| grid.map_or_else(|| self.find(user, held), |grid| grid.find(user, held))
    }

    /// The quickest way to ask what is allowed.
    #[inline]
    pub(crate) fn lookup(&self) -> Lookup<'_> {
        Lookup { problem: self, bits: self.bits.get_or_init(|| AllowedBits::new(&self.allowed)) }
    }

    /// The problem as bit rows, if it is dense enough.
    pub(crate) fn grid(&self) -> Option<&Grid> {
        let grid = || Grid::bytes_for(&self.allowed).map(|_| Grid::new(&self.allowed, &self.required));
        self.grid.get_or_init(grid).as_ref()
    }

    #[inline]
    pub(crate) fn walk(&self, assignment: Assignment) -> Walk {
        let ((user, permission), walks) = (self.pair(assignment), self.all_walks());
        Walk { by_rows: walks.by_rows[permission.index()], by_columns: walks.by_columns[user.index()] }
    }

    /// The walks of the box of any users and permissions.
    pub(crate) fn walk_of(&self, users: &[User], permissions: &[Permission]) -> Walk {
        Walk { by_rows: self.steps_along(users), by_columns: self.steps_down(permissions) }
    }

    /// The steps that it takes to read what some users require.
    pub(crate) fn steps_along(&self, users: &[User]) -> usize {
        users.iter().map(|&user| 1 + self.row(user).len()).sum()
    }

    fn steps_down(&self, permissions: &[Permission]) -> usize {
        let columns = self.columns();
        permissions.iter().map(|held| 1 + columns.range(held.index()).len()).sum()
    }

    /// Makes the tables that walking boxes needs, so that no thread waits for them later.
    pub(crate) fn prepare_walks(&self) {
        self.all_walks();
        self.column_users();
    }

    #[inline]
    fn all_walks(&self) -> &Walks {
        self.walks.get_or_init(|| {
            let allowed = &self.allowed;
            Walks {
                by_rows: allowed.permissions().map(|held| self.steps_along(allowed.users_of(held))).collect(),
                by_columns: allowed
                    .users()
                    .map(|user| self.steps_down(allowed.permissions_of(user)))
                    .collect(),
            }
        })
    }

    /// The number of cells in the assignment's box: a cheap stand-in for its number of neighbours.
    #[inline]
    pub(crate) fn box_area(&self, assignment: Assignment) -> u64 {
        let (user, permission) = self.pair(assignment);
        self.allowed.permissions_of(user).len() as u64 * self.allowed.users_of(permission).len() as u64
    }
}

fn user_of_each(required: &Lists<Permission>) -> Vec<User> {
    let mut users = Vec::with_capacity(required.items().len());
    (0..required.len()).for_each(|user| users.resize(required.range(user).end, User(user as u32)));
    users
}

/// Answers whether a role may grant a pair.
#[derive(Clone, Copy)]
pub(crate) struct Lookup<'a> {
    problem: &'a Problem,
    bits: &'a AllowedBits,
}

impl Lookup<'_> {
    #[inline(always)]
    pub(crate) fn allows(self, user: User, permission: Permission) -> bool {
        self.bits.allows(&self.problem.allowed, user, permission)
    }

    /// As [`Self::allows`], and quicker where the permission stays the same from one question to the next.
    #[inline(always)]
    pub(crate) fn has_holder(self, permission: Permission, user: User) -> bool {
        self.bits.has_holder(&self.problem.allowed, permission, user)
    }

    /// The permissions that a role of these users may grant, in rising order; none if there is no user.
    pub(crate) fn shared_by(self, users: &[User]) -> Vec<Permission> {
        self.bits.shared_by(&self.problem.allowed, users)
    }

    /// Whether one role can grant both. It is quickest where the first stays the same from one question to the next.
    #[inline(always)]
    pub(crate) fn compatible(self, left: Assignment, right: Assignment) -> bool {
        let ((u, p), (v, q)) = (self.problem.pair(left), self.problem.pair(right));
        self.allows(u, q) && self.has_holder(p, v)
    }
}
