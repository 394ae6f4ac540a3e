//! Crowns: some users and as many permissions, where each user lacks one of those and requires all others.
//!
//! Missing grants leave them in every large role. At most three of a crown's assignments are pairwise incompatible, and
//! no weights prove more than four roles. Counting proves its minimum, which grows without end.

use crate::base::Random;
use crate::base::bits::{self, BitTable, ShortRow, vectorised};
use crate::bicliques::Span;
use crate::model::{Assignment, Lookup, Permission, Problem, User, roles_for_antichain, widest_antichain};
use crate::run::Budget;

/// The most assignments of a crown that are pairwise incompatible. One with no more holes proves no more than they do.
pub(super) const ISOLATED_IN_CROWN: usize = 3;
/// The most users of a box that are looked at: more holes to choose from, against time.
const MOST_ROWS: usize = 512;

pub(super) struct Crown {
    /// Each user lacks the permission in the same place.
    pub(super) holes: Span,
}

impl Crown {
    pub(super) fn value(&self) -> usize {
        roles_for_antichain(self.holes.users.len())
    }

    pub(super) fn holes(&self) -> impl Iterator<Item = (User, Permission)> {
        self.holes.users.iter().copied().zip(self.holes.permissions.iter().copied())
    }

    pub(super) fn assignments(&self, problem: &Problem) -> impl Iterator<Item = Assignment> {
        let Span { users, permissions } = &self.holes;
        users
            .iter()
            .flat_map(move |&user| permissions.iter().filter_map(move |&held| problem.find(user, held)))
    }

    /// Three of them that are pairwise incompatible.
    pub(super) fn isolated(&self, problem: &Problem) -> [Assignment; ISOLATED_IN_CROWN] {
        let Span { users, permissions } = &self.holes;
        [(0, 1), (1, 2), (2, 0)].map(|(row, column)| {
            problem.find(users[row], permissions[column]).expect("a crown requires all but its holes")
        })
    }

    /// Whether a pair lies in the box of the crown's span.
    pub(super) fn is_near(&self, (user, permission): (User, Permission), lookup: Lookup) -> bool {
        self.holes.permissions.iter().any(|&held| lookup.allows(user, held))
            && self.holes.users.iter().any(|&holder| lookup.allows(holder, permission))
    }
}

/// One thread's scratch space: a box as bit rows over its permissions.
pub(super) struct CrownFinder<'a> {
    problem: &'a Problem,
    /// For each permission of the box its bit plus one; otherwise, and between calls, 0.
    bits: Vec<u32>,
    users: Vec<User>,
    permissions: &'a [Permission],
    holes: BitTable,
    usable: BitTable,
    /// What the usable assignments of each row cost on average.
    row_costs: Vec<f32>,
}

impl<'a> CrownFinder<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let (users, holes, usable, row_costs) = Default::default();
        let bits = vec![0; problem.allowed().permission_count()];
        Self { problem, bits, users, permissions: &[], holes, usable, row_costs }
    }

    /// A large crown near a seed, of assignments that have a cost. It has the fewest holes that need as many roles.
    pub(super) fn near(
        &mut self,
        seed: Assignment,
        cost: impl Fn(Assignment) -> Option<u32>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<Crown> {
        self.load(self.problem.pair(seed), &cost, random, budget);
        let first = *self.pick_holes(1, random, budget).first()?;
        // All other holes of a crown lie in the box of any one.
        self.load(first, &cost, random, budget);
        let mut holes = self.pick_holes(usize::MAX, random, budget);
        holes.insert(0, first);
        if holes.len() <= ISOLATED_IN_CROWN {
            return None;
        }
        let needed = widest_antichain(roles_for_antichain(holes.len()) - 1) + 1;
        random.shuffle(&mut holes);
        let (users, permissions) = holes.into_iter().take(needed).unzip();
        Some(Crown { holes: Span { users, permissions } })
    }

    /// Views the box of a pair, as far as its edges are usable.
    fn load(
        &mut self,
        (user, permission): (User, Permission),
        cost: impl Fn(Assignment) -> Option<u32>,
        random: &mut Random,
        budget: &mut Budget,
    ) {
        let problem = self.problem;
        self.permissions = problem.required_of(user);
        let mut edge: ShortRow = ShortRow::from_elem(0, bits::words_for(self.permissions.len()));
        for (bit, at) in problem.row(user).enumerate().filter(|&(_, at)| cost(at).is_some()) {
            self.bits[problem.permission(at).index()] = bit as u32 + 1;
            bits::insert(&mut edge, bit);
        }
        let column = problem.column(permission);
        let (late, early) = column.split_at(random.below(column.len()));
        let usable = early.iter().chain(late).filter(|&&at| cost(at).is_some());
        self.users.clear();
        self.users.extend(usable.take(MOST_ROWS).map(|&at| problem.user(at)));

        self.holes.reset(self.users.len(), self.permissions.len());
        self.usable.reset(self.users.len(), self.permissions.len());
        self.row_costs.clear();
        for (row, &user) in self.users.iter().enumerate() {
            let bit = |held: Permission| (self.bits[held.index()] as usize).checked_sub(1);
            let (holes, mut total) = (&mut self.holes[row], 0);
            holes.copy_from_slice(&edge);
            problem
                .allowed()
                .permissions_of(user)
                .iter()
                .filter_map(|&held| bit(held))
                .for_each(|bit| bits::remove(holes, bit));
            for (bit, cost) in
                problem.row(user).filter_map(|at| Some((bit(problem.permission(at))?, cost(at)?)))
            {
                self.usable.insert(row, bit);
                total += cost;
            }
            self.row_costs.push(total as f32 / bits::count(&self.usable[row]).max(1) as f32);
            budget.spend(20 + 4 * problem.allowed().permissions_of(user).len());
        }
        self.permissions.iter().for_each(|held| self.bits[held.index()] = 0);
    }

    /// Up to so many holes of the view that make a crown. Each is in the column that the most rows can use, and in the
    /// row that can use the most of such columns.
    fn pick_holes(&self, most: usize, random: &mut Random, budget: &mut Budget) -> Vec<(User, Permission)> {
        let (mut rows, mut picked): (Vec<_>, _) = ((0..self.users.len()).collect(), Vec::new());
        let mut columns = ShortRow::from_elem(!0, self.holes.width());
        let mut counts = vec![0u32; self.permissions.len()];
        rows.iter().flat_map(|&row| bits::ones(&self.usable[row])).for_each(|column| counts[column] += 1);
        budget.spend(counts.iter().sum::<u32>() as usize);
        while picked.len() < most {
            let mut holed = ShortRow::from_elem(0, columns.len());
            vectorised(
                #[inline(always)]
                || rows.iter().for_each(|&row| bits::unite(&mut holed, &self.holes[row])),
            );
            bits::intersect(&mut columns, &holed);
            budget.spend(rows.len() * (4 + columns.len()));
            let jittered = |count: u32, random: &mut Random| count as usize * (8 + random.below(2));
            let Some(column) =
                bits::ones(&columns).max_by_key(|&column| (jittered(counts[column], random), random.next()))
            else {
                break;
            };

            let merit = |row: usize, random: &mut Random| {
                let usable = bits::ones(&self.usable[row]).filter(|&other| bits::contains(&columns, other));
                let kept = usable.filter(|&other| 4 * counts[other] >= 3 * counts[column]).count() as f32;
                ((kept - self.row_costs[row] / 2.0) * 16.0) as i64 + random.below(8) as i64
            };
            let lacking = rows.iter().copied().filter(|&row| self.holes.contains(row, column));
            let Some(row) = lacking.max_by_key(|&row| merit(row, random)) else { break };
            picked.push((self.users[row], self.permissions[column]));
            bits::intersect(&mut columns, &self.usable[row]);
            rows.retain(|&row| self.usable.contains(row, column));
        }
        picked
    }
}
