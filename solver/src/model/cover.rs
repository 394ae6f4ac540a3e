//! A solution as a partition: each required assignment belongs to one role.
//!
//! The assignments of a role are pairwise compatible, so their users and permissions span a biclique.

use rayon::prelude::*;

use super::index::Assignment;
use super::problem::Problem;
use super::role::Role;
use super::side::Side;
use crate::base::{ITEMS_PER_TASK, Lists};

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

    /// The cover in which each assignment has the label of its leader. Those must be all the numbers below `len`.
    pub(crate) fn following(labels: &[u32], len: usize, leaders: &[Assignment]) -> Self {
        let roles = leaders.par_iter().with_min_len(ITEMS_PER_TASK).map(|leader| labels[leader.index()]);
        Self { role_of: roles.collect(), len }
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

    /// Each role with the users and the permissions of its assignments. It reads the rows once, in order.
    pub(crate) fn spelled_out(&self, problem: &Problem) -> Vec<Role> {
        let users = || {
            let (mut users, mut latest) = (vec![Vec::new(); self.len], vec![None; self.len]);
            for (at, &role) in problem.assignments().zip(&self.role_of) {
                if latest[role as usize].replace(problem.user(at)) != Some(problem.user(at)) {
                    users[role as usize].push(problem.user(at));
                }
            }
            users
        };
        let permissions = || {
            // Most permissions are in a role or two, so this spares nearly all repeats.
            let mut recent = vec![[u32::MAX; 4]; problem.allowed().permission_count()];
            let mut permissions = vec![Vec::new(); self.len];
            for (at, &role) in problem.assignments().zip(&self.role_of) {
                let recent = &mut recent[problem.permission(at).index()];
                if !recent.iter().fold(false, |is_known, &known| is_known | (known == role)) {
                    *recent = [role, recent[0], recent[1], recent[2]];
                    permissions[role as usize].push(problem.permission(at));
                }
            }
            permissions
        };
        let (users, permissions) = rayon::join(users, permissions);
        let role = |(users, mut permissions): (_, Vec<_>)| {
            permissions.sort_unstable();
            permissions.dedup();
            Role { users, permissions }
        };
        users.into_par_iter().zip(permissions).map(role).collect()
    }

    /// The assignments of each role.
    pub(crate) fn roles(&self) -> Lists<Assignment> {
        let entries =
            self.role_of.iter().enumerate().map(|(at, &role)| (role as usize, Assignment(at as u32)));
        Lists::grouped(self.len, entries)
    }
}
