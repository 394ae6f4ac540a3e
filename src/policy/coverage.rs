//! Ranks the roles so that each adds the most assignments to those before it.
//!
//! An assignment that one role alone gives counts for that role wherever it ranks, so only those that several
//! give are tracked.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;

use super::model::{Policy, Role};
use super::sources::Sources;

/// How much of a policy's access its first roles give.
pub(crate) struct Coverage {
    /// The positions of the policy's roles, by rank.
    pub(crate) ranking: Vec<usize>,
    /// The assignments that the first 0, 1, 2... roles of the ranking give.
    pub(crate) covered: Vec<usize>,
    /// All assignments, direct grants included.
    pub(crate) total: usize,
}

impl Coverage {
    pub(crate) fn of(policy: &Policy<'_>) -> Self {
        let Overlaps { of_role, count, direct } = Overlaps::of(policy);
        let mut is_given = vec![false; count];
        let size = |at: usize| policy.roles[at].users.len() * policy.roles[at].gives().len();
        // A role's gain only falls, so the queue holds upper bounds and only its head is ever recounted.
        let mut queue: BinaryHeap<_> = (0..policy.roles.len()).map(|at| (size(at), Reverse(at))).collect();
        let (mut ranking, mut covered) = (Vec::new(), vec![0]);
        while let Some((_, Reverse(position))) = queue.pop() {
            let overlaps = of_role[position].iter().map(|&overlap| overlap as usize);
            let gain = size(position) - overlaps.clone().filter(|&overlap| is_given[overlap]).count();
            if queue.peek().is_some_and(|&next| next > (gain, Reverse(position))) {
                queue.push((gain, Reverse(position)));
                continue;
            }
            overlaps.for_each(|overlap| is_given[overlap] = true);
            covered.push(covered[ranking.len()] + gain);
            ranking.push(position);
        }
        Self { total: covered[ranking.len()] + direct, ranking, covered }
    }

    /// The number of first roles that give this share of the assignments, if all of them together do.
    pub(crate) fn roles_for(&self, percent: u64) -> Option<usize> {
        self.covered.iter().position(|&covered| 100 * covered as u64 >= percent * self.total as u64)
    }
}

/// The assignments that several roles give, numbered from 0.
struct Overlaps {
    of_role: Vec<Vec<u32>>,
    count: usize,
    /// The number of assignments that only direct grants give.
    direct: usize,
}

/// The permissions that several roles give, or a direct grant does. No other can be in an overlap.
struct Shared {
    /// They are numbered role by role, so that those of one user lie close together.
    numbers: Vec<Option<u32>>,
    count: usize,
}

impl Shared {
    fn of(policy: &Policy<'_>) -> Self {
        let mut shared = Self { numbers: vec![None; policy.permissions.len()], count: 0 };
        let mut is_given = vec![false; policy.permissions.len()];
        let given = policy.roles.iter().flat_map(Role::gives);
        let again = given.filter(|held| std::mem::replace(&mut is_given[held.index()], true));
        for held in again.chain(policy.direct_grants.iter().map(|(_, held)| held)) {
            if shared.numbers[held.index()].is_none() {
                shared.numbers[held.index()] = Some(shared.count as u32);
                shared.count += 1;
            }
        }
        shared
    }
}

/// Where the latest user to have a permission has it from.
#[derive(Clone, Copy)]
enum Grantor {
    Role(u32),
    Overlap(u32),
}

impl Overlaps {
    fn of(policy: &Policy<'_>) -> Self {
        let sources = Sources::of(policy);
        let mut overlaps = Self { of_role: vec![Vec::new(); policy.roles.len()], count: 0, direct: 0 };
        let Shared { numbers, count } = Shared::of(policy);
        let numbered = |role: &Role| role.gives().iter().filter_map(|held| numbers[held.index()]).collect();
        let shared: Vec<Vec<u32>> = policy.roles.iter().map(numbered).collect();
        let shared_of = |role: u32| shared[role as usize].iter().map(|&number| number as usize);
        // Bits stay in the cache, and the grantors are read only for an overlap.
        let (mut is_given, mut grantors) = (FixedBitSet::with_capacity(count), vec![Grantor::Role(0); count]);
        for user in sources.fetching(0..policy.users.len(), |role| &shared[role]) {
            for (role, _) in sources.roles(user) {
                for number in shared_of(role) {
                    grantors[number] = if is_given.put(number) {
                        overlaps.join(grantors[number], role)
                    } else {
                        Grantor::Role(role)
                    };
                }
            }
            let direct = sources.direct_grants(user).iter().filter_map(|held| numbers[held.index()]);
            let direct = direct.map(|number| number as usize);
            overlaps.direct += direct.clone().filter(|&number| !is_given.put(number)).count();
            let given = sources.roles(user).flat_map(|(role, _)| shared_of(role)).chain(direct);
            given.for_each(|number| is_given.remove(number));
        }
        overlaps
    }

    /// Notes that a role gives an assignment that has a source already.
    fn join(&mut self, source: Grantor, role: u32) -> Grantor {
        let overlap = match source {
            Grantor::Overlap(overlap) => overlap,
            Grantor::Role(first) => {
                self.of_role[first as usize].push(self.count as u32);
                self.count += 1;
                self.count as u32 - 1
            }
        };
        self.of_role[role as usize].push(overlap);
        Grantor::Overlap(overlap)
    }
}
