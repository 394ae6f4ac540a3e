//! Finding what is compatible with an assignment, without a graph.
//!
//! Everything compatible with (u, p) lies in its box, U(p) × P(u). The required assignments there are
//! its neighbours, and it counts as one of them.

use super::marks::{Mark, Marks};
use crate::base::Random;
use crate::model::{Assignment, Permission, Problem, Role, User, Walk};
use crate::run::Budget;

/// One thread's scratch space for walking boxes. All marks are outside between calls.
pub(crate) struct Walker<'a> {
    problem: &'a Problem,
    user_marks: Marks<User>,
    permission_marks: Marks<Permission>,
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
            user_marks: Marks::new(problem.allowed().user_count()),
            permission_marks: Marks::new(problem.allowed().permission_count()),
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
        let steps = problem.steps_along(&users);
        budget.spend(steps + permissions.len());
        (self.along_rows(&users, permissions, steps), stride)
    }

    /// The required assignments of some users and permissions. The users must require fewer than `steps` in all.
    #[inline]
    fn along_rows(&mut self, users: &[User], permissions: &[Permission], steps: usize) -> &[Assignment] {
        let Self { problem, permission_marks, found, .. } = self;
        found.resize(found.len().max(steps), Assignment(0));
        permission_marks.set(permissions, Mark::Inside);
        let count = permission_marks.along_rows(problem, users, found);
        permission_marks.set(permissions, Mark::Outside);
        &found[..count]
    }

    /// As [`Self::along_rows`], where the permissions are required fewer than `steps` times.
    fn down_columns(&mut self, users: &[User], permissions: &[Permission], steps: usize) -> &[Assignment] {
        let Self { problem, user_marks, found, .. } = self;
        found.resize(found.len().max(steps), Assignment(0));
        user_marks.set(users, Mark::Inside);
        let count = user_marks.down_columns(problem, permissions, found);
        user_marks.set(users, Mark::Outside);
        &found[..count]
    }

    /// The required assignments in the box of a span: of users who hold one of its permissions, and of permissions that
    /// one of its users holds. All that is compatible with an assignment of the span is among them.
    pub(crate) fn near(&mut self, span: &Span, budget: &mut Budget) -> Vec<Assignment> {
        let (problem, allowed) = (self.problem, self.problem.allowed());
        let holders = span.permissions.iter().flat_map(|&held| allowed.users_of(held));
        let held = span.users.iter().flat_map(|&user| allowed.permissions_of(user));
        let users = self.user_marks.distinct(holders.copied());
        let permissions = self.permission_marks.distinct(held.copied());
        budget.spend(8 * (users.len() + permissions.len()));
        self.within(&users, &permissions, problem.walk_of(&users, &permissions), budget).to_vec()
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
        users.iter().for_each(|&(user, mark)| user_marks[user] = mark);
        permissions.iter().for_each(|&(held, mark)| permission_marks[held] = mark);
        let pair = problem.pair_reader();
        for candidate in candidates {
            let (user, held) = pair(candidate);
            tell(candidate, user_marks[user].min(permission_marks[held]));
        }
        users.iter().for_each(|&(user, _)| user_marks[user] = Mark::Outside);
        permissions.iter().for_each(|&(held, _)| permission_marks[held] = Mark::Outside);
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
            if user_marks[user].min(permission_marks[held]) == Mark::Outside {
                (user_marks[user], permission_marks[held]) = (Mark::Inside, Mark::Inside);
                spanning.push(assignment);
            }
        }
        for (user, held) in spanning.iter().map(|&assignment| problem.pair(assignment)) {
            (user_marks[user], permission_marks[held]) = (Mark::Outside, Mark::Outside);
        }
        spanning
    }

    /// Fills `span` with the users and permissions of the assignments, in order of first appearance.
    pub(crate) fn span(&mut self, assignments: &[Assignment], span: &mut Span) {
        span.users.clear();
        span.permissions.clear();
        for &assignment in assignments {
            let (user, permission) = self.problem.pair(assignment);
            if self.user_marks.change(user, Mark::Inside) {
                span.users.push(user);
            }
            if self.permission_marks.change(permission, Mark::Inside) {
                span.permissions.push(permission);
            }
        }
        self.user_marks.set(&span.users, Mark::Outside);
        self.permission_marks.set(&span.permissions, Mark::Outside);
    }
}
