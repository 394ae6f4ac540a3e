//! A long list of assignments, which holds a user once for each run of their permissions.

use rayon::prelude::*;
use rolemin_solver::{Permission, User};

/// Pairs that are added one by one go in batches of so many.
const BATCH: usize = 1 << 16;

/// Pairs of a user and a permission, perhaps with repeats.
#[derive(Default)]
pub(crate) struct PairList {
    /// One long list would be copied each time that it outgrows its memory.
    batches: Vec<Batch>,
    len: usize,
}

#[derive(Default)]
struct Batch {
    users: Runs,
    permissions: Vec<Permission>,
}

impl Batch {
    fn runs(&self) -> impl Iterator<Item = (User, &[Permission])> + Clone {
        self.users.0.iter().scan(0, |end, &(user, length)| {
            let start = std::mem::replace(end, *end + length as usize);
            Some((user, &self.permissions[start..*end]))
        })
    }

    fn transposed(&self) -> Self {
        let (mut users, mut permissions) = (Runs::default(), Vec::with_capacity(self.permissions.len()));
        self.permissions.iter().for_each(|held| users.push(User(held.0)));
        self.runs().for_each(|(user, run)| permissions.extend(run.iter().map(|_| Permission(user.0))));
        Self { users, permissions }
    }
}

/// The users of some pairs, each with how many in a row are theirs.
#[derive(Default)]
pub(super) struct Runs(Vec<(User, u32)>);

impl Runs {
    #[inline]
    pub(super) fn push(&mut self, user: User) {
        match self.0.last_mut() {
            Some((latest, length)) if *latest == user => *length += 1,
            _ => self.0.push((user, 1)),
        }
    }
}

impl PairList {
    /// Adds pairs, given as their users and as many permissions.
    pub(super) fn append(&mut self, users: Runs, permissions: Vec<Permission>) {
        self.len += permissions.len();
        self.batches.push(Batch { users, permissions });
    }

    pub(crate) fn push(&mut self, user: User, permission: Permission) {
        match self.batches.last_mut() {
            Some(batch) if batch.permissions.len() < BATCH => {
                batch.users.push(user);
                batch.permissions.push(permission);
                self.len += 1;
            }
            _ => self.append(Runs(vec![(user, 1)]), vec![permission]),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Each user with some of their permissions. A user may come again.
    pub(super) fn runs(&self) -> impl Iterator<Item = (User, &[Permission])> + Clone {
        self.batches.iter().flat_map(Batch::runs)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (User, Permission)> {
        self.runs().flat_map(|(user, permissions)| permissions.iter().map(move |&held| (user, held)))
    }

    /// Swaps the user and the permission of each pair.
    pub(super) fn transpose(&mut self) {
        self.batches.par_iter_mut().for_each(|batch| *batch = batch.transposed());
    }

    /// Gives each user and each permission the number that stands at its old one.
    pub(super) fn renumber(&mut self, users: &[u32], permissions: &[u32]) {
        self.batches.par_iter_mut().for_each(|batch| {
            batch.users.0.iter_mut().for_each(|(user, _)| user.0 = users[user.index()]);
            batch.permissions.iter_mut().for_each(|held| held.0 = permissions[held.index()]);
        });
    }
}

impl FromIterator<(User, Permission)> for PairList {
    fn from_iter<Pairs: IntoIterator<Item = (User, Permission)>>(pairs: Pairs) -> Self {
        let mut list = Self::default();
        pairs.into_iter().for_each(|(user, permission)| list.push(user, permission));
        list
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_keep_their_order_across_batches_and_when_renumbered_and_transposed() {
        let count = 2 * BATCH + 5;
        let pairs = (0..count as u32).map(|at| (User(at / 7 % 3), Permission(at % 2)));
        let mut list: PairList = pairs.clone().collect();
        assert_eq!(list.len(), count);
        assert!(list.iter().eq(pairs.clone()));

        list.renumber(&[2, 1, 0], &[5, 6]);
        list.transpose();
        assert!(list.iter().eq(pairs.map(|(user, held)| (User(5 + held.0), Permission(2 - user.0)))));
    }
}
