//! Where each user's access comes from, for those who take one user at a time.

use std::hint::black_box;
use std::ops::Range;

use rolemin_solver::{Permission, User};

use super::model::Policy;

/// What the roles of so many users need stays in the fastest cache.
const USERS_AHEAD: usize = 32;

pub(crate) struct Sources<'a> {
    roles: ByUser<u32>,
    direct_grants: ByUser<Permission>,
    /// What each role gives.
    gives: Vec<&'a [Permission]>,
}

impl<'a> Sources<'a> {
    pub(crate) fn of(policy: &'a Policy<'_>) -> Self {
        let roles = policy.roles.iter().zip(0..);
        let links = roles.flat_map(|(role, position)| role.users.iter().map(move |&user| (user, position)));
        Self {
            roles: ByUser::new(policy.users.len(), links, 0),
            direct_grants: ByUser::new(
                policy.users.len(),
                policy.direct_grants.iter().copied(),
                Permission(0),
            ),
            gives: policy.roles.iter().map(|role| role.gives()).collect(),
        }
    }

    /// The position of each role that lists a user, in rising order, with what it gives.
    pub(crate) fn roles(&self, user: User) -> impl Iterator<Item = (u32, &'a [Permission])> {
        self.roles.of(user).iter().map(|&role| (role, self.gives[role as usize]))
    }

    /// Some users, for a caller that will read a list for each of their roles. It asks memory for those lists side by side,
    /// which is far quicker than waiting for each in turn.
    pub(crate) fn fetching<'b, T: Copy + 'b>(
        &self,
        users: Range<usize>,
        list_of: impl Fn(usize) -> &'b [T],
    ) -> impl Iterator<Item = User> {
        users.clone().step_by(USERS_AHEAD).flat_map(move |first| {
            let end = users.end.min(first + USERS_AHEAD);
            for &role in &self.roles.items[self.roles.starts[first]..self.roles.starts[end]] {
                let list = list_of(role as usize);
                black_box((list.first().copied(), list.last().copied()));
            }
            (first as u32..end as u32).map(User)
        })
    }

    pub(crate) fn gives(&self, role: usize) -> &'a [Permission] {
        self.gives[role]
    }

    pub(crate) fn direct_grants(&self, user: User) -> &[Permission] {
        self.direct_grants.of(user)
    }
}

/// A list for each user, all in one allocation.
struct ByUser<T> {
    /// Where each list starts, and where the last ends.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy> ByUser<T> {
    fn new(users: usize, entries: impl Iterator<Item = (User, T)> + Clone, filler: T) -> Self {
        let mut starts = vec![0; users + 1];
        entries.clone().for_each(|(user, _)| starts[user.index() + 1] += 1);
        (0..users).for_each(|user| starts[user + 1] += starts[user]);
        let (mut items, mut next) = (vec![filler; starts[users]], starts.clone());
        entries.for_each(|(user, item)| {
            items[next[user.index()]] = item;
            next[user.index()] += 1;
        });
        Self { starts, items }
    }

    fn of(&self, user: User) -> &[T] {
        &self.items[self.starts[user.index()]..self.starts[user.index() + 1]]
    }
}
