//! The assignments of all inputs, in a form that the last stages can still change.

use anyhow::Result;
use rolemin_solver::{Matrix, Permission, User};

use super::pair_list::PairList;
use crate::access::{Access, ApprovedChanges};

/// Pairs of a user and a permission, perhaps with repeats. The names are in order, and each has a pair.
pub(crate) struct Assignments {
    pub(crate) users: Vec<String>,
    pub(crate) permissions: Vec<String>,
    pub(crate) pairs: PairList,
}

impl Assignments {
    /// Keeps some pairs, and the names that those have.
    pub(crate) fn retain(&mut self, keeps: impl Fn(User, Permission) -> bool) {
        self.pairs = self.pairs.iter().filter(|&(user, permission)| keeps(user, permission)).collect();
        self.drop_unused_names();
    }

    pub(super) fn drop_unused_names(&mut self) {
        let users = close_up(&mut self.users, self.pairs.iter().map(|pair| pair.0.index()));
        let permissions = close_up(&mut self.permissions, self.pairs.iter().map(|pair| pair.1.index()));
        self.pairs.renumber(&users, &permissions);
    }

    pub(crate) fn into_access(self, changes: ApprovedChanges) -> Result<Access> {
        Ok(Access {
            matrix: Matrix::from_runs(self.pairs.runs())?,
            users: self.users,
            permissions: self.permissions,
            changes,
        })
    }
}

/// Keeps the names at some places, and returns the new place for each old one.
fn close_up(names: &mut Vec<String>, used: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut is_used = vec![false; names.len()];
    used.for_each(|place| is_used[place] = true);
    let mut places = Vec::with_capacity(names.len());
    for (name, is_used) in std::mem::take(names).into_iter().zip(is_used) {
        places.push(names.len() as u32);
        names.extend(is_used.then_some(name));
    }
    places
}
