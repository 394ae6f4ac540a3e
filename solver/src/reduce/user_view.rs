//! All boxes of one user as bit rows over that user's permissions, in which dominators show by intersections.

use std::slice::Chunks;

use super::removals::Removals;
use crate::base::bits::{self, BitTable, Word, vectorised};
use crate::base::sift_into;
use crate::model::{Assignment, Permission, Problem, User};
use crate::run::Budget;

/// Longer rows are worked on in stretches of so many words, which stay in registers from one row to the next.
const STRETCH_WORDS: usize = 16;

/// One thread's scratch space.
pub(super) struct UserView<'a> {
    problem: &'a Problem,
    removals: &'a Removals,
    /// The users who require one of those permissions, behind a first entry that stands for all others.
    users: Vec<User>,
    /// Each user's place among those. It is 0 between calls.
    places: Vec<u32>,
    /// For each stretch in turn, a row for each place.
    allowed: BitTable,
    required: BitTable,
    /// The places of the users of a leader's neighbours, and those of them who hold all that the others require.
    near: Vec<u32>,
    full: Vec<u32>,
    pairs: Vec<(Assignment, Assignment)>,
}

impl<'a> UserView<'a> {
    pub(super) fn new(problem: &'a Problem, removals: &'a Removals) -> Self {
        let (allowed, required, near, full, pairs) = Default::default();
        let (users, places) = (vec![User::default()], vec![0; problem.allowed().user_count()]);
        Self { problem, removals, users, places, allowed, required, near, full, pairs }
    }

    /// The words in all stretches of a row over so many permissions.
    pub(super) fn width_for(permissions: usize) -> usize {
        let words = bits::words_for(permissions);
        words.next_multiple_of(words.next_power_of_two().min(STRETCH_WORDS))
    }

    /// Removes the dominators of some assignments of a user, in a view of fewer than so many rows. Returns how many.
    pub(super) fn examine(
        &mut self,
        user: User,
        leaders: &[Assignment],
        rows: usize,
        budget: &mut Budget,
    ) -> usize {
        let removed = vectorised(
            #[inline(always)]
            || match Self::width_for(self.problem.allowed().permissions_of(user).len()) {
                1 => self.examine_in::<1>(user, leaders, rows, budget),
                2 => self.examine_in::<2>(user, leaders, rows, budget),
                4 => self.examine_in::<4>(user, leaders, rows, budget),
                8 => self.examine_in::<8>(user, leaders, rows, budget),
                _ => self.examine_in::<STRETCH_WORDS>(user, leaders, rows, budget),
            },
        );
        self.users.drain(1..).for_each(|user| self.places[user.index()] = 0);
        removed
    }

    #[inline(always)]
    fn examine_in<const WORDS: usize>(
        &mut self,
        user: User,
        leaders: &[Assignment],
        rows: usize,
        budget: &mut Budget,
    ) -> usize {
        let (problem, removals) = (self.problem, self.removals);
        let stretches = problem.allowed().permissions_of(user).chunks(64 * WORDS);
        self.fill(stretches.clone(), rows, WORDS);
        let Self { users, places, allowed, required, near, full, pairs, .. } = self;
        let mut removed = 0;
        for &leader in leaders.iter().filter(|&&leader| removals.is_required(leader)) {
            let holders = problem.allowed().users_of(problem.permission(leader));
            budget.spend(holders.len() * (2 + stretches.len() * WORDS / 2));
            if !budget.remains() {
                break;
            }
            near.clear();
            sift_into(near, holders.iter().map(|holder| places[holder.index()]), |place| place != 0);
            full.clone_from(near);
            // The user in view holds everything, and is mostly the only one left after a first stretch.
            for first in (0..stretches.len()).map(|stretch| stretch * rows) {
                if full.len() > 1 {
                    let needed = folded(required, first, near, [0; WORDS], bits::unite);
                    full.retain(|&place| {
                        bits::is_subset(&needed, allowed.row(first + place as usize, WORDS))
                    });
                }
            }
            for (held, first) in stretches.clone().zip((0..).step_by(rows)) {
                let shared = folded(allowed, first, near, [Word::MAX; WORDS], bits::intersect);
                for place in full.iter().map(|&place| place as usize) {
                    let mut both = shared;
                    bits::intersect(&mut both, required.row(first + place, WORDS));
                    if !bits::is_empty(&both) {
                        let own = (user, problem.permission(leader));
                        let cells = bits::ones(&both)
                            .map(|bit| (users[place], held[bit]))
                            .filter(|&cell| cell != own);
                        let dominators = cells.filter_map(|(holder, held)| problem.find(holder, held));
                        pairs
                            .extend(dominators.filter(|&at| removals.is_required(at)).map(|at| (at, leader)));
                    }
                }
            }
            removed += removals.remove(pairs);
        }
        removed
    }

    #[inline(always)]
    fn fill(&mut self, stretches: Chunks<Permission>, rows: usize, words: usize) {
        let Self { problem, removals, users, places, allowed, required, .. } = self;
        allowed.reset(stretches.len() * rows, 64 * words);
        required.reset(stretches.len() * rows, 64 * words);
        for (held, first) in stretches.clone().zip((0..).step_by(rows)) {
            for (bit, &permission) in held.iter().enumerate() {
                let column = problem.column(permission).iter().zip(problem.requirers_of(permission));
                for (_, &user) in column.filter(|&(&at, _)| removals.is_required(at)) {
                    if places[user.index()] == 0 {
                        places[user.index()] = users.len() as u32;
                        users.push(user);
                    }
                    required.insert(first + places[user.index()] as usize, bit);
                }
            }
        }
        for (held, first) in stretches.zip((0..).step_by(rows)) {
            for (bit, &permission) in held.iter().enumerate() {
                for holder in problem.allowed().users_of(permission) {
                    allowed.insert(first + places[holder.index()] as usize, bit);
                }
            }
        }
    }
}

/// Combines some rows of a table, counted from a first one.
#[inline(always)]
fn folded<const WORDS: usize>(
    table: &BitTable,
    first: usize,
    places: &[u32],
    mut result: [Word; WORDS],
    combine: impl Fn(&mut [Word], &[Word]),
) -> [Word; WORDS] {
    for &place in bits::one_by_one(places) {
        combine(&mut result, table.row(first + place as usize, WORDS));
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Random, scramble};
    use crate::run::Control;
    use crate::testing::matrix_where;

    #[test]
    fn at_every_width_it_removes_just_the_neighbours_that_are_compatible_with_all_the_others() {
        let (control, mut random, mut total) = (Control::endless(), Random::new(0), 0);
        for permissions in [9, 60, 150, 300, 600, 1300, 2500].repeat(6) {
            // The last user holds everything. The one before lacks one permission, which only the last stretch shows.
            let (salt, hole) = (random.next(), permissions - 1 - random.below(3) as u32);
            let is_held = |user: u32, held: u32| match user {
                4 => held != hole,
                _ => user == 5 || !scramble(salt ^ u64::from(user << 16 | held)).is_multiple_of(8),
            };
            let matrix = matrix_where(6, permissions, is_held);
            let problem =
                Problem::whole(&matrix).filtered(|at| !scramble(salt + u64::from(at.0)).is_multiple_of(9));
            let leader = Assignment(random.below(problem.len()) as u32);
            let is_compatible = |left, right| problem.lookup().compatible(left, right);
            let neighbours = Vec::from_iter(problem.assignments().filter(|&at| is_compatible(leader, at)));
            let dominates =
                |&at: &Assignment| at != leader && neighbours.iter().all(|&other| is_compatible(at, other));
            let expected = Vec::from_iter(neighbours.iter().copied().filter(dominates));

            let removals = Removals::new(&problem);
            let mut view = UserView::new(&problem, &removals);
            total += view.examine(problem.user(leader), &[leader], 7, &mut control.unlimited());
            assert_eq!(problem.assignments_where(|at| !removals.is_required(at)), expected);
        }
        assert!(total > 1000);
    }
}
