//! The room that a growing role has left.
//!
//! A frame holds the users who have all of the role's permissions, and the permissions that all of its
//! users have. The role can take exactly the assignments inside it.

use super::boxes::Walker;
use super::marks::Mark;
use crate::model::{Assignment, Lookup, Permission, Problem, User};

pub(crate) struct Frame<'a> {
    problem: &'a Problem,
    lookup: Lookup<'a>,
    /// In rising order. None is outside.
    users: Vec<(User, Mark)>,
    permissions: Vec<(Permission, Mark)>,
}

impl<'a> Frame<'a> {
    /// The frame of a role that has one assignment: its box.
    pub(crate) fn new(problem: &'a Problem, assignment: Assignment) -> Self {
        let (user, permission) = problem.pair(assignment);
        Self {
            problem,
            lookup: problem.lookup(),
            users: marked(problem.allowed().users_of(permission), user),
            permissions: marked(problem.allowed().permissions_of(user), permission),
        }
    }

    /// Calls `tell` with each candidate and where it stands.
    #[inline]
    pub(crate) fn classify(
        &self,
        candidates: impl Iterator<Item = Assignment>,
        walker: &mut Walker,
        tell: impl FnMut(Assignment, Mark),
    ) {
        walker.classify(&self.users, &self.permissions, candidates, tell);
    }

    /// Where one assignment stands.
    #[inline(always)]
    pub(crate) fn mark(&self, assignment: Assignment) -> Mark {
        let position = self.position(self.problem.pair(assignment));
        position.map_or(Mark::Outside, |(row, column)| self.users[row].1.min(self.permissions[column].1))
    }

    #[inline]
    fn position(&self, (user, permission): (User, Permission)) -> Option<(usize, usize)> {
        let row = self.users.binary_search_by_key(&user, |entry| entry.0).ok()?;
        Some((row, self.permissions.binary_search_by_key(&permission, |entry| entry.0).ok()?))
    }

    /// The number of users and permissions.
    pub(crate) fn len(&self) -> usize {
        self.users.len() + self.permissions.len()
    }

    /// The lines that taking an assignment would look at: those that cross its new user, and its new permission.
    pub(crate) fn lines_crossed(&self, assignment: Assignment) -> usize {
        self.position(self.problem.pair(assignment)).map_or(0, |(row, column)| {
            let crossing = |mark, count| if mark == Mark::InRole { 0 } else { count };
            crossing(self.users[row].1, self.permissions.len())
                + crossing(self.permissions[column].1, self.users.len())
        })
    }

    /// The required assignments that the role would gain in the lines of one that is inside the frame.
    pub(crate) fn gains(&self, assignment: Assignment) -> Vec<Assignment> {
        let (problem, (user, permission)) = (self.problem, self.problem.pair(assignment));
        let mut gains = Vec::new();
        let Some((row, column)) = self.position((user, permission)) else { return gains };
        if self.users[row].1 != Mark::InRole {
            let held = self.permissions.iter().filter(|entry| entry.1 == Mark::InRole);
            gains.extend(held.filter_map(|&(held, _)| problem.find(user, held)));
        }
        if self.permissions[column].1 != Mark::InRole {
            let members = self.users.iter().filter(|entry| entry.1 == Mark::InRole);
            gains.extend(members.filter_map(|&(member, _)| problem.find(member, permission)));
        }
        gains
    }

    /// Gives the role an assignment, if that is inside the frame. Returns whether it did.
    #[inline]
    pub(crate) fn take(&mut self, assignment: Assignment) -> bool {
        let (lookup, (user, permission)) = (self.lookup, self.problem.pair(assignment));
        let Some((row, column)) = self.position((user, permission)) else { return false };
        let is_new_user = std::mem::replace(&mut self.users[row].1, Mark::InRole) != Mark::InRole;
        let is_new_permission =
            std::mem::replace(&mut self.permissions[column].1, Mark::InRole) != Mark::InRole;
        if is_new_user {
            self.permissions.retain(|&(other, mark)| mark == Mark::InRole || lookup.allows(user, other));
        }
        if is_new_permission {
            self.users.retain(|&(other, mark)| mark == Mark::InRole || lookup.has_holder(permission, other));
        }
        true
    }

    /// Takes each candidate in turn that is still inside the frame.
    #[inline]
    pub(crate) fn take_each(&mut self, candidates: impl Iterator<Item = Assignment>) {
        for candidate in candidates {
            self.take(candidate);
        }
    }
}

/// The lines of a box, of which the role has one.
fn marked<T: Copy + PartialEq>(lines: &[T], taken: T) -> Vec<(T, Mark)> {
    lines.iter().map(|&line| (line, if line == taken { Mark::InRole } else { Mark::Inside })).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::matrix_where;

    #[test]
    fn a_further_user_costs_a_look_at_the_permissions_however_many_users_there_are() {
        let problem = Problem::whole(&matrix_where(1000, 3, |_, _| true));
        let at = |user, held| problem.find(User(user), Permission(held)).unwrap();
        let frame = Frame::new(&problem, at(0, 0));
        let crossed = [at(0, 0), at(7, 0), at(0, 2), at(7, 2)].map(|at| frame.lines_crossed(at));
        assert_eq!(crossed, [0, 3, 1000, 1003]);
    }
}
