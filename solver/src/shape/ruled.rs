//! The best roles that obey the rules, by whatever goal the limits set.

use super::padding::padded;
use super::user_twins::UserTwins;
use crate::base::Random;
use crate::model::{Permission, Problem, Role, Rules, left_by};
use crate::reduce::first_permissions;
use crate::run::Control;
use crate::search::{Goal, Purpose, RoleLimits, SizeSearch, Tariff};

/// A search that another may have to follow gets one part in so many of the time.
const TIME_SHARES: u32 = 2;

pub(crate) struct Ruled<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) rules: &'a Rules,
    pub(crate) limits: RoleLimits,
    /// No fewer roles leave as few direct grants as the goal asks for.
    pub(crate) least: usize,
    pub(crate) control: &'a Control<'a>,
}

impl Ruled<'_> {
    /// Lean roles that obey the rules, from starts that need not. `keep` gets such roles on the way.
    pub(crate) fn search(&self, starts: &[Vec<Role>], seed: u64, keep: &dyn Fn(&[Role])) -> Vec<Role> {
        let starts: Vec<_> = starts.iter().map(|start| self.split(start)).collect();
        // Where users or direct grants are counted, each user must be there.
        let RoleLimits { goal, fewest_users } = self.limits;
        let is_exact = matches!(
            goal,
            Goal::FewestRoles { most_direct: 0 } | Goal::FewestDirect { most_roles: usize::MAX }
        );
        if fewest_users > 1 || !is_exact {
            return self.search_from(starts, seed, keep);
        }
        let twins = UserTwins::new(self.problem, self.rules);
        let starts = starts.into_iter().map(|start| twins.merge(start)).collect();
        let merged = Ruled { problem: &twins.problem, ..*self };
        twins.restore(merged.search_from(starts, seed, &|roles| keep(&twins.restore(roles.to_vec()))))
    }

    fn search_from(&self, mut starts: Vec<Vec<Role>>, seed: u64, keep: &dyn Fn(&[Role])) -> Vec<Role> {
        let (RoleLimits { goal, fewest_users }, random) = (self.limits, &mut Random::new(seed));
        let mut run = |purpose, tariff, starts: &[Vec<Role>], is_last: bool| {
            let shares = if is_last { 1 } else { TIME_SHARES };
            let control = &self.control.share(1, shares);
            let starts: Vec<_> = starts.iter().map(|start| (tariff, &start[..])).collect();
            let search = SizeSearch { problem: self.problem, rules: self.rules, purpose, control };
            search.run(&starts, random, keep)
        };
        let (most_roles, most_direct) = match goal {
            Goal::FewestDirect { most_roles } => (most_roles, 0),
            Goal::FewestRoles { most_direct } => (usize::MAX, most_direct),
            Goal::Balanced => (usize::MAX, 0),
        };
        let unlimited = Tariff::covering(usize::MAX, fewest_users);
        if fewest_users > 1 {
            starts = vec![run(Purpose::Size, unlimited, &starts, false)];
        } else {
            starts.push(Vec::new());
            starts.extend((self.rules.most_permissions < usize::MAX).then(|| self.by_columns()));
        }
        let purpose = Purpose::Roles { most_direct, least: self.least };
        let mut roles = run(purpose, unlimited, &starts, most_roles == usize::MAX && most_direct == 0);
        if roles.len() > most_roles || most_direct > 0 {
            let tariff = Tariff::covering(most_roles.min(roles.len()), fewest_users);
            starts.insert(0, roles);
            roles = run(Purpose::Size, tariff, &starts, true);
        }
        if self.control.is_stopped() {
            return roles;
        }
        self.with_fewer_links(roles, random)
    }

    /// Cuts links, with no more roles and no more direct grants.
    fn with_fewer_links(&self, roles: Vec<Role>, random: &mut Random) -> Vec<Role> {
        let Self { problem, rules, limits: RoleLimits { goal, fewest_users }, control, .. } = *self;
        let rank = |roles: &[Role]| goal.rank(roles.len(), left_by(problem, roles).assignment_count());
        let most_direct = left_by(problem, &roles).assignment_count();
        let tariff = Tariff { fewest_users, most_roles: roles.len(), most_direct, ..Tariff::FREE };
        let search = SizeSearch { problem, rules, purpose: Purpose::Links, control };
        let leaner = search.run(&[(tariff, &roles)], random, |_| ());
        if rank(&leaner) <= rank(&roles) { leaner } else { roles }
    }

    /// Each role as few that have no more permissions together than they may, and no fewer.
    fn split(&self, roles: &[Role]) -> Vec<Role> {
        let firsts = first_permissions(self.problem);
        let parts = |role: &Role| {
            let mut permissions = role.permissions.clone();
            if self.rules.breach(&permissions).is_some() {
                // Those that have the same holders stay together.
                permissions
                    .sort_by_key(|&held| (self.problem.allowed().users_of(held).len(), firsts[held.index()]));
            }
            let parts = self.rules.pack(&permissions, usize::MAX).unwrap_or_default();
            Vec::from_iter(
                parts.into_iter().map(|permissions| Role { users: role.users.clone(), permissions }),
            )
        };
        let parts = roles.iter().flat_map(parts);
        parts.flat_map(|part| padded(self.problem, self.rules, part, self.control)).collect()
    }

    /// Roles of permissions that have the same holders, which suit a low cap on permissions.
    fn by_columns(&self) -> Vec<Role> {
        let allowed = self.problem.allowed();
        let mut permissions: Vec<_> =
            allowed.permissions().filter(|&held| !self.problem.column(held).is_empty()).collect();
        let firsts = first_permissions(self.problem);
        permissions.sort_by_key(|&held| (allowed.users_of(held).len(), firsts[held.index()]));
        let twins = permissions.chunk_by(|left, right| firsts[left.index()] == firsts[right.index()]);
        let role = |twins: &[Permission]| Role {
            users: allowed.users_of(twins[0]).to_vec(),
            permissions: twins.to_vec(),
        };
        self.split(&twins.map(role).collect::<Vec<_>>())
    }
}
