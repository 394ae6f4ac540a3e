//! Ranks the roles so that each adds the most assignments to those before it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anyhow::Result;
use rolemin_solver::Matrix;

use crate::policy::{Policy, Role};

/// How much of a policy's access its first roles give.
pub(super) struct Coverage {
    /// The positions of the policy's roles, by rank.
    pub(super) ranking: Vec<usize>,
    /// The assignments that the first 0, 1, 2... roles of the ranking give.
    pub(super) covered: Vec<usize>,
    /// All assignments, direct grants included.
    pub(super) total: usize,
}

impl Coverage {
    pub(super) fn of(policy: &Policy<'_>) -> Result<Self> {
        let matrix = policy.granted()?;
        let mut given: Vec<_> = matrix.users().map(|u| vec![false; matrix.permissions_of(u).len()]).collect();
        let size = |role: &Role| role.users.len() * role.permissions.len();
        // A role's gain only falls, so the queue holds upper bounds and only its head is ever recounted.
        let mut queue: BinaryHeap<_> = policy.roles.iter().map(size).zip((0..).map(Reverse)).collect();
        let (mut ranking, mut covered) = (Vec::new(), vec![0]);
        while let Some((_, Reverse(position))) = queue.pop() {
            let role = &policy.roles[position];
            let gain = cells(&matrix, role).filter(|&(user, at)| !given[user][at]).count();
            if queue.peek().is_some_and(|&next| next > (gain, Reverse(position))) {
                queue.push((gain, Reverse(position)));
                continue;
            }
            cells(&matrix, role).for_each(|(user, at)| given[user][at] = true);
            covered.push(covered[ranking.len()] + gain);
            ranking.push(position);
        }
        Ok(Self { ranking, covered, total: matrix.assignment_count() })
    }

    /// The number of first roles that give this share of the assignments, if all of them together do.
    pub(super) fn roles_for(&self, percent: u64) -> Option<usize> {
        self.covered.iter().position(|&covered| 100 * covered as u64 >= percent * self.total as u64)
    }
}

/// The assignments of a role, each as a user and a position among that user's permissions.
fn cells<'a>(matrix: &'a Matrix, role: &'a Role) -> impl Iterator<Item = (usize, usize)> {
    role.users.iter().flat_map(move |&user| {
        let position =
            move |permission| matrix.permissions_of(user).partition_point(|held| held < permission);
        role.permissions.iter().map(move |permission| (user.index(), position(permission)))
    })
}
