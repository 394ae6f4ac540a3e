//! Who holds what, among the users and permissions that matter to a subtree.

use crate::base::Tally;
use crate::base::bits::{self, BitTable, Block, Word};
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
    /// Nobody holds anything yet.
    fn new(users: Vec<User>, permissions: Vec<Permission>) -> Self {
        let holders = vec![Block::EMPTY; permissions.len() * users.len().div_ceil(Block::BITS)];
        Self { held: BitTable::new(users.len(), permissions.len()), users, permissions, holders }
    }

    #[inline(always)]
    fn insert(&mut self, user: usize, permission: usize) {
        let holders = &mut self.holders[user / Block::BITS * self.permissions.len() + permission];
        bits::insert(&mut holders.0, user % Block::BITS);
        self.held.insert(user, permission);
    }

    /// For each permission, its holders in one block of users.
    #[inline(always)]
    pub(super) fn holders(&self, block: usize) -> &[Block] {
        &self.holders[block * self.permissions.len()..][..self.permissions.len()]
    }

    /// The table of some of its users and permissions, in their order.
    pub(super) fn narrowed(&self, users: &[usize], permissions: &[Word]) -> Self {
        let mut narrowed = Self::new(
            users.iter().map(|&user| self.users[user]).collect(),
            bits::ones(permissions).map(|held| self.permissions[held]).collect(),
        );
        let mut places = vec![0; self.permissions.len()];
        bits::ones(permissions).enumerate().for_each(|(place, held)| places[held] = place);
        for (bit, &user) in users.iter().enumerate() {
            let shared = permissions.iter().zip(&self.held[user]).map(|(word, held)| word & held);
            bits::for_each_one(shared, |held| narrowed.insert(bit, places[held]));
        }
        narrowed
    }
}

/// One thread's builder of the tables of roots.
pub(super) struct TableBuilder<'a> {
    matrix: &'a Matrix,
    ranks: &'a [u32],
    shared: Tally,
    /// Each user's bit in the table being built; `None` between builds.
    bits: Vec<Option<u32>>,
}

impl<'a> TableBuilder<'a> {
    pub(super) fn new(matrix: &'a Matrix, ranks: &'a [u32]) -> Self {
        Self { matrix, ranks, shared: Tally::new(ranks.len()), bits: vec![None; ranks.len()] }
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
        let mut sharers = self.shared.take(2);
        sharers.sort_by_cached_key(|&(user, shared)| {
            let order = self.ranks[user as usize].cmp(&self.ranks[first.index()]);
            (order, if order.is_lt() { permissions.len() - shared } else { shared } as u32)
        });
        let users: Vec<_> = sharers.into_iter().map(|(user, _)| User(user)).collect();
        let own = users.iter().position(|&user| user == first)?;

        let mut table = Table::new(users, permissions.to_vec());
        table.users.iter().zip(0..).for_each(|(user, bit)| self.bits[user.index()] = Some(bit));
        for (place, column) in columns.enumerate() {
            for bit in column.iter().filter_map(|user| self.bits[user.index()]).map(|bit| bit as usize) {
                table.insert(bit, place);
            }
        }
        table.users.iter().for_each(|user| self.bits[user.index()] = None);
        Some((table, own))
    }
}
