//! Who holds what, among the users and permissions that matter to a subtree.

use crate::base::bits::{self, BitTable, Block, Word};
use crate::base::{Lists, Tally};
use crate::bicliques::enumeration::visitor::{SomePermissions, UserList};
use crate::model::{Matrix, Permission, User};
use crate::run::Budget;

/// Users are named by their bits, and permissions by their places.
pub(super) struct Table {
    pub(super) users: Vec<User>,
    pub(super) permissions: Vec<Permission>,
    /// For each block of users in turn, the holders of each permission.
    holders: Vec<Block>,
    /// The permissions of each user.
    pub(super) held: BitTable,
}

impl Table {
    /// `held` may have further rows, which count for nothing.
    fn new(users: Vec<User>, permissions: Vec<Permission>, held: BitTable) -> Self {
        let mut holders = Vec::with_capacity(permissions.len() * users.len().div_ceil(Block::BITS));
        for first in (0..users.len()).step_by(Block::BITS) {
            let rows = first..users.len().min(first + Block::BITS);
            for word in 0..held.width() {
                let columns = Block::from_words(rows.clone().map(|row| held[row][word]));
                holders.extend_from_slice(&columns[..columns.len().min(permissions.len() - 64 * word)]);
            }
        }
        Self { users, permissions, holders, held }
    }

    /// For each permission, its holders in one block of users.
    #[inline(always)]
    pub(super) fn holders(&self, block: usize) -> &[Block] {
        &self.holders[block * self.permissions.len()..][..self.permissions.len()]
    }

    pub(super) fn users_in(&self, row: &[Block]) -> UserList {
        Block::ones(row).map(|bit| self.users[bit]).collect()
    }

    #[inline(always)]
    pub(super) fn permissions_in<'a>(&'a self, row: &'a [Word]) -> SomePermissions<'a> {
        SomePermissions { columns: &self.permissions, bits: row }
    }

    /// The table of some of its users and permissions, in their order.
    pub(super) fn narrowed(&self, users: &[usize], permissions: &[Word]) -> Self {
        let columns = Vec::from_iter(bits::ones(permissions));
        let (mut held, mut first) = (BitTable::new(users.len(), columns.len()), 0);
        for users in users.chunk_by(|left, right| left / Block::BITS == right / Block::BITS) {
            let holders = self.holders(users[0] / Block::BITS);
            for (word, columns) in columns.chunks(64).enumerate() {
                let word_of = Block::to_words(columns.iter().map(|&column| &holders[column]));
                users.iter().zip(first..).for_each(|(&user, row)| held[row][word] = word_of(user));
            }
            first += users.len();
        }
        let users = users.iter().map(|&user| self.users[user]).collect();
        Self::new(users, columns.iter().map(|&column| self.permissions[column]).collect(), held)
    }
}

const NO_ROW: u32 = u32::MAX;

/// One thread's builder of the tables of roots.
pub(super) struct TableBuilder<'a> {
    matrix: &'a Matrix,
    ranks: &'a [u32],
    shared: Tally,
    /// Each user's row in the table being built; [`NO_ROW`] between builds.
    rows: Vec<u32>,
}

impl<'a> TableBuilder<'a> {
    pub(super) fn new(matrix: &'a Matrix, ranks: &'a [u32]) -> Self {
        Self { matrix, ranks, shared: Tally::new(ranks.len()), rows: vec![NO_ROW; ranks.len()] }
    }

    /// The table of a user's permissions and of all who share two of them, with that user's bit. Those of lower rank come
    /// before it. `None` if the user has fewer.
    pub(super) fn around(&mut self, first: User, budget: &mut Budget) -> Option<(Table, usize)> {
        let permissions = self.matrix.permissions_of(first);
        let columns = permissions.iter().map(|&held| self.matrix.users_of(held));
        columns.clone().flatten().for_each(|user| self.shared.add(user.0));
        budget.spend(4 * columns.clone().map(<[_]>::len).sum::<usize>());

        // An excluded user who shares much rules out many candidates. A candidate who shares little is seldom ruled out if
        // it comes early, but has a small subtree.
        let (sharers, most) = (self.shared.take(2), permissions.len());
        let place = |&(user, shared): &(u32, usize)| {
            let side = self.ranks[user as usize].cmp(&self.ranks[first.index()]) as isize;
            most.wrapping_add_signed(side * shared as isize)
        };
        let places = sharers.iter().map(|sharer| (place(sharer), User(sharer.0)));
        let users = Lists::grouped(2 * most + 1, places).into_items();
        let own = users.iter().position(|&user| user == first)?;

        // Those who share only one permission all fall in a spare row, which saves a branch that cannot be predicted.
        let (mut held, spare) = (BitTable::new(users.len() + 1, permissions.len()), users.len() as u32);
        users.iter().zip(0..).for_each(|(user, row)| self.rows[user.index()] = row);
        for (place, column) in columns.enumerate() {
            column.iter().for_each(|user| held.insert(self.rows[user.index()].min(spare) as usize, place));
        }
        users.iter().for_each(|user| self.rows[user.index()] = NO_ROW);
        Some((Table::new(users, permissions.to_vec(), held), own))
    }
}
