//! Users who hold the same, and may have as many roles. A search for the fewest roles needs only one of each kind.

use crate::base::Lists;
use crate::model::{Matrix, Problem, Role, Rules, User};
use crate::reduce::first_users;

pub(super) struct UserTwins {
    /// Only the first of each kind holds anything in it.
    pub(super) problem: Problem,
    /// For the first of each kind, all of that kind.
    kinds: Vec<Vec<User>>,
}

impl UserTwins {
    pub(super) fn new(problem: &Problem, rules: &Rules) -> Self {
        let allowed = problem.allowed();
        let mut kinds = vec![Vec::new(); allowed.user_count()];
        for (user, first) in allowed.users().zip(first_users(problem, |user| rules.room(user))) {
            kinds[first.index()].push(user);
        }
        let of_firsts = |row: &dyn Fn(User) -> Vec<_>| {
            allowed
                .users()
                .map(|user| if kinds[user.index()].is_empty() { Vec::new() } else { row(user) })
                .collect::<Lists<_>>()
        };
        let rows = of_firsts(&|user| allowed.permissions_of(user).to_vec());
        let required = of_firsts(&|user| problem.required_of(user).to_vec());
        Self { problem: Problem::new(Matrix::from_rows(rows, allowed.permission_count()), required), kinds }
    }

    /// Roles without all but the first of each kind.
    pub(super) fn merge(&self, mut roles: Vec<Role>) -> Vec<Role> {
        roles.iter_mut().for_each(|role| role.users.retain(|user| !self.kinds[user.index()].is_empty()));
        roles
    }

    /// Roles with all of each kind.
    pub(super) fn restore(&self, mut roles: Vec<Role>) -> Vec<Role> {
        for role in &mut roles {
            role.users = role.users.iter().flat_map(|user| &self.kinds[user.index()]).copied().collect();
            role.users.sort_unstable();
        }
        roles
    }
}
