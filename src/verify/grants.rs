//! Compares what a policy grants with what each user holds.
//!
//! Each thread takes one user at a time, so the grants are never all in memory.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use rolemin_solver::{Matrix, Permission};

use super::settings::list;
use crate::policy::{Policy, Sources};
use crate::wording::{count, quoted};

/// A task is worth its scratch space for so many users. Each thread gets several, since it may have other work too.
const USERS_PER_TASK: usize = 4096;
const TASKS_PER_THREAD: usize = 4;

/// The outcome of [`compare`].
pub(super) struct Comparison {
    /// Who would gain or lose what, if anybody.
    pub(super) fault: Option<String>,
    /// The direct grants that give nothing new.
    pub(super) needless: usize,
}

/// Compares a policy that has the matrix's indices with the matrix.
pub(super) fn compare(matrix: &Matrix, policy: &Policy<'_>, listed: usize) -> Comparison {
    let (sources, users) = (Sources::of(policy), policy.users.len());
    let share = users.div_ceil(TASKS_PER_THREAD * rayon::current_num_threads()).max(USERS_PER_TASK);
    let of_share =
        |first: usize| changes_of(first..users.min(first + share), matrix, policy, &sources, listed);
    let changes =
        (0..users).into_par_iter().step_by(share).map(of_share).reduce(Changes::default, Changes::and);
    Comparison { needless: changes.needless, fault: changes.into_fault(listed) }
}

fn changes_of(
    users: Range<usize>,
    matrix: &Matrix,
    policy: &Policy<'_>,
    sources: &Sources<'_>,
    listed: usize,
) -> Changes {
    let mut is_granted = FixedBitSet::with_capacity(policy.permissions.len());
    let mut changes = Changes::default();
    for user in sources.fetching(users, |role| sources.gives(role)) {
        let (by_roles, direct) =
            (|| sources.roles(user).flat_map(|role| role.1), sources.direct_grants(user));
        let mut is_new = |permission: &&Permission| !is_granted.put(permission.index());
        let from_roles = by_roles().filter(&mut is_new).count();
        let only_direct = direct.iter().filter(is_new).count();
        changes.needless += direct.len() - only_direct;
        let held = if user.index() < matrix.user_count() { matrix.permissions_of(user) } else { &[] };
        let lost: Vec<_> = held.iter().copied().filter(|held| !is_granted.contains(held.index())).collect();
        by_roles().chain(direct).for_each(|permission| is_granted.remove(permission.index()));
        let gained = from_roles + only_direct + lost.len() - held.len();
        if gained + lost.len() == 0 {
            continue;
        }
        changes.users += 1;
        changes.gained += gained;
        changes.lost += lost.len();
        if changes.users <= listed {
            let mut gained: Vec<_> = by_roles().chain(direct).copied().collect();
            gained.retain(|permission| held.binary_search(permission).is_err());
            gained.sort_unstable();
            gained.dedup();
            let mut detail = String::new();
            for (verb, permissions) in [("gain", gained), ("lose", lost)] {
                if !permissions.is_empty() {
                    let names = list(permissions.iter().map(|&p| quoted(policy.permission(p))), listed);
                    detail += &format!("\n  {} would {verb} {names}", quoted(policy.user(user)));
                }
            }
            changes.details.push(detail);
        }
    }
    changes
}

/// The differences so far.
#[derive(Default)]
struct Changes {
    users: usize,
    gained: usize,
    lost: usize,
    /// What changes for each of the first few users.
    details: Vec<String>,
    needless: usize,
}

impl Changes {
    /// Adds those of later users.
    fn and(self, later: Self) -> Self {
        Self {
            users: self.users + later.users,
            gained: self.gained + later.gained,
            lost: self.lost + later.lost,
            details: [self.details, later.details].concat(),
            needless: self.needless + later.needless,
        }
    }

    fn into_fault(mut self, listed: usize) -> Option<String> {
        self.details.truncate(listed);
        if self.users > listed {
            self.details.push(format!("\n  and {}", count(self.users - listed, "more user")));
        }
        (self.users > 0).then(|| {
            format!(
                "The access of {} would change, with {} gained and {} lost:{}",
                count(self.users, "user"),
                count(self.gained, "assignment"),
                count(self.lost, "assignment"),
                self.details.concat()
            )
        })
    }
}
