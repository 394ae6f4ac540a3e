//! A first look at one user: what they are allowed, and whether any of their roles is spare.
//!
//! Most users have none. Bits can tell that, and they stay in the cache where a count for each permission does not.

use super::turned::Row;
use crate::base::bits::{Word, words_for};
use crate::model::Permission;

/// What is known of 64 permissions.
#[derive(Clone, Copy, Default)]
struct Marks {
    allowed: Word,
    /// By at least one role, and by at least two.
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

    /// Starts a user. Any other must have been closed.
    #[inline]
    pub(super) fn open(&mut self, row: &Row) {
        row.allowed.iter().copied().map(place).for_each(|(word, bit)| self.marks[word].allowed |= bit);
    }

    #[inline]
    pub(super) fn close(&mut self, row: &Row) {
        row.allowed.iter().copied().map(place).for_each(|(word, _)| self.marks[word] = Marks::default());
    }

    #[inline]
    pub(super) fn allows(&self, permission: Permission) -> bool {
        let (word, bit) = place(permission);
        self.marks[word].allowed & bit != 0
    }

    /// Whether each of some roles that fit grants something required that no other does. Ask once for each user.
    #[inline]
    pub(super) fn needs_all<'a>(
        &mut self,
        row: &Row,
        mut roles: impl ExactSizeIterator<Item = &'a [Permission]> + Clone,
    ) -> bool {
        if roles.len() > 1 {
            roles.clone().flatten().copied().map(place).for_each(|(word, bit)| {
                let marks = &mut self.marks[word];
                marks.repeated |= marks.granted & bit;
                marks.granted |= bit;
            });
        }
        let is_its_own = |&permission: &Permission| {
            let (word, bit) = place(permission);
            self.marks[word].repeated & bit == 0 && row.requires(permission)
        };
        roles.all(|role| role.iter().any(is_its_own))
    }
}
