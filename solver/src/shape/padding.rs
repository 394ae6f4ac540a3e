//! Roles with too few permissions get more, from what their users hold anyway.
//!
//! Where the users have too little in common, the role becomes several: one for each group that has enough.

use std::cmp::Reverse;

use crate::model::{Problem, Role, Rules, User};
use crate::run::Control;

/// The users whose access decides which permissions a group gets. More make larger groups, more slowly.
const SAMPLED_USERS: usize = 32;

/// Roles with enough permissions that grant what this one does, except to users for whom none was found.
pub(super) fn padded(problem: &Problem, rules: &Rules, role: Role, control: &Control) -> Vec<Role> {
    if role.permissions.len() >= rules.fewest_permissions {
        return vec![role];
    }
    let (lookup, mut groups) = (problem.lookup(), Vec::new());
    let (Role { mut users, permissions }, mut budget) = (role, control.unlimited());
    while let Some(&first) = users.first().filter(|_| budget.remains()) {
        let mut sample: Vec<_> = users.iter().copied().step_by(1 + users.len() / SAMPLED_USERS).collect();
        let mut candidates = problem.allowed().permissions_of(first).to_vec();
        let mut group = permissions.clone();
        while group.len() < rules.fewest_permissions {
            let holders = |held| sample.iter().filter(|&&user| lookup.allows(user, held)).count();
            candidates.sort_by_cached_key(|&held| Reverse(holders(held)));
            budget.spend(candidates.len() * sample.len());

            let before = group.clone();
            rules.fill(&mut group, candidates.iter().copied(), before.len() + 1);
            let Some(&added) = group.iter().find(|held| before.binary_search(held).is_err()) else { break };
            sample.retain(|&user| lookup.allows(user, added));
        }
        budget.spend(users.len());
        if group.len() < rules.fewest_permissions {
            users.remove(0);
            continue;
        }
        let fits = |user: &mut User| group.iter().all(|&held| lookup.allows(*user, held));
        groups.push(Role { users: users.extract_if(.., fits).collect(), permissions: group });
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{NO_RULES, Permission};
    use crate::testing::matrix_where;

    #[test]
    fn users_of_two_divisions_get_two_roles() {
        let problem = Problem::whole(&matrix_where(40, 7, |user, held| held == 0 || held % 2 == user % 2));
        let mut rules = NO_RULES.clone();
        rules.fewest_permissions = 3;
        let role = Role { users: problem.allowed().users().collect(), permissions: vec![Permission(0)] };
        let groups = padded(&problem, &rules, role, &Control::endless());
        assert_eq!(
            Vec::from_iter(groups.iter().map(|role| (role.users.len(), role.permissions.len()))),
            [(20, 3); 2]
        );
        assert!(groups.iter().flat_map(Role::cells).all(|(user, held)| problem.allowed().holds(user, held)));
    }
}
