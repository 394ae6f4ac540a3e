//! Numbers the permissions of assignments. On a large input, a thread of its own does that while the reader reads on.

use std::mem::take;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use rayon::prelude::*;
use rolemin_solver::{Permission, User};

use crate::input::names::{Interner, Queue};

/// The most batches that wait for that thread.
const WAITING: usize = 16;
const PAIRS_PER_TASK: usize = 1 << 16;

/// Assignments in order of arrival, with repeats. Their permissions are numbered in that order too.
#[derive(Default)]
pub(super) struct Numbered {
    pub(super) permissions: Interner,
    /// One long list would be copied each time that it outgrows its memory.
    pub(super) batches: Vec<Batch<Vec<u32>>>,
}

/// Some assignments, whose permissions are names or numbers.
#[derive(Default)]
pub(super) struct Batch<Permissions> {
    /// Each user, with how many of the permissions in a row are theirs.
    runs: Vec<(u32, u32)>,
    permissions: Permissions,
}

impl Numbered {
    fn add(&mut self, Batch { runs, permissions }: Batch<Queue>) {
        let mut numbers = Vec::with_capacity(runs.iter().map(|run| run.1 as usize).sum());
        self.permissions.number_all(permissions, |number| numbers.push(number));
        self.batches.push(Batch { runs, permissions: numbers });
    }
}

/// What `pair` makes of each user and permission of some batches, in order.
pub(super) fn pairs_of(
    batches: Vec<Batch<Vec<u32>>>,
    pair: impl Fn(u32, u32) -> (User, Permission) + Sync,
) -> Vec<(User, Permission)> {
    let count = batches.iter().map(|batch| batch.permissions.len()).sum();
    let mut pairs: Vec<_> =
        rayon::iter::repeat_n(Default::default(), count).with_min_len(PAIRS_PER_TASK).collect();
    let mut rest = &mut pairs[..];
    let rooms: Vec<_> =
        batches.iter().filter_map(|batch| rest.split_off_mut(..batch.permissions.len())).collect();
    batches.into_par_iter().zip(rooms).for_each(|(Batch { runs, permissions }, room)| {
        let mut places = room.iter_mut().zip(permissions);
        for (user, length) in runs {
            places.by_ref().take(length as usize).for_each(|(place, held)| *place = pair(user, held));
        }
    });
    pairs
}

#[derive(Default)]
pub(super) struct Numberer {
    batch: Batch<Queue>,
    /// What has been numbered without a helper.
    numbered: Numbered,
    helper: Option<(SyncSender<Batch<Queue>>, JoinHandle<Numbered>)>,
}

impl Numberer {
    #[inline]
    pub(super) fn push(&mut self, user: u32, permission: &str) {
        match self.batch.runs.last_mut() {
            Some((latest, length)) if *latest == user => *length += 1,
            _ => self.batch.runs.push((user, 1)),
        }
        self.batch.permissions.push(permission);
        if self.batch.permissions.is_full() {
            if self.helper.is_none() && self.numbered.batches.is_empty() {
                self.helper = start_helper();
            }
            self.pass_on();
        }
    }

    fn pass_on(&mut self) {
        match &self.helper {
            // Only a helper that has panicked takes no more, and `finish` passes that on.
            Some((sender, _)) => drop(sender.send(take(&mut self.batch))),
            None => self.numbered.add(take(&mut self.batch)),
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
fn start_helper() -> Option<(SyncSender<Batch<Queue>>, JoinHandle<Numbered>)> {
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
            let Numbered { permissions, batches } =
                rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                    let mut numberer = Numberer::default();
                    (0..count).for_each(|at| numberer.push(at / 5, &name(at)));
                    numberer.finish()
                });
            let pairs = pairs_of(batches, |user, held| (User(user), Permission(held)));
            let named = pairs.iter().map(|&(user, held)| (user, permissions.get(held.0).to_owned()));
            assert!(named.eq((0..count).map(|at| (User(at / 5), name(at)))), "{threads} threads");
        }
    }
}
