//! Crowns: some users and as many permissions, where each user lacks one of those and requires all others.
//!
//! Missing grants leave them in every large role. At most three of a crown's assignments are pairwise incompatible, and
//! no weights prove more than four roles. Counting proves its minimum, which grows without end.

use super::boxes::Span;
use crate::base::bits::{self, BitTable, ShortRow, Word, vectorised};
use crate::base::{Random, Tally};
use crate::model::{Assignment, Lookup, Permission, Problem, User, roles_for_antichain, widest_antichain};
use crate::run::Budget;

/// The most assignments of a crown that are pairwise incompatible. One with no more holes proves no more than they do.
pub(crate) const ISOLATED_IN_CROWN: usize = 3;
/// The most users that are looked at, and the steps of search for each: larger crowns, against more tries.
const MOST_ROWS: usize = 512;
const STEPS_PER_ROW: u64 = 500;
/// A line's length counts from so many times to three times that, at random, so that each search finds another crown.
const JITTER: usize = 16;

pub(crate) struct Crown {
    /// Each user lacks the permission in the same place.
    pub(crate) holes: Span,
}

impl Crown {
    pub(crate) fn value(&self) -> usize {
        roles_for_antichain(self.holes.users.len())
    }

    /// Its first holes, as few as need one role less. `None` if those prove no more than an isolated set.
    pub(crate) fn lesser(mut self) -> Option<Self> {
        let holes = widest_antichain(self.value() - 2) + 1;
        self.holes.users.truncate(holes);
        self.holes.permissions.truncate(holes);
        (holes > ISOLATED_IN_CROWN).then_some(self)
    }

    pub(crate) fn holes(&self) -> impl Iterator<Item = (User, Permission)> {
        self.holes.users.iter().copied().zip(self.holes.permissions.iter().copied())
    }

    pub(crate) fn assignments(&self, problem: &Problem) -> impl Iterator<Item = Assignment> {
        let Span { users, permissions } = &self.holes;
        users
            .iter()
            .flat_map(move |&user| permissions.iter().filter_map(move |&held| problem.find(user, held)))
    }

    /// Three of them that are pairwise incompatible.
    pub(crate) fn isolated(&self, problem: &Problem) -> [Assignment; ISOLATED_IN_CROWN] {
        let Span { users, permissions } = &self.holes;
        [(0, 1), (1, 2), (2, 0)].map(|(row, column)| {
            problem.find(users[row], permissions[column]).expect("a crown requires all but its holes")
        })
    }

    /// Whether a pair lies in the box of the crown's span.
    pub(crate) fn is_near(&self, (user, permission): (User, Permission), lookup: Lookup) -> bool {
        self.holes.permissions.iter().any(|&held| lookup.allows(user, held))
            && self.holes.users.iter().any(|&holder| lookup.allows(holder, permission))
    }
}

/// One thread's scratch space: some assignments as bit rows over their permissions.
pub(crate) struct CrownFinder<'a> {
    problem: &'a Problem,
    counts: Tally,
    /// For each permission of the view its bit plus one; otherwise, and between calls, 0.
    bits: Vec<u32>,
    users: Vec<User>,
    permissions: Vec<Permission>,
    holes: BitTable,
    usable: BitTable,
}

/// The holes of a search, each as its row and its column.
#[derive(Default)]
struct Picks {
    path: Vec<(usize, usize)>,
    best: Vec<(usize, usize)>,
    /// The fewest holes that need more roles than the best.
    wanted: usize,
}

impl<'a> CrownFinder<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let (users, permissions, holes, usable) = Default::default();
        let count = problem.allowed().permission_count();
        Self { problem, counts: Tally::new(count), bits: vec![0; count], users, permissions, holes, usable }
    }

    /// A crown of some distinct assignments that needs as many roles as a short search finds, and has the fewest holes
    /// that do. Lines that hold little come first, since those rule out the least.
    pub(crate) fn among(
        &mut self,
        assignments: &mut [Assignment],
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<Crown> {
        self.load(assignments, random, budget);
        let mut columns = ShortRow::from_elem(0, self.holes.width());
        bits::fill_first(&mut columns, self.permissions.len());
        let mut picks = Picks { wanted: ISOLATED_IN_CROWN + 1, ..Picks::default() };
        let rows = (0..self.users.len()).collect();
        let steps = STEPS_PER_ROW * self.users.len() as u64;
        budget.lend(steps, |budget| self.extend(rows, columns, &mut picks, budget));
        let holes = picks.best.iter().map(|&(row, column)| (self.users[row], self.permissions[column]));
        let (users, permissions) = holes.unzip();
        (!picks.best.is_empty()).then_some(Crown { holes: Span { users, permissions } })
    }

    /// Views the lines that have enough of the assignments to be in a crown.
    fn load(&mut self, assignments: &mut [Assignment], random: &mut Random, budget: &mut Budget) {
        let (problem, allowed) = (self.problem, self.problem.allowed());
        let mut jittered = |length: usize| length * (JITTER + random.below(2 * JITTER));
        assignments.sort_unstable();
        budget.spend(10 * assignments.len());
        let rows = assignments.chunk_by(|&left, &right| problem.user(left) == problem.user(right));
        let mut rows: Vec<_> = rows.filter(|row| row.len() >= ISOLATED_IN_CROWN).collect();
        rows.sort_by_cached_key(|row| jittered(allowed.permissions_of(problem.user(row[0])).len()));
        rows.truncate(MOST_ROWS);
        rows.iter().copied().flatten().for_each(|&at| self.counts.add(problem.permission(at).0));
        let mut columns = self.counts.take(ISOLATED_IN_CROWN);
        columns.sort_by_cached_key(|&(held, _)| jittered(allowed.users_of(Permission(held)).len()));
        self.permissions.clear();
        self.permissions.extend(columns.into_iter().map(|(held, _)| Permission(held)));
        self.users.clear();
        self.users.extend(rows.iter().map(|row| problem.user(row[0])));

        self.permissions.iter().zip(1..).for_each(|(held, bit)| self.bits[held.index()] = bit);
        self.holes.reset(rows.len(), self.permissions.len());
        self.usable.reset(rows.len(), self.permissions.len());
        let bit = |held: Permission| (self.bits[held.index()] as usize).checked_sub(1);
        for (row, own) in rows.into_iter().enumerate() {
            let (holes, held) = (&mut self.holes[row], allowed.permissions_of(self.users[row]));
            bits::fill_first(holes, self.permissions.len());
            held.iter().filter_map(|&held| bit(held)).for_each(|bit| bits::remove(holes, bit));
            own.iter()
                .filter_map(|&at| bit(problem.permission(at)))
                .for_each(|bit| self.usable.insert(row, bit));
            budget.spend(40 + 3 * held.len());
        }
        self.permissions.iter().for_each(|held| self.bits[held.index()] = 0);
    }

    /// Tries the holes of each column in turn. The rows and the columns are those that go with every hole on the path.
    fn extend(&self, mut rows: Vec<usize>, mut columns: ShortRow, picks: &mut Picks, budget: &mut Budget) {
        if picks.path.len() == picks.wanted {
            picks.best.clone_from(&picks.path);
            picks.wanted = widest_antichain(roles_for_antichain(picks.wanted)) + 1;
        }
        loop {
            let lacking = picks.wanted - picks.path.len();
            self.narrow(&mut rows, &mut columns, lacking, budget);
            if rows.len().min(bits::count(&columns)) < lacking || !budget.remains() {
                return;
            }
            let Some(column) = bits::ones(&columns).next() else { return };
            bits::remove(&mut columns, column);
            let mut holders: Vec<_> =
                rows.iter().copied().filter(|&row| self.usable.contains(row, column)).collect();
            let mut reach = columns.clone();
            self.narrow(&mut holders, &mut reach, lacking - 1, budget);
            for &row in rows.iter().filter(|&&row| self.holes.contains(row, column)) {
                if picks.path.len() + 1 + bits::count_common(&reach, &self.usable[row]) >= picks.wanted {
                    let mut rest = reach.clone();
                    bits::intersect(&mut rest, &self.usable[row]);
                    picks.path.push((row, column));
                    self.extend(holders.clone(), rest, picks, budget);
                    picks.path.pop();
                    if !budget.remains() {
                        return;
                    }
                }
            }
        }
    }

    /// Keeps the rows that could be in a crown of so many holes, and the columns in which one of those has a hole.
    fn narrow(&self, rows: &mut Vec<usize>, columns: &mut [Word], holes: usize, budget: &mut Budget) {
        budget.spend(30 + rows.len() * (3 + 2 * columns.len()));
        let mut holed = ShortRow::from_elem(0, columns.len());
        vectorised(
            #[inline(always)]
            || {
                let mut kept = 0;
                for place in 0..rows.len() {
                    let row = rows[place];
                    if bits::count_common(&self.holes[row], columns) > 0
                        && bits::count_common(&self.usable[row], columns) + 1 >= holes
                    {
                        bits::unite(&mut holed, &self.holes[row]);
                        rows[kept] = row;
                        kept += 1;
                    }
                }
                rows.truncate(kept);
            },
        );
        bits::intersect(columns, &holed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Control;
    use crate::testing::matrix_where;

    #[test]
    fn a_crown_hidden_among_other_holes_is_found_and_has_only_the_assignments_offered() {
        let (control, mut whole) = (Control::endless(), 0);
        for seed in 0..300 {
            let (mut random, size) = (Random::new(seed), [4, 7, 11][seed as usize % 3]);
            let is_hidden = |user: u32, held: u32| user < size && held < size;
            let holds = |user, held| if is_hidden(user, held) { user != held } else { random.below(3) > 0 };
            let matrix = matrix_where(20, 16, holds);
            let problem = Problem::whole(&matrix);
            let is_offered = |&at: &Assignment| {
                is_hidden(problem.user(at).0, problem.permission(at).0) || random.below(4) == 0
            };
            let mut offered: Vec<_> = problem.assignments().filter(is_offered).collect();
            let found = CrownFinder::new(&problem).among(&mut offered, &mut random, &mut control.unlimited());
            let Some(crown) = found else { continue };

            let (holes, cells) = (crown.holes().count(), Vec::from_iter(crown.assignments(&problem)));
            assert!(crown.holes().all(|(user, held)| !matrix.holds(user, held)), "seed {seed}");
            assert_eq!(cells.len(), holes * (holes - 1), "seed {seed}");
            assert!(cells.iter().all(|cell| offered.contains(cell)), "seed {seed}");
            whole += usize::from(holes == size as usize);
        }
        assert!(whole >= 270, "only {whole} crowns were found whole");
    }
}
