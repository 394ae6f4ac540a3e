//! Finding the roles that fit a user: those whose permissions the user holds, all of them.
//!
//! Each role is filed under its rarest permission, so a user meets few roles that do not fit, and a
//! permission that everyone holds costs nothing. A role that lists all holders of that permission fits nobody else, and
//! is left out.

use fixedbitset::FixedBitSet;

use crate::base::Lists;
use crate::model::{Permission, Role};

pub(crate) struct RoleIndex {
    /// Each role, with its second rarest permission, which turns most users away without a look at the role.
    by_rarest: Lists<(u32, Permission)>,
    /// The permissions under which some role is filed.
    has_roles: FixedBitSet,
}

impl RoleIndex {
    pub(crate) fn new(
        roles: &[Role],
        permissions: usize,
        holder_count: impl Fn(Permission) -> usize,
    ) -> Self {
        let entry = |(role, at): (&Role, u32)| {
            let rarest = |except: Option<Permission>| {
                let others = role.permissions.iter().copied().filter(|&other| Some(other) != except);
                others.min_by_key(|&permission| holder_count(permission))
            };
            let first = rarest(None).filter(|&first| holder_count(first) > role.users.len())?;
            Some((first.index(), (at, rarest(Some(first)).unwrap_or(first))))
        };
        let entries: Vec<_> = roles.iter().zip(0..).filter_map(entry).collect();
        let mut has_roles = FixedBitSet::with_capacity(permissions);
        has_roles.extend(entries.iter().map(|entry| entry.0));
        Self { by_rarest: Lists::grouped(permissions, entries.into_iter()), has_roles }
    }

    /// Roles that may fit a user, among them all that fit and do not list the user.
    #[inline]
    pub(crate) fn candidates(
        &self,
        held: &[Permission],
        holds: impl Fn(Permission) -> bool,
    ) -> impl Iterator<Item = u32> {
        let rarest = held.iter().filter(|permission| self.has_roles.contains(permission.index()));
        let filed = rarest.flat_map(|permission| &self.by_rarest[permission.index()]);
        filed.filter(move |&&(_, second)| holds(second)).map(|&(role, _)| role)
    }
}
