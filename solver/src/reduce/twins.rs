//! Equal rows and equal columns. Each assignment of a later twin follows its match in the first.

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::base::scramble;
use crate::model::{Permission, Problem, User};

/// For each user and each permission, the first that equals it.
pub(super) struct Twins {
    users: Vec<User>,
    permissions: Vec<Permission>,
    kinds: Vec<Kind>,
}

/// What equal permissions have in common. Kinds are numbered by their first holders, so those of one role lie side by side
/// in a table, and the common ones at its start. A large problem's table then stays in the cache.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Kind(u32);

impl Kind {
    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Twins {
    pub(super) fn of(problem: &Problem) -> Self {
        let (users, permissions) = rayon::join(|| first_users(problem, |_| 0), || first_permissions(problem));
        let allowed = problem.allowed();
        let mut firsts: Vec<_> =
            allowed.permissions().filter(|&held| permissions[held.index()] == held).collect();
        firsts.sort_by_cached_key(|&held| allowed.users_of(held).first().copied());
        let mut kinds = vec![Kind::default(); permissions.len()];
        firsts.iter().zip(0..).for_each(|(held, kind)| kinds[held.index()] = Kind(kind));
        permissions.iter().enumerate().for_each(|(held, first)| kinds[held] = kinds[first.index()]);
        Self { users, permissions, kinds }
    }

    #[inline]
    pub(super) fn first_user(&self, user: User) -> User {
        self.users[user.index()]
    }

    #[inline]
    pub(super) fn is_first(&self, permission: Permission) -> bool {
        self.permissions[permission.index()] == permission
    }

    #[inline]
    pub(super) fn kind(&self, permission: Permission) -> Kind {
        self.kinds[permission.index()]
    }
}

/// For each user, the first who is allowed and requires the same, and has the same `key`.
pub(crate) fn first_users(problem: &Problem, key: impl Fn(User) -> usize + Sync) -> Vec<User> {
    let allowed = problem.allowed();
    let row_hash = |user| {
        hash(allowed.permissions_of(User(user)).iter().map(|held| held.0), problem.row(User(user)).len())
    };
    let row = |user| (allowed.permissions_of(User(user)), problem.required_of(User(user)), key(User(user)));
    firsts(allowed.user_count(), row_hash, |left, right| row(left) == row(right))
        .into_iter()
        .map(User)
        .collect()
}

/// For each permission, the first that the same users are allowed and require.
pub(crate) fn first_permissions(problem: &Problem) -> Vec<Permission> {
    let holders = |permission| problem.allowed().users_of(Permission(permission));
    let required = |permission| if problem.is_whole() { &[] } else { problem.column(Permission(permission)) };
    let column = |permission| required(permission).iter().map(|&at| problem.user(at));
    let column_hash =
        |permission| hash(holders(permission).iter().map(|user| user.0), column(permission).len());
    let equal = |left, right| holders(left) == holders(right) && column(left).eq(column(right));
    firsts(problem.allowed().permission_count(), column_hash, equal).into_iter().map(Permission).collect()
}

fn hash(line: impl Iterator<Item = u32>, required: usize) -> u64 {
    line.fold(required as u64, |sum, item| sum.wrapping_add(scramble(u64::from(item) + (1 << 32))))
}

/// For each line, the first that equals it.
fn firsts(
    count: usize,
    hash: impl Fn(u32) -> u64 + Sync,
    equal: impl Fn(u32, u32) -> bool + Sync,
) -> Vec<u32> {
    let mut lines: Vec<_> = (0..count as u32).into_par_iter().map(|line| (hash(line), line)).collect();
    lines.par_sort_unstable();
    let with_firsts = |alike: &[(u64, u32)]| {
        let mut kinds = SmallVec::<[u32; 2]>::new();
        let with_first = |&(_, line): &(u64, u32)| {
            let first = kinds.iter().copied().find(|&first| equal(first, line));
            kinds.extend(first.is_none().then_some(line));
            (line, first.unwrap_or(line))
        };
        Vec::from_iter(alike.iter().map(with_first))
    };
    let alike = lines.par_chunk_by(|left, right| left.0 == right.0).filter(|alike| alike.len() > 1);
    let mut firsts = Vec::from_iter(0..count as u32);
    for (line, first) in alike.flat_map_iter(with_firsts).collect::<Vec<_>>() {
        firsts[line as usize] = first;
    }
    firsts
}
