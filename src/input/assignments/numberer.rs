//! Numbers the permissions of assignments. On a large input, a thread of its own does that while the reader reads on.

use std::mem::replace;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use rolemin_solver::{Permission, User};

use super::pair_list::{PairList, Runs};
use crate::input::names::{Interner, Queue};

/// The most batches that wait for that thread.
const WAITING: usize = 8;
/// What stands in a place until it is filled. Zeros would leave the memory untouched.
const UNNUMBERED: Permission = Permission(u32::MAX);

/// Assignments in order of arrival. Their permissions are numbered in that order too.
#[derive(Default)]
pub(super) struct Numbered {
    pub(super) permissions: Interner,
    pub(super) pairs: PairList,
}

/// Some assignments, whose permissions are still names.
#[derive(Default)]
struct Batch {
    users: Runs,
    permissions: Queue,
    /// The place of each permission's number. The reader has time to spare, so it is the one that waits for fresh memory.
    numbers: Vec<Permission>,
}

impl Numbered {
    fn add(&mut self, Batch { users, permissions, mut numbers }: Batch) {
        numbers.clear();
        self.permissions.number_all(permissions, |number| numbers.push(Permission(number)));
        self.pairs.append(users, numbers);
    }
}

#[derive(Default)]
pub(super) struct Numberer {
    batch: Batch,
    /// What has been numbered without a helper.
    numbered: Numbered,
    helper: Option<(SyncSender<Batch>, JoinHandle<Numbered>)>,
}

impl Numberer {
    #[inline]
    pub(super) fn push(&mut self, user: u32, permission: &str) {
        self.batch.users.push(User(user));
        self.batch.permissions.push(permission);
        if self.batch.permissions.is_full() {
            if self.helper.is_none() && self.numbered.pairs.is_empty() {
                self.helper = start_helper();
            }
            self.pass_on();
        }
    }

    fn pass_on(&mut self) {
        let next = Batch { permissions: self.batch.permissions.successor(), ..Batch::default() };
        let mut batch = replace(&mut self.batch, next);
        batch.numbers = vec![UNNUMBERED; batch.permissions.len()];
        match &self.helper {
            // Only a helper that has panicked takes no more, and `finish` passes that on.
            Some((sender, _)) => drop(sender.send(batch)),
            None => self.numbered.add(batch),
        }
    }

    pub(super) fn finish(mut self) -> Numbered {
        self.pass_on();
        let Some((sender, helper)) = self.helper else { return self.numbered };
        drop(sender);
        helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

/// `None` in a run with one thread, or if the system refuses another.
fn start_helper() -> Option<(SyncSender<Batch>, JoinHandle<Numbered>)> {
    if rayon::current_num_threads() == 1 {
        return None;
    }
    let (sender, batches) = sync_channel(WAITING);
    let number = move || {
        let mut numbered = Numbered::default();
        batches.into_iter().for_each(|batch| numbered.add(batch));
        numbered
    };
    Some((sender, thread::Builder::new().spawn(number).ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pair_keeps_its_user_and_its_permission_with_a_helper_and_without() {
        let name = |at: u32| format!("{}{}", "long ".repeat(at as usize % 3), at * 7 % 1009);
        for (threads, count) in [(1, 50_000), (2, 50_000), (2, 10)] {
            let Numbered { permissions, pairs } =
                rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                    let mut numberer = Numberer::default();
                    (0..count).for_each(|at| numberer.push(at / 5, &name(at)));
                    numberer.finish()
                });
            let named = pairs.iter().map(|(user, held)| (user, permissions.get(held.0).to_owned()));
            assert!(named.eq((0..count).map(|at| (User(at / 5), name(at)))), "{threads} threads");
        }
    }
}
