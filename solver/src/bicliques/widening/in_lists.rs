//! A widening role as lists of its lines, with a mark for each line. This suits a problem of any size.

use super::room::{Cell, Room};
use crate::base::sift_into;
use crate::bicliques::boxes::Mark;
use crate::model::{Assignment, Lookup, Permission, Problem, User};
use crate::run::Budget;

pub(super) struct InLists<'a> {
    problem: &'a Problem,
    lookup: Lookup<'a>,
    users: Lines,
    permissions: Lines,
}

/// The users or the permissions.
struct Lines {
    marks: Vec<Mark>,
    /// Those of the role, and those inside the frame. The second may still list some that the role has taken since.
    taken: Vec<u32>,
    open: Vec<u32>,
}

impl Lines {
    fn new(count: usize) -> Self {
        Self { marks: vec![Mark::Outside; count], taken: Vec::new(), open: Vec::new() }
    }

    fn clear(&mut self) {
        let lines = self.taken.drain(..).chain(self.open.drain(..));
        lines.for_each(|line| self.marks[line as usize] = Mark::Outside);
    }

    /// Gives the role a line, and returns whether that is new to it.
    #[inline(always)]
    fn take(&mut self, line: u32) -> bool {
        let is_new = std::mem::replace(&mut self.marks[line as usize], Mark::InRole) != Mark::InRole;
        self.taken.extend(is_new.then_some(line));
        is_new
    }

    /// Puts some lines inside the frame, unless the role has them.
    #[inline(always)]
    fn admit(&mut self, lines: impl ExactSizeIterator<Item = u32>) {
        sift_into(&mut self.open, lines, |line| {
            let mark = &mut self.marks[line as usize];
            *mark = Mark::Inside.max(*mark);
            *mark == Mark::Inside
        });
    }

    /// Puts outside those that fail a test, which all of the role's pass. Returns the steps taken.
    #[inline(always)]
    fn narrow(&mut self, passes: impl Fn(u32) -> bool) -> usize {
        let (marks, open, mut count) = (&mut self.marks[..], &mut self.open[..], 0);
        // Each is written, and kept by counting it: a branch here could not be predicted.
        for place in 0..open.len() {
            let line = open[place];
            let mark = marks[line as usize].min(if passes(line) { Mark::InRole } else { Mark::Outside });
            (marks[line as usize], open[count]) = (mark, line);
            count += usize::from(mark == Mark::Inside);
        }
        let steps = 3 * open.len();
        self.open.truncate(count);
        steps
    }

    /// Those of the frame, each once.
    fn all(&mut self) -> Vec<u32> {
        self.narrow(|_| true);
        [&self.taken[..], &self.open].concat()
    }
}

impl<'a> InLists<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let allowed = problem.allowed();
        let (users, permissions) = (Lines::new(allowed.user_count()), Lines::new(allowed.permission_count()));
        Self { problem, lookup: problem.lookup(), users, permissions }
    }

    #[inline(always)]
    fn marks(&self, (user, held): Cell) -> Mark {
        self.users.marks[user.index()].min(self.permissions.marks[held.index()])
    }

    #[inline(always)]
    fn sift(&self, candidates: &[Assignment], found: &mut Vec<Assignment>) {
        let pair = self.problem.pair_reader();
        sift_into(found, candidates.iter().copied(), |at| self.fits(pair(at)));
    }
}

impl Room for InLists<'_> {
    #[inline(always)]
    fn begin(&mut self, biclique: &[Assignment], budget: &mut Budget) {
        let Self { problem, lookup, users, permissions } = self;
        users.clear();
        permissions.clear();
        for (user, held) in biclique.iter().map(|&at| problem.pair(at)) {
            users.take(user.0);
            permissions.take(held.0);
        }
        // The shortest line of each side leaves the fewest for the others to strike out.
        let holders = |held: u32| problem.allowed().users_of(Permission(held));
        let held_by = |user: u32| problem.allowed().permissions_of(User(user));
        let rarest = permissions.taken.iter().copied().min_by_key(|&held| holders(held).len()).unwrap_or(0);
        let poorest = users.taken.iter().copied().min_by_key(|&user| held_by(user).len()).unwrap_or(0);
        users.admit(holders(rarest).iter().map(|user| user.0));
        permissions.admit(held_by(poorest).iter().map(|held| held.0));
        let mut steps = 4 * biclique.len() + 2 * (users.open.len() + permissions.open.len());
        for &held in permissions.taken.iter().filter(|&&held| held != rarest) {
            steps += users.narrow(|user| lookup.has_holder(Permission(held), User(user)));
        }
        for &user in users.taken.iter().filter(|&&user| user != poorest) {
            steps += permissions.narrow(|held| lookup.allows(User(user), Permission(held)));
        }
        budget.spend(steps);
    }

    #[inline(always)]
    fn fits(&self, cell: Cell) -> bool {
        self.marks(cell) != Mark::Outside
    }

    #[inline(always)]
    fn grants(&self, cell: Cell) -> bool {
        self.marks(cell) == Mark::InRole
    }

    #[inline(always)]
    fn take(&mut self, (user, held): Cell, budget: &mut Budget) {
        let Self { lookup, users, permissions, .. } = self;
        if users.take(user.0) {
            budget.spend(permissions.narrow(|other| lookup.allows(user, Permission(other))));
        }
        if permissions.take(held.0) {
            budget.spend(users.narrow(|other| lookup.has_holder(held, User(other))));
        }
    }

    /// Without candidates it reads the frame's rows or its columns, whichever are shorter.
    #[inline(always)]
    fn contents(
        &mut self,
        candidates: Option<&[Assignment]>,
        found: &mut Vec<Assignment>,
        budget: &mut Budget,
    ) {
        if let Some(candidates) = candidates {
            budget.spend(2 * candidates.len());
            return self.sift(candidates, found);
        }
        let (problem, users, permissions) = (self.problem, self.users.all(), self.permissions.all());
        let columns = permissions.iter().map(|&held| problem.column(Permission(held)));
        let by_rows: usize = users.iter().map(|&user| 4 + problem.row(User(user)).len()).sum();
        let by_columns: usize = columns.clone().map(|column| 4 + 3 * column.len()).sum();
        budget.spend(by_rows.min(by_columns));
        if by_columns < by_rows {
            return columns.for_each(|column| self.sift(column, found));
        }
        let marks = &self.permissions.marks[..];
        problem.visit_rows(&users, User, |user| {
            let mut held = problem.required_of(User(user)).iter();
            let fits = |_| held.next().is_some_and(|held| marks[held.index()] != Mark::Outside);
            sift_into(found, problem.row(User(user)), fits);
        });
    }
}
