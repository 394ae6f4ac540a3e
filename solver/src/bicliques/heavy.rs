//! The grower of heavy bicliques: a role through one wanted assignment that grants many others.
//!
//! Only the users of its box who want something there matter, and only the seed user's permissions, so the
//! search runs on a few short bit rows. It narrows the box to a biclique, and may then widen that, and the seed's
//! permission alone, by further permissions.

use fixedbitset::FixedBitSet;
use smallvec::smallvec;

use crate::base::bits::{self, BitTable, ShortRow, Word, vectorised};
use crate::base::{Random, ones_within};
use crate::model::{Assignment, Problem, Role, User};
use crate::run::Budget;

/// The most users that are looked at, beyond those that a role needs: a truer choice against time on
/// permissions that nearly everyone holds. The role goes to the others too.
const MOST_ROWS: usize = 256;

/// Which role to grow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// The one that the fullest lines of the box agree on. It is often a role of a minimum cover.
    Typical,
    /// The one that grants the most. That is often a few common permissions for many users.
    Heaviest,
}

/// One thread's scratch space.
pub(crate) struct Grower<'a> {
    problem: &'a Problem,
    fewest_users: usize,
    /// For each permission of the seed user its bit plus one; otherwise, and between calls, 0.
    columns: Vec<u32>,
    /// The seed user comes first.
    users: Vec<User>,
    allowed: BitTable,
    wanted: BitTable,
}

/// Some permissions, by what a role of them would cover. The better compares higher.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    has_enough_users: bool,
    gain: usize,
    permissions: ShortRow,
}

impl<'a> Grower<'a> {
    pub(crate) fn new(problem: &'a Problem, fewest_users: usize) -> Self {
        let columns = vec![0; problem.allowed().permission_count()];
        let (allowed, wanted) = Default::default();
        Self { problem, fewest_users, columns, users: Vec::new(), allowed, wanted }
    }

    /// A role through a wanted assignment, as the users and permissions of the wanted assignments that it would
    /// grant; `None` if none was found that enough users need.
    pub(crate) fn through(
        &mut self,
        seed: Assignment,
        wanted: &FixedBitSet,
        aim: Aim,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<Role> {
        let seed_column = self.load(seed, wanted, random, budget);
        let best = vectorised(
            #[inline(always)]
            || {
                let narrowed = self.narrow(budget);
                if aim == Aim::Typical {
                    return narrowed;
                }
                let mut single: ShortRow = smallvec![0; self.allowed.width()];
                bits::insert(&mut single, seed_column);
                self.widen(self.judge(single), budget).max(self.widen(narrowed, budget))
            },
        );
        let is_served = |&row: &usize| bits::count_common(&self.wanted[row], &best.permissions) > 0;
        let (mut role, mut needed) = (Role::default(), vec![0; self.allowed.width()]);
        for row in self.rows_with(&best.permissions).filter(is_served) {
            role.users.push(self.users[row]);
            bits::unite(&mut needed, &self.wanted[row]);
        }
        role.users.sort_unstable();
        bits::intersect(&mut needed, &best.permissions);
        let held = self.problem.allowed().permissions_of(self.users[0]);
        role.permissions.extend(bits::ones(&needed).map(|column| held[column]));
        best.has_enough_users.then_some(role)
    }

    /// Whether the last search may have passed over users who want something.
    pub(crate) fn has_sampled(&self) -> bool {
        self.users.len() >= MOST_ROWS
    }

    /// Builds the rows, and returns the seed's column.
    fn load(
        &mut self,
        seed: Assignment,
        wanted: &FixedBitSet,
        random: &mut Random,
        budget: &mut Budget,
    ) -> usize {
        let (problem, matrix) = (self.problem, self.problem.allowed());
        let (user, permission) = problem.pair(seed);
        let (held, holders) = (matrix.permissions_of(user), matrix.users_of(permission));
        held.iter().zip(1..).for_each(|(held, column)| self.columns[held.index()] = column);
        let most = holders.len().min(self.fewest_users.saturating_mul(4).saturating_add(MOST_ROWS));
        self.allowed.reset(most, held.len());
        self.wanted.reset(most, held.len());
        self.users.clear();
        let (late, early) = holders.split_at(random.below(holders.len()));
        let others = early.iter().chain(late).copied().filter(|&other| other != user);
        for user in std::iter::once(user).chain(others) {
            let row = self.users.len();
            if row == most {
                break;
            }
            let column = |held: usize| (self.columns[held] as usize).checked_sub(1);
            let own =
                wanted_of(user, wanted, problem).filter_map(|at| column(problem.permission(at).index()));
            own.for_each(|column| self.wanted.insert(row, column));
            if !bits::is_empty(&self.wanted[row]) {
                let shared = matrix.permissions_of(user).iter().filter_map(|held| column(held.index()));
                shared.for_each(|column| self.allowed.insert(row, column));
                self.users.push(user);
                budget.spend(2 * matrix.permissions_of(user).len());
            }
        }
        budget.spend(8 * holders.len());
        let seed_column = self.columns[permission.index()] as usize - 1;
        held.iter().for_each(|held| self.columns[held.index()] = 0);
        seed_column
    }

    #[inline(always)]
    fn rows_with(&self, permissions: &[Word]) -> impl Iterator<Item = usize> {
        (0..self.users.len()).filter(move |&row| bits::is_subset(permissions, &self.allowed[row]))
    }

    #[inline(always)]
    fn judge(&self, permissions: ShortRow) -> Candidate {
        let (mut gain, mut users) = (0, 0);
        for row in self.rows_with(&permissions) {
            let covered = bits::count_common(&self.wanted[row], &permissions);
            (gain, users) = (gain + covered, users + usize::from(covered > 0));
        }
        Candidate { has_enough_users: users >= self.fewest_users, gain, permissions }
    }

    /// Cuts the wanted assignments down to a biclique. Each step keeps the fullest row or column that is in conflict
    /// with another, and drops those others.
    #[inline(always)]
    fn narrow(&self, budget: &mut Budget) -> Candidate {
        let mut rows: Vec<_> = (0..self.users.len()).collect();
        let mut columns = ShortRow::from(&self.allowed[0]);
        let mut counts = vec![0; 64 * columns.len()];
        loop {
            rows.retain(|&row| bits::count_common(&self.wanted[row], &columns) > 0);
            let (mut shared, mut used) = (columns.clone(), ShortRow::from_elem(0, columns.len()));
            counts.fill(0);
            for &row in &rows {
                let mut wanted = ShortRow::from(&self.wanted[row]);
                bits::intersect(&mut wanted, &columns);
                bits::ones(&wanted).for_each(|column| counts[column] += 1);
                bits::unite(&mut used, &wanted);
                bits::intersect(&mut shared, &self.allowed[row]);
                budget.spend(4 * columns.len() + bits::count(&wanted));
            }
            columns = used;
            let in_conflict = bits::ones(&columns).filter(|&column| !bits::contains(&shared, column));
            let Some(column) = in_conflict.max_by_key(|&column| counts[column]) else {
                return self.judge(shared);
            };
            let in_conflict = rows.iter().filter(|&&row| !bits::is_subset(&columns, &self.allowed[row]));
            let fullest =
                in_conflict.map(|&row| (bits::count_common(&self.wanted[row], &columns), row)).max();
            match fullest {
                Some((count, row)) if count > counts[column] || counts[column] < self.fewest_users => {
                    bits::intersect(&mut columns, &self.allowed[row]);
                }
                _ => rows.retain(|&row| self.allowed.contains(row, column)),
            }
        }
    }

    /// Adds the permission that gains most, with all that its users then share, while that gains.
    #[inline(always)]
    fn widen(&self, mut best: Candidate, budget: &mut Budget) -> Candidate {
        let mut gains = vec![0; 64 * self.allowed.width()];
        loop {
            gains.fill(0);
            for row in self.rows_with(&best.permissions) {
                let covered = bits::count_common(&self.wanted[row], &best.permissions);
                bits::ones(&self.allowed[row]).for_each(|column| gains[column] += covered);
                bits::ones(&self.wanted[row]).for_each(|column| gains[column] += 1);
                budget.spend(2 * bits::count(&self.allowed[row]));
            }
            let outside =
                bits::ones(&self.allowed[0]).filter(|&column| !bits::contains(&best.permissions, column));
            let Some(column) = outside.max_by_key(|&column| gains[column]) else { return best };
            let (mut chosen, mut shared) = (best.permissions.clone(), ShortRow::from(&self.allowed[0]));
            bits::insert(&mut chosen, column);
            self.rows_with(&chosen).for_each(|row| bits::intersect(&mut shared, &self.allowed[row]));
            let next = self.judge(shared);
            if (next.has_enough_users, next.gain) <= (best.has_enough_users, best.gain) {
                return best;
            }
            best = next;
        }
    }
}

/// The wanted assignments of a user, found a word of the set at a time.
#[inline]
fn wanted_of(user: User, wanted: &FixedBitSet, problem: &Problem) -> impl Iterator<Item = Assignment> {
    let mut row = problem.row(user);
    let (length, start) = (row.len(), row.next().map_or(0, Assignment::index));
    ones_within(wanted, start..start + length).map(|at| Assignment(at as u32))
}
