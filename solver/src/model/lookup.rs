//! The allowed matrix as bits, within a fixed size.
//!
//! Where there is no room for a column for each permission, the most common ones keep theirs, and the others share. A
//! shared column answers most questions with a no, and leaves the rest to a search.

use std::cmp::Reverse;

use super::index::{Permission, User};
use super::matrix::Matrix;
use crate::base::bits::{self, BitTable, ShortRow, insert, vectorised};

/// The table may have so many bits for each assignment, within 8 to 32 MiB. Clearing more would cost more than it saves.
const BITS_PER_ASSIGNMENT: usize = 128;
const FREE_BITS: usize = 1 << 26;
const MOST_BITS: usize = 1 << 28;
const FEWEST_COLUMNS: usize = 64;
/// Asking whether some users all hold a permission takes about as long as intersecting so many words.
const WORDS_PER_QUESTION: usize = 32;

#[derive(Clone)]
pub(super) struct AllowedBits {
    table: BitTable,
    /// The column of each permission. It is empty if that is its own number.
    columns: Vec<u32>,
    /// The columns from this one on are shared.
    first_shared: usize,
}

impl AllowedBits {
    pub(super) fn new(matrix: &Matrix) -> Self {
        Self::with_width(matrix, Self::width_for(matrix))
    }

    fn width_for(matrix: &Matrix) -> usize {
        let bits = BITS_PER_ASSIGNMENT.saturating_mul(matrix.assignment_count()).clamp(FREE_BITS, MOST_BITS);
        (bits / matrix.user_count().max(1)).max(FEWEST_COLUMNS).min(matrix.permission_count())
    }

    pub(super) fn bytes_for(matrix: &Matrix) -> usize {
        BitTable::bytes_for(matrix.user_count(), Self::width_for(matrix))
    }

    fn with_width(matrix: &Matrix, width: usize) -> Self {
        let (mut columns, mut first_shared) = (Vec::new(), usize::MAX);
        if width < matrix.permission_count() {
            first_shared = width / 2;
            let mut permissions: Vec<_> = matrix.permissions().collect();
            permissions
                .select_nth_unstable_by_key(first_shared, |&held| Reverse(matrix.users_of(held).len()));
            columns = vec![0; permissions.len()];
            for (held, column) in
                permissions.into_iter().zip((0..first_shared).chain((first_shared..width).cycle()))
            {
                columns[held.index()] = column as u32;
            }
        }
        let mut bits = Self { table: BitTable::default(), columns, first_shared };
        let mut table = BitTable::new(matrix.user_count(), width);
        table.fill_rows(matrix.user_count(), matrix.assignment_count(), |user, row| {
            matrix.permissions_of(User(user as u32)).iter().for_each(|&held| insert(row, bits.column(held)));
        });
        bits.table = table;
        bits
    }

    #[inline(always)]
    fn column(&self, permission: Permission) -> usize {
        self.columns.get(permission.index()).map_or(permission.index(), |&column| column as usize)
    }

    /// The matrix must be its own.
    #[inline(always)]
    pub(super) fn allows(&self, matrix: &Matrix, user: User, permission: Permission) -> bool {
        let column = self.column(permission);
        self.table.contains(user.index(), column)
            && (column < self.first_shared || matrix.holds(user, permission))
    }

    /// As [`Self::allows`], for asking about one permission many times. If its column is shared, its few holders stay
    /// in the cache, and the users' rows do not.
    #[inline(always)]
    pub(super) fn has_holder(&self, matrix: &Matrix, permission: Permission, user: User) -> bool {
        let column = self.column(permission);
        if column < self.first_shared {
            self.table.contains(user.index(), column)
        } else {
            matrix.users_of(permission).binary_search(&user).is_ok()
        }
    }

    /// The permissions that all of some users hold, in rising order; none if there is no user. It intersects their bit
    /// rows if those are dense, and otherwise asks about each permission of the user who has fewest.
    pub(super) fn shared_by(&self, matrix: &Matrix, users: &[User]) -> Vec<Permission> {
        let rows = users.iter().map(|&user| matrix.permissions_of(user));
        let Some(shortest) = rows.min_by_key(|row| row.len()) else { return Vec::new() };
        if !self.columns.is_empty() || users.len() * self.table.width() > WORDS_PER_QUESTION * shortest.len()
        {
            let is_shared =
                |&held: &Permission| users.iter().all(|&user| self.has_holder(matrix, held, user));
            return shortest.iter().copied().filter(is_shared).collect();
        }
        let mut shared = ShortRow::from_slice(&self.table[users[0].index()]);
        vectorised(
            #[inline(always)]
            || {
                for user in &users[1..] {
                    bits::intersect(&mut shared, &self.table[user.index()]);
                }
                bits::ones(&shared).map(|column| Permission(column as u32)).collect()
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_matrix;

    #[test]
    fn a_table_of_any_width_agrees_with_the_matrix() {
        for matrix in (0..50).map(|seed| random_matrix(seed, 16)) {
            for width in 1..=matrix.permission_count() {
                let bits = AllowedBits::with_width(&matrix, width);
                for (user, held) in
                    matrix.users().flat_map(|user| matrix.permissions().map(move |held| (user, held)))
                {
                    assert_eq!(bits.allows(&matrix, user, held), matrix.holds(user, held));
                    assert_eq!(bits.has_holder(&matrix, held, user), matrix.holds(user, held));
                }
                let users = Vec::from_iter(matrix.users());
                for users in (1..4).flat_map(|count| users.windows(count)) {
                    assert_eq!(bits.shared_by(&matrix, users), matrix.shared_by(users));
                }
            }
        }
    }
}
