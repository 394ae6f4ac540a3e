//! The smallest policy within the limits: the fewest roles, links and direct grants together.
//!
//! A limit on direct grants is met the easy way where it can be. Giving a line's direct grants a role of their own
//! always costs two more, so the search goes on as if they were allowed, and the lines get their roles at the end.

use std::cmp::Reverse;

use crate::base::Random;
use crate::model::{Matrix, Problem, Role, Rules, Side, left_by, line_roles, link_count};
use crate::run::Control;
use crate::search::{Purpose, SizeSearch, Tariff};

/// Where a limit on direct grants may bind, the search without it gets one part in so many of the time.
const TIME_SHARES: u32 = 3;

pub(crate) struct Smallest<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) rules: &'a Rules,
    /// The limits. They allow no holes.
    pub(crate) tariff: Tariff,
    pub(crate) control: &'a Control<'a>,
}

impl Smallest<'_> {
    /// Roles that are no larger than any of the starts, of which the first must be lean and within the limits. `keep` gets
    /// roles on the way, which [`Self::within_limits`] can finish.
    pub(crate) fn search(&self, starts: &[Vec<Role>], seed: u64, keep: impl Fn(&[Role])) -> Vec<Role> {
        let (limits, random) = (self.tariff, &mut Random::new(seed));
        let unlimited = Tariff { most_direct: usize::MAX, ..limits };
        let mut found = starts.to_vec();
        let mut run = |tariffs: &[Tariff], found: &[Vec<Role>], shares: u32| {
            let control = self.control.share(1, shares);
            let starts = found.iter().map(Vec::as_slice).chain([&[][..]]);
            let starts: Vec<_> =
                starts.flat_map(|start| tariffs.iter().map(move |&tariff| (tariff, start))).collect();
            SizeSearch { control: &control, ..self.searcher() }.run(&starts, random, &keep)
        };
        if limits.most_direct > 0 {
            let may_bind = limits.most_direct < self.problem.len();
            found.push(run(&[unlimited], &found, if may_bind { TIME_SHARES } else { 1 }));
        }
        let is_met = limits.most_direct > 0
            && found.last().is_some_and(|roles| self.direct(roles) <= limits.most_direct);
        if !is_met && !self.control.is_stopped() {
            // A role for one line is too small under a limit on users, counts under one on roles, and may break a rule.
            let mut tariffs = vec![limits];
            if limits.fewest_users == 1
                && !self.rules.bind()
                && (limits.most_roles == usize::MAX || limits.most_direct == 0)
            {
                tariffs.extend(Side::BOTH.map(|side| Tariff { own_roles: Some(side), ..unlimited }));
            }
            found.push(run(&tariffs, &found, 1));
        }
        let finished = found[1..].iter().filter_map(|roles| self.within_limits(roles));
        finished.chain([starts[0].clone()]).min_by_key(|roles| self.size(roles)).unwrap_or_default()
    }

    /// The roles without spare links, and with roles of their own for as many lines as the limit on direct grants
    /// needs; `None` if that is beyond the limits.
    pub(crate) fn within_limits(&self, roles: &[Role]) -> Option<Vec<Role>> {
        let left = left_by(self.problem, roles);
        let sides = if left.assignment_count() > self.tariff.most_direct {
            &Side::BOTH[..]
        } else {
            &Side::BOTH[..1]
        };
        let finish = |&side: &Side| {
            let own = own_roles(&left, side, self.tariff.most_direct);
            self.searcher().settled(self.tariff, &[roles, &own].concat())
        };
        let best = sides.iter().map(finish).min_by_key(|found| self.tariff.cost(found.parts))?;
        self.tariff.allow(best.parts).then_some(best.roles)
    }

    fn searcher(&self) -> SizeSearch<'_> {
        SizeSearch { problem: self.problem, rules: self.rules, purpose: Purpose::Size, control: self.control }
    }

    fn direct(&self, roles: &[Role]) -> usize {
        left_by(self.problem, roles).assignment_count()
    }

    fn size(&self, roles: &[Role]) -> usize {
        roles.len() + link_count(roles) + self.direct(roles)
    }
}

/// Roles for the fullest lines of one side, until at most so many of the assignments are left.
fn own_roles(left: &Matrix, side: Side, most_left: usize) -> Vec<Role> {
    let area = |role: &Role| role.users.len() * role.permissions.len();
    let mut count = left.assignment_count();
    if count <= most_left {
        return Vec::new();
    }
    let mut roles = line_roles(left, side);
    roles.sort_by_key(|role| Reverse(area(role)));
    roles.retain(|role| {
        let is_needed = count > most_left;
        count -= if is_needed { area(role) } else { 0 };
        is_needed
    });
    roles
}
