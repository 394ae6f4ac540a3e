//! Given roles under a cap on each user's roles: a user gets only so many that there is room for the rest.

use super::given::GivenRoles;
use super::grant_counter::GrantCounter;
use super::turned::Row;
use crate::model::{Permission, Rules, User, memberships};

impl GivenRoles<'_> {
    /// Takes members out of the roles, and returns how many roles each user keeps. It fails with the place of a role
    /// for which it finds too few users with room.
    pub(crate) fn ration(&mut self, rules: &Rules) -> Result<Vec<u32>, usize> {
        let matrix = self.problem.allowed();
        let (fitting, mut counter) =
            (memberships(&self.roles, matrix.user_count()), GrantCounter::new(matrix.permission_count()));
        let (mut own, mut sizes) = (Vec::new(), vec![0; self.roles.len()]);
        for user in matrix.users() {
            let all: Vec<_> = fitting[user.index()].iter().map(|&role| role as usize).collect();
            let needed = Vec::from_iter(self.birthright.filter(|role| all.contains(role)));
            own.push(self.choose(user, all, &needed, rules, &mut counter).unwrap_or(needed));
            own[user.index()].iter().for_each(|&role| sizes[role] += 1);
        }
        for role in 0..self.roles.len() {
            for &user in &self.roles[role].users {
                let had = &own[user.index()];
                if sizes[role] >= self.fewest_users || had.contains(&role) {
                    continue;
                }
                let is_needed =
                    |&other: &usize| Some(other) == self.birthright || sizes[other] <= self.fewest_users;
                let all = [&had[..], &[role]].concat();
                let needed: Vec<_> = all.iter().copied().filter(is_needed).collect();
                if let Some(chosen) = self.choose(user, all, &needed, rules, &mut counter) {
                    had.iter().for_each(|&role| sizes[role] -= 1);
                    chosen.iter().for_each(|&role| sizes[role] += 1);
                    own[user.index()] = chosen;
                }
            }
            if sizes[role] < self.fewest_users {
                return Err(role);
            }
        }
        for (place, role) in self.roles.iter_mut().enumerate() {
            role.users.retain(|user| own[user.index()].contains(&place));
        }
        Ok(own.iter().map(|own| own.len() as u32).collect())
    }

    /// Drops those of a user's roles that are spare, and then others until the rest of the user's access fits. Roles that
    /// the user did not have before go first, and of those the smallest.
    fn choose(
        &self,
        user: User,
        mut roles: Vec<usize>,
        needed: &[usize],
        rules: &Rules,
        counter: &mut GrantCounter,
    ) -> Option<Vec<usize>> {
        let permissions = |role: usize| &self.roles[role].permissions;
        roles.sort_by_key(|&role| (self.earlier[role].binary_search(&user).is_ok(), permissions(role).len()));
        counter.open(&Row::of(self.problem, user));
        roles.iter().for_each(|&role| counter.give(permissions(role)));
        roles.retain(|role| needed.contains(role) || !counter.take_if_spare(permissions(*role)));
        loop {
            let is_left =
                |held: &Permission| roles.iter().all(|&role| permissions(role).binary_search(held).is_err());
            let rest: Vec<_> = self.problem.required_of(user).iter().copied().filter(is_left).collect();
            let dispensable = roles.iter().position(|role| !needed.contains(role));
            let pack = if dispensable.is_some() { Rules::pack_quickly } else { Rules::pack };
            if rules.most_roles.checked_sub(roles.len()).is_some_and(|room| pack(rules, &rest, room).is_ok())
            {
                return Some(roles);
            }
            roles.remove(dispensable?);
        }
    }
}
