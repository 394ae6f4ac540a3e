//! Where each line stands with a box or a frame, and the required assignments that this selects.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use crate::model::{Assignment, Line, Permission, Problem, User};

/// Where a user, a permission or an assignment stands with a box or a frame.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    #[default]
    Outside,
    Inside,
    /// Inside, and the frame's role has it already.
    InRole,
}

/// A mark for each user, or for each permission.
pub(super) struct Marks<T>(Vec<Mark>, PhantomData<T>);

impl<T: Line> Marks<T> {
    /// All are outside.
    pub(super) fn new(count: usize) -> Self {
        Self(vec![Mark::Outside; count], PhantomData)
    }

    #[inline(always)]
    pub(super) fn set(&mut self, lines: &[T], mark: Mark) {
        let marks = &mut self.0[..];
        lines.iter().for_each(|&line| marks[line.place()] = mark);
    }

    /// Gives a line a mark, and returns whether it had another.
    #[inline(always)]
    pub(super) fn change(&mut self, line: T, mark: Mark) -> bool {
        std::mem::replace(&mut self[line], mark) != mark
    }

    /// Each line once. All marks are outside before and after.
    pub(super) fn distinct(&mut self, lines: impl Iterator<Item = T>) -> Vec<T> {
        let distinct = Vec::from_iter(lines.filter(|&line| self.change(line, Mark::Inside)));
        self.set(&distinct, Mark::Outside);
        distinct
    }

    /// Copies the assignments whose lines are not outside to `found`, from place `count` on. Returns the next free place.
    #[inline(always)]
    fn sift(
        &self,
        assignments: impl Iterator<Item = Assignment>,
        lines: &[T],
        found: &mut [Assignment],
        mut count: usize,
    ) -> usize {
        // Each is written, and kept by counting it: a branch here could not be predicted.
        let marks = &self.0[..];
        for (assignment, line) in assignments.zip(lines) {
            found[count] = assignment;
            count += usize::from(marks[line.place()] != Mark::Outside);
        }
        count
    }
}

impl Marks<Permission> {
    /// Finds what some users require of the marked permissions, and returns how many those are. `found` needs room for all
    /// that the users require.
    #[inline]
    pub(super) fn along_rows(&self, problem: &Problem, users: &[User], found: &mut [Assignment]) -> usize {
        let mut count = 0;
        let visit = |user| count = self.sift(problem.row(user), problem.required_of(user), found, count);
        problem.visit_rows(users, |user| user, visit);
        count
    }
}

impl Marks<User> {
    /// As [`Marks::along_rows`], with the sides swapped.
    #[inline]
    pub(super) fn down_columns(
        &self,
        problem: &Problem,
        permissions: &[Permission],
        found: &mut [Assignment],
    ) -> usize {
        let mut count = 0;
        for &held in permissions {
            count = self.sift(problem.column(held).iter().copied(), problem.requirers_of(held), found, count);
        }
        count
    }
}

impl<T: Line> Index<T> for Marks<T> {
    type Output = Mark;

    #[inline(always)]
    fn index(&self, line: T) -> &Mark {
        &self.0[line.place()]
    }
}

impl<T: Line> IndexMut<T> for Marks<T> {
    #[inline(always)]
    fn index_mut(&mut self, line: T) -> &mut Mark {
        &mut self.0[line.place()]
    }
}
