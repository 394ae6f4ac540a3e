//! Finding what is compatible with an assignment, without a graph.
//!
//! Everything compatible with (u, p) lies in its box, U(p) × P(u). The required assignments there are
//! its neighbours, and it counts as one of them.

use crate::base::Random;
use crate::model::{Assignment, Permission, Problem, Role, User, Walk};
use crate::run::Budget;

/// Where a user, a permission or an assignment stands with a box or a frame.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    #[default]
    Outside,
    Inside,
    /// Inside, and the frame's role has it already.
    InRole,
}

impl Mark {
    /// 1 inside a box and 0 outside, for counting without a branch.
    #[inline(always)]
    fn count(self) -> usize {
        self as usize
    }
}

/// One thread's scratch space for walking boxes. All marks are outside between calls.
pub(crate) struct Walker<'a> {
    problem: &'a Problem,
    user_marks: Vec<Mark>,
    permission_marks: Vec<Mark>,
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
            user_marks: vec![Mark::Outside; problem.allowed().user_count()],
            permission_marks: vec![Mark::Outside; problem.allowed().permission_count()],
            found: Vec::new(),
        }
    }

    /// The neighbours of an assignment, in no fixed order, walked from the cheaper side.
    pub(crate) fn neighbours(&mut self, assignment: Assignment, budget: &mut Budget) -> &[Assignment] {
        let (allowed, (user, permission)) = (self.problem.allowed(), self.problem.pair(assignment));
        let (users, permissions) = (allowed.users_of(permission), allowed.permissions_of(user));
        self.within(users, permissions, self.problem.walk(assignment), budget)
    }

    /// The required assignments of some users and permissions, by the cheaper of these walks.
    #[inline]
    fn within(
        &mut self,
        users: &[User],
        permissions: &[Permission],
        walk: Walk,
        budget: &mut Budget,
    ) -> &[Assignment] {
        budget.spend(users.len() + permissions.len() + walk.cost());
        if walk.is_cheaper_by_rows() {
            self.along_rows(users, permissions, walk.by_rows)
        } else {
            self.down_columns(users, permissions, walk.by_columns)
        }
    }

    /// Its neighbours among at most so many users, who are one in so many of those that it has.
    pub(crate) fn some_neighbours(
        &mut self,
        assignment: Assignment,
        most_users: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> (&[Assignment], usize) {
        let (problem, (user, permission)) = (self.problem, self.problem.pair(assignment));
        let (holders, permissions) =
            (problem.allowed().users_of(permission), problem.allowed().permissions_of(user));
        let stride = holders.len().div_ceil(most_users);
        let users: Vec<_> = holders[random.below(stride)..].iter().copied().step_by(stride).collect();
        let steps = users.iter().map(|&user| 1 + problem.row(user).len()).sum();
        budget.spend(steps + permissions.len());
        (self.along_rows(&users, permissions, steps), stride)
    }

    /// The required assignments of some users and permissions. The users must require fewer than `steps` in all.
    #[inline]
    fn along_rows(&mut self, users: &[User], permissions: &[Permission], steps: usize) -> &[Assignment] {
        let Self { problem, permission_marks, found, .. } = self;
        found.resize(found.len().max(steps), Assignment(0));
        // Each candidate is written, and kept by counting it: a branch here could not be predicted.
        let (found, marks, mut count) = (&mut found[..], &mut permission_marks[..], 0);
        permissions.iter().for_each(|held| marks[held.index()] = Mark::Inside);
        problem.visit_rows(
            users,
            |user| user,
            |user| {
                for (candidate, held) in problem.row(user).zip(problem.required_of(user)) {
                    found[count] = candidate;
                    count += marks[held.index()].count();
                }
            },
        );
        permissions.iter().for_each(|held| marks[held.index()] = Mark::Outside);
        &found[..count]
    }

    /// As [`Self::along_rows`], where the permissions are required fewer than `steps` times.
    fn down_columns(&mut self, users: &[User], permissions: &[Permission], steps: usize) -> &[Assignment] {
        let Self { problem, user_marks, found, .. } = self;
        found.resize(found.len().max(steps), Assignment(0));
        let (found, marks, mut count) = (&mut found[..], &mut user_marks[..], 0);
        users.iter().for_each(|user| marks[user.index()] = Mark::Inside);
        for &permission in permissions {
            for (&candidate, user) in problem.column(permission).iter().zip(problem.requirers_of(permission))
            {
                found[count] = candidate;
                count += marks[user.index()].count();
            }
        }
        users.iter().for_each(|user| marks[user.index()] = Mark::Outside);
        &found[..count]
    }

    /// The required assignments in the box of a span: of users who hold one of its permissions, and of permissions that
    /// one of its users holds. All that is compatible with an assignment of the span is among them.
    pub(crate) fn near(&mut self, span: &Span, budget: &mut Budget) -> Vec<Assignment> {
        let (problem, allowed) = (self.problem, self.problem.allowed());
        let holders = span.permissions.iter().flat_map(|&held| allowed.users_of(held));
        let held = span.users.iter().flat_map(|&user| allowed.permissions_of(user));
        let users = distinct(holders.copied(), &mut self.user_marks, User::index);
        let permissions = distinct(held.copied(), &mut self.permission_marks, Permission::index);
        let walk = Walk {
            by_rows: users.iter().map(|&user| 1 + problem.row(user).len()).sum(),
            by_columns: permissions.iter().map(|&held| 1 + problem.column(held).len()).sum(),
        };
        budget.spend(8 * (users.len() + permissions.len()));
        self.within(&users, &permissions, walk, budget).to_vec()
    }

    /// Calls `tell` with each candidate and the lesser of its user's and its permission's mark.
    #[inline]
    pub(super) fn classify(
        &mut self,
        users: &[(User, Mark)],
        permissions: &[(Permission, Mark)],
        candidates: impl Iterator<Item = Assignment>,
        mut tell: impl FnMut(Assignment, Mark),
    ) {
        let Self { problem, user_marks, permission_marks, .. } = self;
        users.iter().for_each(|&(user, mark)| user_marks[user.index()] = mark);
        permissions.iter().for_each(|&(held, mark)| permission_marks[held.index()] = mark);
        let pair = problem.pair_reader();
        for candidate in candidates {
            let (user, held) = pair(candidate);
            tell(candidate, user_marks[user.index()].min(permission_marks[held.index()]));
        }
        users.iter().for_each(|(user, _)| user_marks[user.index()] = Mark::Outside);
        permissions.iter().for_each(|(held, _)| permission_marks[held.index()] = Mark::Outside);
    }

    /// The role that grants some compatible assignments, and has no user or permission beyond theirs.
    pub(crate) fn role(&mut self, assignments: &[Assignment]) -> Role {
        let mut span = Span::default();
        self.span(assignments, &mut span);
        span.users.sort_unstable();
        span.permissions.sort_unstable();
        Role { users: span.users, permissions: span.permissions }
    }

    /// Those of some assignments that bring a further user or a further permission.
    pub(crate) fn spanning(&mut self, assignments: impl Iterator<Item = Assignment>) -> Vec<Assignment> {
        let Self { problem, user_marks, permission_marks, .. } = self;
        let mut spanning = Vec::new();
        for assignment in assignments {
            let (user, held) = problem.pair(assignment);
            if user_marks[user.index()].min(permission_marks[held.index()]) == Mark::Outside {
                (user_marks[user.index()], permission_marks[held.index()]) = (Mark::Inside, Mark::Inside);
                spanning.push(assignment);
            }
        }
        for (user, held) in spanning.iter().map(|&assignment| problem.pair(assignment)) {
            (user_marks[user.index()], permission_marks[held.index()]) = (Mark::Outside, Mark::Outside);
        }
        spanning
    }

    /// Fills `span` with the users and permissions of the assignments, in order of first appearance.
    pub(crate) fn span(&mut self, assignments: &[Assignment], span: &mut Span) {
        span.users.clear();
        span.permissions.clear();
        for &assignment in assignments {
            let (user, permission) = self.problem.pair(assignment);
            if std::mem::replace(&mut self.user_marks[user.index()], Mark::Inside) == Mark::Outside {
                span.users.push(user);
            }
            if std::mem::replace(&mut self.permission_marks[permission.index()], Mark::Inside)
                == Mark::Outside
            {
                span.permissions.push(permission);
            }
        }
        span.users.iter().for_each(|user| self.user_marks[user.index()] = Mark::Outside);
        span.permissions.iter().for_each(|held| self.permission_marks[held.index()] = Mark::Outside);
    }
}

/// Each line once. All marks are outside before and after.
fn distinct<T: Copy>(
    lines: impl Iterator<Item = T>,
    marks: &mut [Mark],
    index: impl Fn(T) -> usize,
) -> Vec<T> {
    let is_new = |&line: &T| std::mem::replace(&mut marks[index(line)], Mark::Inside) == Mark::Outside;
    let distinct = Vec::from_iter(lines.filter(is_new));
    distinct.iter().for_each(|&line| marks[index(line)] = Mark::Outside);
    distinct
}
