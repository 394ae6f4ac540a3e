//! The room that a growing role has left.
//!
//! A frame holds the users who have all of the role's permissions, and the permissions that all of its
//! users have. The role can take exactly the assignments inside it.

use super::boxes::{Mark, Walker};
use crate::model::{Assignment, Lookup, Permission, Problem, User};
use crate::run::Budget;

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
            users: marked(problem.allowed().users_of(permission), &[user], |_| true),
            permissions: marked(problem.allowed().permissions_of(user), &[permission], |_| true),
        }
    }

    /// The frame of a role that has these compatible assignments, of which there must be some.
    pub(crate) fn around(problem: &'a Problem, assignments: &[Assignment], walker: &mut Walker) -> Self {
        let (allowed, lookup, role) = (problem.allowed(), problem.lookup(), walker.role(assignments));
        let users = role.permissions.iter().map(|&held| allowed.users_of(held));
        let has_all = |user| role.permissions.iter().all(|&held| lookup.has_holder(held, user));
        Self {
            problem,
            lookup,
            users: marked(users.min_by_key(|users| users.len()).unwrap_or_default(), &role.users, has_all),
            permissions: marked(&lookup.shared_by(&role.users), &role.permissions, |_| true),
        }
    }

    /// The required assignments inside the frame.
    pub(crate) fn contents(&self, walker: &mut Walker, budget: &mut Budget) -> Vec<Assignment> {
        walker.marked_within(&self.users, &self.permissions, budget).into_iter().map(|(at, _)| at).collect()
    }

    /// The assignments of a maximal biclique in the frame. Of those that would cost the role room, it takes each in
    /// turn that still fits, in the order that the caller puts them in.
    pub(crate) fn maximal(
        self,
        walker: &mut Walker,
        budget: &mut Budget,
        order: impl FnOnce(&mut [Assignment]),
    ) -> Vec<Assignment> {
        let inside = walker.marked_within(&self.users, &self.permissions, budget);
        self.maximal_of(inside, walker, budget, order)
    }

    /// As [`Self::maximal`], for a caller that has candidates among which is all of the frame.
    pub(crate) fn maximal_among(
        self,
        candidates: &[Assignment],
        walker: &mut Walker,
        budget: &mut Budget,
        order: impl FnOnce(&mut [Assignment]),
    ) -> Vec<Assignment> {
        let mut inside = Vec::with_capacity(candidates.len());
        self.classify(candidates.iter().copied(), walker, |candidate, mark| {
            if mark != Mark::Outside {
                inside.push((candidate, mark));
            }
        });
        self.maximal_of(inside, walker, budget, order)
    }

    fn maximal_of(
        self,
        inside: Vec<(Assignment, Mark)>,
        walker: &mut Walker,
        budget: &mut Budget,
        order: impl FnOnce(&mut [Assignment]),
    ) -> Vec<Assignment> {
        let with_mark = |wanted| inside.iter().filter(move |entry| entry.1 == wanted).map(|entry| entry.0);
        let mut choices: Vec<_> = with_mark(Mark::Inside).collect();
        budget.spend(15 * inside.len() + 35 * choices.len());
        order(&mut choices);
        with_mark(Mark::InRole).chain(self.fill(choices, walker)).collect()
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

    /// As [`Self::take_each`], and returns those that it took. Given all of its contents, they are a maximal biclique.
    pub(crate) fn fill(self, candidates: Vec<Assignment>, walker: &mut Walker) -> Vec<Assignment> {
        self.fill_where(candidates, walker, |_| true)
    }

    /// As [`Self::fill`], for a caller that is asked about each candidate that still fits.
    pub(crate) fn fill_where(
        self,
        mut candidates: Vec<Assignment>,
        walker: &mut Walker,
        mut is_wanted: impl FnMut(Assignment) -> bool,
    ) -> Vec<Assignment> {
        let Self { problem, lookup, users, permissions } = self;
        // The walker's marks spare a search for each candidate, and only the lines outside the role can be lost.
        let (mut open_users, mut open_permissions) = (inside(&users), inside(&permissions));
        let pair = problem.pair_reader();
        walker.with_marks(&users, &permissions, |user_marks, permission_marks| {
            candidates.retain(|&candidate| {
                let (user, held) = pair(candidate);
                let (user_mark, permission_mark) = (user_marks[user.index()], permission_marks[held.index()]);
                if user_mark.min(permission_mark) == Mark::Outside || !is_wanted(candidate) {
                    return false;
                }
                (user_marks[user.index()], permission_marks[held.index()]) = (Mark::InRole, Mark::InRole);
                if user_mark == Mark::Inside {
                    open_permissions.retain(|&other| {
                        stays_open(&mut permission_marks[other.index()], || lookup.allows(user, other))
                    });
                }
                if permission_mark == Mark::Inside {
                    open_users.retain(|&other| {
                        stays_open(&mut user_marks[other.index()], || lookup.has_holder(held, other))
                    });
                }
                true
            });
        });
        candidates
    }
}

/// The lines of a frame that its role does not have.
fn inside<T: Copy>(lines: &[(T, Mark)]) -> Vec<T> {
    lines.iter().filter(|entry| entry.1 == Mark::Inside).map(|entry| entry.0).collect()
}

/// Puts a line outside, unless the role has it or it still fits. Returns whether it is left inside.
#[inline]
fn stays_open(mark: &mut Mark, fits: impl FnOnce() -> bool) -> bool {
    if *mark == Mark::Inside && !fits() {
        *mark = Mark::Outside;
    }
    *mark == Mark::Inside
}

/// The items of a line that a role has, and those that fit it. All are in rising order.
fn marked<T: Copy + PartialEq>(line: &[T], mut taken: &[T], fits: impl Fn(T) -> bool) -> Vec<(T, Mark)> {
    let mut marked = Vec::with_capacity(line.len());
    for &item in line {
        if taken.first() == Some(&item) {
            taken = &taken[1..];
            marked.push((item, Mark::InRole));
        } else if fits(item) {
            marked.push((item, Mark::Inside));
        }
    }
    marked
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
