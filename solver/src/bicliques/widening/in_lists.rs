//! A widening role as lists of its lines, with a mark for each line. This suits a problem of any size, since it reads only
//! along the rows and the columns of the matrix.

use super::framed_role::{FramedRole, Pair};
use crate::base::{keep_common, leading_within, sift_into};
use crate::bicliques::marks::{Mark, Marks};
use crate::model::{Assignment, Line, Permission, Problem, User};
use crate::run::Budget;

pub(super) struct InLists<'a> {
    problem: &'a Problem,
    users: Lines<User>,
    permissions: Lines<Permission>,
}

/// The users or the permissions.
struct Lines<T> {
    marks: Marks<T>,
    /// Those of the role.
    taken: Vec<T>,
    /// Those inside the frame, in rising order. It may still list some that the role has taken since.
    open: Vec<T>,
}

impl<T: Line> Lines<T> {
    fn new(count: usize) -> Self {
        Self { marks: Marks::new(count), taken: Vec::new(), open: Vec::new() }
    }

    fn clear(&mut self) {
        for lines in [&mut self.taken, &mut self.open] {
            self.marks.set(lines, Mark::Outside);
            lines.clear();
        }
    }

    /// Gives the role a line, and returns whether that is new to it.
    #[inline(always)]
    fn take(&mut self, line: T) -> bool {
        let is_new = self.marks.change(line, Mark::InRole);
        self.taken.extend(is_new.then_some(line));
        is_new
    }

    /// Lets `narrow` strike out lines that were inside the frame.
    #[inline(always)]
    fn reopen(&mut self, budget: &mut Budget, narrow: impl FnOnce(&mut Vec<T>, &mut Budget)) {
        let Self { marks, open, .. } = self;
        budget.spend(4 * open.len());
        open.retain(|&line| marks[line] != Mark::InRole);
        marks.set(open, Mark::Outside);
        narrow(open, budget);
        marks.set(open, Mark::Inside);
    }

    /// Those of the frame, each once.
    fn all(&self) -> Vec<T> {
        let open = self.open.iter().filter(|&&line| self.marks[line] != Mark::InRole);
        self.taken.iter().chain(open).copied().collect()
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
        self.users.marks[user].min(self.permissions.marks[held])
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

        budget.spend(4 * biclique.len());
        users.reopen(budget, |open, budget| {
            for &held in &permissions.taken[1..] {
                budget.spend(4 * open.len());
                keep_common(open, allowed.users_of(held));
            }
        });
        permissions.reopen(budget, |open, budget| {
            if users.taken.len() > 1 {
                open.retain(|&held| {
                    let holding = leading_within(&users.taken, allowed.users_of(held));
                    budget.spend(4 * (1 + holding));
                    holding == users.taken.len()
                });
            }
        });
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
            permissions.reopen(budget, |open, _| keep_common(open, allowed.permissions_of(user)));
        }
        if is_new_permission && !users.open.is_empty() {
            users.reopen(budget, |open, _| keep_common(open, allowed.users_of(held)));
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
        let walk = problem.walk_of(&users, &permissions);
        budget.spend(2 * (users.len() + permissions.len()) + walk.cost());
        found.resize(walk.cost(), Assignment(0));
        let count = if walk.is_cheaper_by_rows() {
            self.permissions.marks.along_rows(problem, &users, found)
        } else {
            self.users.marks.down_columns(problem, &permissions, found)
        };
        found.truncate(count);
    }
}
