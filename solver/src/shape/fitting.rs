//! Finding the roles that fit a user: those whose permissions the user holds, all of them.
//!
//! Each role is filed under its rarest permission, so a user meets few roles that do not fit, and a
//! permission that everyone holds costs nothing.

use crate::base::Lists;
use crate::model::{Matrix, Permission, Role};

pub(crate) struct RoleIndex {
    /// Each role, with its second rarest permission, which turns most users away without a look at the role.
    by_rarest: Lists<(u32, Permission)>,
}

impl RoleIndex {
    pub(crate) fn new(allowed: &Matrix, roles: &[Role]) -> Self {
        let entry = |(role, at): (&Role, u32)| {
            let rarest = |except: Option<Permission>| {
                let others = role.permissions.iter().copied().filter(|&other| Some(other) != except);
                others.min_by_key(|&permission| allowed.users_of(permission).len())
            };
            let first = rarest(None)?;
            Some((first.index(), (at, rarest(Some(first)).unwrap_or(first))))
        };
        let entries: Vec<_> = roles.iter().zip(0..).filter_map(entry).collect();
        Self { by_rarest: Lists::grouped(allowed.permission_count(), entries.into_iter()) }
    }

    /// Roles that may fit a user, among them all that do.
    #[inline]
    pub(crate) fn candidates(
        &self,
        held: &[Permission],
        holds: impl Fn(Permission) -> bool,
    ) -> impl Iterator<Item = u32> {
        let filed = held.iter().flat_map(|permission| &self.by_rarest[permission.index()]);
        filed.filter(move |&&(_, second)| holds(second)).map(|&(role, _)| role)
    }
}
