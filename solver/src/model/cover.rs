//! A solution as a partition: each required assignment belongs to one role.
//!
//! The assignments of a role are pairwise compatible, so their users and permissions span a biclique.

use std::mem::replace;
use std::ops::Range;

use rayon::prelude::*;

use super::index::{Assignment, Permission, User};
use super::problem::Problem;
use super::role::Role;
use super::side::Side;
use crate::base::{Lists, sift_into};

/// More marks spare more repeats while roles are spelled out, and leave the cache sooner.
const MOST_MARKS: usize = 1 << 17;
/// An odd number that spreads the roles' marks evenly.
const ROLE_OFFSET: u32 = 0x9e37_79b1;

#[derive(Clone, Debug, Default)]
pub(crate) struct Cover {
    /// For each assignment, a role below `len`. Every such role occurs.
    role_of: Vec<u32>,
    len: usize,
}

impl Cover {
    /// The cover in which assignments with equal labels share a role.
    pub(crate) fn from_labels(mut labels: Vec<u32>) -> Self {
        let mut roles = vec![None; labels.iter().max().map_or(0, |&most| most as usize + 1)];
        let mut len = 0;
        for label in &mut labels {
            *label = *roles[*label as usize].get_or_insert_with(|| {
                len += 1;
                len - 1
            });
        }
        Self { role_of: labels, len: len as usize }
    }

    /// The cover by bicliques that together hold all `count` assignments.
    pub(crate) fn from_bicliques<'a>(
        count: usize,
        bicliques: impl IntoIterator<Item = &'a [Assignment]>,
    ) -> Self {
        let mut labels = vec![u32::MAX; count];
        for (label, biclique) in bicliques.into_iter().enumerate() {
            biclique.iter().for_each(|assignment| labels[assignment.index()] = label as u32);
        }
        assert!(!labels.contains(&u32::MAX), "the bicliques leave an assignment uncovered");
        Self::from_labels(labels)
    }

    /// One role for each user or one for each permission, whichever are fewer.
    pub(crate) fn by_lines(problem: &Problem) -> Self {
        let users = problem.allowed().users().filter(|&user| problem.row(user).len() > 0).count();
        let permissions =
            problem.allowed().permissions().filter(|&held| !problem.column(held).is_empty()).count();
        let side = if users <= permissions { Side::Users } else { Side::Permissions };
        Self::from_labels(problem.assignments().map(|at| side.line_of(problem, at)).collect())
    }

    /// The cover with these roles for the assignments, among which are all the numbers below `len`.
    pub(crate) fn from_roles(role_of: Vec<u32>, len: usize) -> Self {
        Self { role_of, len }
    }

    /// The number of roles.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The role of each assignment.
    pub(crate) fn labels(&self) -> &[u32] {
        &self.role_of
    }

    pub(crate) fn role_of(&self, assignment: Assignment) -> u32 {
        self.role_of[assignment.index()]
    }

    /// Each role with the users and the permissions of its assignments. Each thread reads a stretch of the rows, once.
    pub(crate) fn spelled_out(&self, problem: &Problem) -> Vec<Role> {
        let stretches = problem.required().stretches().into_par_iter();
        let links: Vec<_> = stretches.map(|users| self.links_of(users, problem)).collect();
        let role = |role: usize| Role {
            users: as_set(links.iter().flat_map(|(users, _)| &users[role])),
            permissions: as_set(links.iter().flat_map(|(_, permissions)| &permissions[role])),
        };
        (0..self.len).into_par_iter().map(role).collect()
    }

    /// The users and the permissions of each role in the rows of some users, with few repeats.
    fn links_of(&self, rows: Range<usize>, problem: &Problem) -> (Lists<User>, Lists<Permission>) {
        // Each role marks its permissions from an offset of its own. A mark that is overwritten only lets a repeat through.
        let size =
            problem.allowed().permission_count().max(problem.len().min(MOST_MARKS)).next_power_of_two();
        let (mut marks, mut latest) = (vec![u32::MAX; size], vec![User(u32::MAX); self.len]);
        let mut is_new_user = |(role, user): (u32, User)| replace(&mut latest[role as usize], user) != user;
        let mut is_new_permission = |&(role, held): &(u32, Permission)| {
            let place = role.wrapping_mul(ROLE_OFFSET).wrapping_add(held.0) as usize & (size - 1);
            replace(&mut marks[place], role) != role
        };
        let (mut users, mut permissions) = (Vec::new(), Vec::new());
        for user in rows.map(|user| User(user as u32)) {
            let roles = self.role_of[problem.required().range(user.index())].iter().copied();
            sift_into(&mut users, roles.clone().map(|role| (role, user)), &mut is_new_user);
            let held = problem.required_of(user).iter().copied();
            // Few are new, so here a branch is easy to predict.
            permissions.extend(roles.zip(held).filter(&mut is_new_permission));
        }
        (
            Lists::grouped(self.len, users.iter().map(|&(role, user)| (role as usize, user))),
            Lists::grouped(self.len, permissions.iter().map(|&(role, held)| (role as usize, held))),
        )
    }

    /// The assignments of each role.
    pub(crate) fn roles(&self) -> Lists<Assignment> {
        let entries =
            self.role_of.iter().enumerate().map(|(at, &role)| (role as usize, Assignment(at as u32)));
        Lists::grouped(self.len, entries)
    }
}

fn as_set<'a, T: Copy + Ord + 'a>(items: impl Iterator<Item = &'a T>) -> Vec<T> {
    let mut set: Vec<_> = items.copied().collect();
    set.sort_unstable();
    set.dedup();
    set
}
