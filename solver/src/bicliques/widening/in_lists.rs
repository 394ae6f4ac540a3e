//! A widening role as lists of its lines, with a mark for each line. This suits a problem of any size, since it reads only
//! along the rows and the columns of the matrix.

use super::framed_role::{FramedRole, Pair};
use crate::base::{keep_common, leading_within, sift_into};
use crate::bicliques::boxes::Mark;
use crate::model::{Assignment, Permission, Problem, User};
use crate::run::Budget;

pub(super) struct InLists<'a> {
    problem: &'a Problem,
    users: Lines<User>,
    permissions: Lines<Permission>,
}

trait Line {
    fn place(self) -> usize;
}

impl Line for User {
    fn place(self) -> usize {
        self.index()
    }
}

impl Line for Permission {
    fn place(self) -> usize {
        self.index()
    }
}

/// The users or the permissions.
struct Lines<T> {
    marks: Vec<Mark>,
    /// Those of the role.
    taken: Vec<T>,
    /// Those inside the frame, in rising order. It may still list some that the role has taken since.
    open: Vec<T>,
}

impl<T: Copy + Default + Ord + Line> Lines<T> {
    fn new(count: usize) -> Self {
        Self { marks: vec![Mark::Outside; count], taken: Vec::new(), open: Vec::new() }
    }

    fn clear(&mut self) {
        let lines = self.taken.drain(..).chain(self.open.drain(..));
        lines.for_each(|line| self.marks[line.place()] = Mark::Outside);
    }

    /// Gives the role a line, and returns whether that is new to it.
    #[inline(always)]
    fn take(&mut self, line: T) -> bool {
        let is_new = std::mem::replace(&mut self.marks[line.place()], Mark::InRole) != Mark::InRole;
        self.taken.extend(is_new.then_some(line));
        is_new
    }

    /// Lets `change` decide anew which lines are inside the frame. Returns the steps taken, beside those of `change`.
    #[inline(always)]
    fn reopen(&mut self, change: impl FnOnce(&mut Vec<T>)) -> usize {
        let Self { marks, open, .. } = self;
        let steps = 4 * open.len();
        open.retain(|&line| marks[line.place()] != Mark::InRole);
        open.iter().for_each(|&line| marks[line.place()] = Mark::Outside);
        change(open);
        open.iter().for_each(|&line| marks[line.place()] = Mark::Inside);
        steps
    }

    /// Appends the assignments whose lines, which are given beside them, are inside the frame.
    #[inline(always)]
    fn sift(
        &self,
        assignments: impl ExactSizeIterator<Item = Assignment>,
        lines: &[T],
        found: &mut Vec<Assignment>,
    ) {
        let (marks, mut lines) = (&self.marks[..], lines.iter());
        sift_into(found, assignments, |_| {
            lines.next().is_some_and(|&line| marks[line.place()] != Mark::Outside)
        });
    }

    /// Those of the frame, each once.
    fn all(&mut self) -> Vec<T> {
        self.reopen(|_| ());
        [&self.taken[..], &self.open].concat()
    }
}

impl<'a> InLists<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let allowed = problem.allowed();
        Self {
            problem,
            users: Lines::new(allowed.user_count()),
            permissions: Lines::new(allowed.permission_count()),
        }
    }

    #[inline(always)]
    fn mark(&self, (user, held): Pair) -> Mark {
        self.users.marks[user.index()].min(self.permissions.marks[held.index()])
    }
}

impl FramedRole for InLists<'_> {
    fn begin(&mut self, biclique: &[Assignment], budget: &mut Budget) {
        let (allowed, Self { problem, users, permissions }) = (self.problem.allowed(), self);
        users.clear();
        permissions.clear();
        for (user, held) in biclique.iter().map(|&at| problem.pair(at)) {
            users.take(user);
            permissions.take(held);
        }
        // The shortest line of each side leaves the fewest for the others to strike out.
        users.taken.sort_unstable();
        permissions.taken.sort_by_key(|&held| allowed.users_of(held).len());
        let rows = users.taken.iter().map(|&user| allowed.permissions_of(user));
        users.open.extend(allowed.users_of(permissions.taken[0]));
        permissions.open.extend(rows.min_by_key(|row| row.len()).unwrap_or_default());

        let mut steps = 4 * biclique.len();
        let steps_for_marks = users.reopen(|open| {
            for &held in &permissions.taken[1..] {
                steps += 4 * open.len();
                keep_common(open, allowed.users_of(held));
            }
        }) + permissions.reopen(|open| {
            if users.taken.len() > 1 {
                open.retain(|&held| {
                    let holding = leading_within(&users.taken, allowed.users_of(held));
                    steps += 4 * (1 + holding);
                    holding == users.taken.len()
                });
            }
        });
        budget.spend(steps + steps_for_marks);
    }

    #[inline(always)]
    fn fits(&self, cell: Pair) -> bool {
        self.mark(cell) != Mark::Outside
    }

    #[inline(always)]
    fn grants(&self, cell: Pair) -> bool {
        self.mark(cell) == Mark::InRole
    }

    #[inline(always)]
    fn take(&mut self, (user, held): Pair, budget: &mut Budget) {
        let (allowed, Self { users, permissions, .. }) = (self.problem.allowed(), self);
        let (is_new_user, is_new_permission) = (users.take(user), permissions.take(held));
        if is_new_user && !permissions.open.is_empty() {
            budget.spend(permissions.reopen(|open| keep_common(open, allowed.permissions_of(user))));
        }
        if is_new_permission && !users.open.is_empty() {
            budget.spend(users.reopen(|open| keep_common(open, allowed.users_of(held))));
        }
    }

    /// Without candidates it reads the frame's rows or its columns, whichever are shorter.
    fn contents(
        &mut self,
        candidates: Option<&[Assignment]>,
        found: &mut Vec<Assignment>,
        budget: &mut Budget,
    ) {
        let problem = self.problem;
        if let Some(candidates) = candidates {
            let pair = problem.pair_reader();
            budget.spend(2 * candidates.len());
            return sift_into(found, candidates.iter().copied(), |at| self.fits(pair(at)));
        }
        let (users, permissions) = (self.users.all(), self.permissions.all());
        let by_rows: usize = users.iter().map(|&user| 4 + problem.row(user).len()).sum();
        let by_columns: usize = permissions.iter().map(|&held| 4 + problem.column(held).len()).sum();
        budget.spend(by_rows.min(by_columns));
        if by_rows <= by_columns {
            let row = |user| self.permissions.sift(problem.row(user), problem.required_of(user), found);
            problem.visit_rows(&users, |user| user, row);
        } else {
            for held in permissions {
                self.users.sift(problem.column(held).iter().copied(), problem.requirers_of(held), found);
            }
        }
    }
}
