//! Local search for very few roles, which gives each user a code: the set of roles that they have.
//!
//! A role can have each permission that all its users hold. So a user gets a permission unless their code lies within
//! the union of the codes of those who lack it. A move draws a new code for one user, the better ones more often. Two
//! sums over subsets price all codes at once. Small dense matrices have covers so regular that growing one role at a time never meets them.

use crate::base::bits::{one_by_one, vectorised, with_fixed_width};
use crate::base::{Lists, Random};
use crate::model::{Assignment, Cover, Permission, Problem, User};
use crate::run::{Budget, Incumbent, Phase};

/// The most roles. A move takes time in proportion to the number of codes.
const MOST_ROLES: usize = 12;
/// The most cells of the matrix, and the most of those that are not allowed for each one that is required.
const MOST_CELLS: usize = 1 << 15;
const MOST_LACKED: usize = 2;

/// The odds of a code, by how much more it leaves uncovered than the best. Steeper ones get stuck, and flatter ones drift.
const ODDS: [u32; 6] = [14_641, 1331, 121, 11, 1, 0];

type Code = u16;

pub(crate) struct CodeSearch<'a> {
    problem: &'a Problem,
    random: Random,
    /// The users who lack each permission, and the reverse.
    lacking: Lists<u32>,
    lacked: Lists<u32>,
    roles: usize,
    codes: Vec<Code>,
    /// For each permission, the roles that cannot have it.
    barred: Vec<Code>,
    uncovered: Vec<Assignment>,
    /// For each code, what it would leave uncovered in the user's own row, and in the rows of others.
    costs: [Vec<u16>; 2],
}

impl<'a> CodeSearch<'a> {
    /// Whether the problem is small and dense enough, and might have a cover of few enough roles.
    pub(crate) fn suits(problem: &Problem, incumbent: &Incumbent) -> bool {
        let allowed = problem.allowed();
        let cells = allowed.user_count() * allowed.permission_count();
        cells <= MOST_CELLS
            && cells - allowed.assignment_count() <= MOST_LACKED * problem.len()
            && incumbent.lower_bound() < MOST_ROLES
    }

    pub(crate) fn new(problem: &'a Problem, random: Random) -> Self {
        let allowed = problem.allowed();
        let lacked_by =
            |user| allowed.permissions().filter(move |&held| !allowed.holds(user, held)).map(|held| held.0);
        let lacked: Lists<_> = allowed.users().map(lacked_by).collect();
        let (codes, barred, uncovered, costs) = Default::default();
        let lacking = lacked.transposed(allowed.permission_count());
        Self { problem, random, lacking, lacked, roles: 0, codes, barred, uncovered, costs }
    }

    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        while incumbent.is_open() && budget.remains() {
            let roles = MOST_ROLES.min(incumbent.roles() - 1);
            if roles != self.roles {
                self.restart(roles);
            }
            if self.uncovered.is_empty() {
                let role = |at| self.granting(at).trailing_zeros();
                incumbent.offer_cover(
                    Cover::from_labels(self.problem.assignments().map(role).collect()),
                    Phase::CoverSearch,
                );
            } else {
                vectorised(
                    #[inline(always)]
                    || self.step(budget),
                );
            }
        }
    }

    /// Deals out different codes of one size, as far as there are such. If a permission is lacked by z users, a role
    /// grants most with one user in z + 1.
    fn restart(&mut self, roles: usize) {
        let mean_lacking = self.lacking.items().len() as f64 / self.lacking.len() as f64;
        let size = ((roles as f64 / (mean_lacking + 1.0)).round() as u32).max(1);
        let mut codes: Vec<Code> = (1..1 << roles).filter(|code: &Code| code.count_ones() == size).collect();
        self.random.shuffle(&mut codes);
        self.codes = codes.into_iter().cycle().take(self.lacked.len()).collect();
        self.barred = (0..self.lacking.len()).map(|held| self.barred_without(held, usize::MAX)).collect();
        self.roles = roles;
        self.uncovered = self.problem.assignments().filter(|&at| self.granting(at) == 0).collect();
    }

    #[inline(always)]
    fn granting(&self, assignment: Assignment) -> Code {
        let (user, held) = self.problem.pair(assignment);
        self.codes[user.index()] & !self.barred[held.index()]
    }

    #[inline(always)]
    fn barred_without(&self, permission: usize, user: usize) -> Code {
        let others = self.lacking[permission].iter().filter(|&&other| other as usize != user);
        others.fold(0, |barred, &other| barred | self.codes[other as usize])
    }

    /// Recodes the user of an uncovered assignment, or one who lacks its permission.
    #[inline(always)]
    fn step(&mut self, budget: &mut Budget) {
        let target = self.random.pick(&self.uncovered);
        let (user, held) = self.problem.pair(target);
        let lacking = &self.lacking[held.index()];
        let mover =
            lacking.get(self.random.below(lacking.len() + 1)).map_or(user.index(), |&other| other as usize);
        self.price_codes(mover, budget);

        let [costs, others] = &mut self.costs;
        costs.iter_mut().zip(others).for_each(|(cost, others)| *cost += *others);
        let least = costs.iter().fold(u16::MAX, |least, &cost| least.min(cost));
        let odds = |cost: &u16| ODDS[usize::from(cost - least).min(ODDS.len() - 1)];
        let mut lot = self.random.below(one_by_one(&*costs).map(odds).sum::<u32>() as usize) as u32;
        let is_drawn = |cost| {
            let is_drawn = lot < odds(cost);
            lot = lot.saturating_sub(odds(cost));
            is_drawn
        };
        match costs.iter().position(is_drawn) {
            Some(code) if code as Code != self.codes[mover] => self.recode(mover, code as Code),
            _ => {}
        }
    }

    #[inline(always)]
    fn price_codes(&mut self, user: usize, budget: &mut Budget) {
        let (problem, mut costs) = (self.problem, std::mem::take(&mut self.costs));
        for costs in &mut costs {
            costs.clear();
            costs.resize(1 << self.roles, 0);
        }
        let [own, others] = &mut costs;
        for at in problem.row(User(user as u32)) {
            own[usize::from(self.barred[problem.permission(at).index()])] += 1;
        }
        for &held in &self.lacked[user] {
            let (barred, column) =
                (self.barred_without(held as usize, user), problem.column(Permission(held)));
            for &at in column {
                others[usize::from(self.codes[problem.user(at).index()] & !barred)] += 1;
            }
            budget.spend(6 * column.len());
        }
        // The user's own assignment is lost with each code inside its entry, and another's with each around it.
        for role in 0..self.roles {
            for_each_half(own, role, |without, with| *without += *with);
            for_each_half(others, role, |without, with| *with += *without);
        }
        budget.spend(200 + (self.roles << self.roles) / 2);
        self.costs = costs;
    }

    #[inline(always)]
    fn recode(&mut self, user: usize, code: Code) {
        let (problem, mut uncovered) = (self.problem, std::mem::take(&mut self.uncovered));
        self.codes[user] = code;
        for place in self.lacked.range(user) {
            let held = self.lacked.items()[place] as usize;
            self.barred[held] = self.barred_without(held, usize::MAX);
        }
        let is_touched = |at: Assignment| {
            let (holder, held) = problem.pair(at);
            holder.index() == user || !problem.lookup().allows(User(user as u32), held)
        };
        uncovered.retain(|&at| !is_touched(at));
        let columns = self.lacked[user].iter().flat_map(|&held| problem.column(Permission(held))).copied();
        uncovered.extend(problem.row(User(user as u32)).chain(columns).filter(|&at| self.granting(at) == 0));
        self.uncovered = uncovered;
    }
}

/// Calls `change` with the entries of each code without a role and with it.
#[inline(always)]
fn for_each_half(costs: &mut [u16], role: usize, change: impl Fn(&mut u16, &mut u16)) {
    let half = 1usize << role;
    with_fixed_width!(half => {
        for block in costs.chunks_exact_mut(2 * half) {
            let (without, with) = block.split_at_mut(half);
            without.iter_mut().zip(with).for_each(|(without, with)| change(without, with));
        }
    });
}
