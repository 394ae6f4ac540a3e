//! A dense problem as bit rows: what is allowed, both ways round, and what is required.

use super::index::{Assignment, Permission, User};
use super::matrix::Matrix;
use crate::base::Lists;
use crate::base::bits::{self, BitTable, Word};

/// Rows are a multiple of so many bits long, so that a vector never has to stop short.
const ROW_BITS: usize = 256;
/// A problem has a grid if that takes at most so many bytes for each allowed assignment, and so many in all.
const BYTES_PER_ASSIGNMENT: usize = 32;
const MOST_BYTES: usize = 16 << 20;

#[derive(Clone)]
pub(crate) struct Grid {
    /// The permissions of each user, and the users of each permission.
    pub(crate) held: BitTable,
    pub(crate) holders: BitTable,
    /// The rows, end to end, each as long as those of `held`.
    required: Vec<RequiredWord>,
}

/// The required assignments among 64 cells of a row.
#[derive(Clone, Copy, Default)]
pub(crate) struct RequiredWord {
    bits: Word,
    /// The number of the first. The others follow it.
    first: u32,
}

impl RequiredWord {
    /// The one in a cell, if there is one.
    #[inline(always)]
    fn at(self, cell: usize) -> Option<Assignment> {
        let before = self.bits & !(Word::MAX << cell);
        (self.bits >> cell & 1 == 1).then(|| Assignment(self.first + before.count_ones()))
    }

    /// Appends those that lie in some of its cells.
    #[inline(always)]
    pub(crate) fn list(self, cells: Word, found: &mut Vec<Assignment>) {
        let mut left = self.bits & cells;
        while left != 0 {
            let before = self.bits & !left & (left - 1);
            found.push(Assignment(self.first + before.count_ones()));
            left &= left - 1;
        }
    }
}

impl Grid {
    /// The memory that a matrix's grid takes; `None` if it is too sparse or too large for one.
    pub(super) fn bytes_for(allowed: &Matrix) -> Option<usize> {
        let (users, permissions) = (allowed.user_count(), allowed.permission_count());
        let rows = BitTable::bytes_for(users, permissions.next_multiple_of(ROW_BITS));
        let columns = BitTable::bytes_for(permissions, users.next_multiple_of(ROW_BITS));
        let bytes =
            rows.saturating_mul(1 + size_of::<RequiredWord>() / size_of::<Word>()).saturating_add(columns);
        (bytes <= MOST_BYTES.min(BYTES_PER_ASSIGNMENT * allowed.assignment_count())).then_some(bytes)
    }

    pub(crate) fn new(allowed: &Matrix, required: &Lists<Permission>) -> Self {
        let (users, permissions) = (allowed.user_count(), allowed.permission_count());
        let mut held = BitTable::new(users, permissions.next_multiple_of(ROW_BITS));
        let mut holders = BitTable::new(permissions, users.next_multiple_of(ROW_BITS));
        allowed.pairs().for_each(|(user, permission)| {
            held.insert(user.index(), permission.index());
            holders.insert(permission.index(), user.index());
        });
        let mut words = vec![RequiredWord::default(); users * held.width()];
        let mut number = 0;
        required.entries().for_each(|(user, permission)| {
            let word = &mut words[user * held.width() + permission.index() / 64];
            word.first = number - word.bits.count_ones();
            bits::insert(std::slice::from_mut(&mut word.bits), permission.index() % 64);
            number += 1;
        });
        Self { held, holders, required: words }
    }

    /// The assignment, if it is required.
    #[inline(always)]
    pub(crate) fn find(&self, user: User, permission: Permission) -> Option<Assignment> {
        self.required_of(user)[permission.index() / 64].at(permission.index() % 64)
    }

    #[inline(always)]
    pub(crate) fn required_of(&self, user: User) -> &[RequiredWord] {
        &self.required[user.index() * self.held.width()..][..self.held.width()]
    }
}

#[cfg(test)]
mod tests {
    use crate::base::scramble;
    use crate::model::Problem;
    use crate::testing::{crown, matrix_where, side_by_side};

    #[test]
    fn a_grid_numbers_the_required_cells_as_its_problem_does() {
        let matrix =
            matrix_where(9, 330, |user, held| !scramble(u64::from(user << 16 | held)).is_multiple_of(3));
        let problem = Problem::whole(&matrix).filtered(|at| !scramble(at.0.into()).is_multiple_of(4));
        let grid = problem.grid().unwrap();
        for (user, held) in matrix.users().flat_map(|user| matrix.permissions().map(move |held| (user, held)))
        {
            assert_eq!(grid.find(user, held), problem.find(user, held));
        }
    }

    #[test]
    fn a_sparse_problem_has_no_grid() {
        assert!(Problem::whole(&side_by_side(&vec![crown(8); 200])).grid().is_none());
    }
}
