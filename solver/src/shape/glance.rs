//! A first look at one user: what they are allowed, and whether any of their roles is spare.
//!
//! Most users have none. Bits can tell that, and they stay in the cache where a count for each permission does not.

use super::turned::Row;
use crate::base::bits::{Word, words_for};
use crate::model::Permission;

/// What is known of 64 permissions.
#[derive(Clone, Copy, Default)]
struct Marks {
    /// Granted by at least one role, and by at least two. After the look, the first is all that is allowed.
    granted: Word,
    repeated: Word,
}

pub(super) struct Glance {
    marks: Vec<Marks>,
}

#[inline]
fn place(permission: Permission) -> (usize, Word) {
    (permission.index() / 64, 1 << (permission.index() % 64))
}

impl Glance {
    pub(super) fn new(permissions: usize) -> Self {
        Self { marks: vec![Marks::default(); words_for(permissions)] }
    }

    /// Starts a user, whose roles grant all that is required. Any other must have been closed. Returns whether each role
    /// grants something required that no other does.
    #[inline]
    pub(super) fn open<'a>(
        &mut self,
        row: &Row,
        mut roles: impl Iterator<Item = &'a [Permission]> + Clone,
    ) -> bool {
        roles.clone().for_each(|role| self.grant(role));
        let is_its_own = |&permission: &Permission| {
            let (word, bit) = place(permission);
            self.marks[word].repeated & bit == 0 && row.requires(permission)
        };
        let needs_all = roles.all(|role| role.iter().any(is_its_own));
        if row.required.is_some() {
            self.grant(&row.allowed);
        }
        needs_all
    }

    #[inline]
    fn grant(&mut self, permissions: &[Permission]) {
        let marks = &mut self.marks[..];
        for (word, bit) in permissions.iter().copied().map(place) {
            let Marks { granted, repeated } = marks[word];
            marks[word] = Marks { granted: granted | bit, repeated: repeated | granted & bit };
        }
    }

    #[inline]
    pub(super) fn allows(&self, permission: Permission) -> bool {
        let (word, bit) = place(permission);
        self.marks[word].granted & bit != 0
    }

    #[inline]
    pub(super) fn close(&mut self, row: &Row) {
        let marks = &mut self.marks[..];
        row.allowed.iter().copied().map(place).for_each(|(word, _)| marks[word] = Marks::default());
    }
}
