//! Checks a policy against the rules that it records.
//!
//! A role has all that its juniors have. So too much shows in the roles that have members, and too little in those
//! that have no juniors.

use rayon::prelude::*;
use rolemin_solver::User;

use super::settings::first_faults;
use crate::policy::{ConflictCounter, Policy, Role, Rules};
use crate::wording::{count, number, quoted};

pub(super) fn faults(policy: &Policy<'_>, listed: usize) -> Vec<String> {
    if policy.rules.is_empty() {
        return Vec::new();
    }
    let conflicts_of = policy.conflicts_by_permission();
    let counter = || ConflictCounter::new(&policy.rules.conflicts, &conflicts_of);
    let of_roles =
        policy.roles.par_iter().map_init(counter, |counter, role| of_role(role, &policy.rules, counter));
    let mut faults: Vec<_> = of_roles.flatten_iter().collect();
    if let Some(most) = policy.rules.max_roles_per_user {
        let mut roles = vec![0; policy.users.len()];
        policy.roles.iter().flat_map(|role| &role.users).for_each(|user| roles[user.index()] += 1);
        faults.extend((0..).map(User).zip(roles).filter(|&(_, roles)| roles > most).map(|(user, roles)| {
            let (user, roles) = (quoted(policy.user(user)), count(roles, "role"));
            format!("The user {user} has {roles}, and the rules allow {}.", number(most))
        }));
    }
    if let Some(most) = policy.rules.max_depth {
        let highest = policy.heights().into_iter().zip(&policy.roles).max_by_key(|&(height, _)| height);
        faults.extend(highest.filter(|&(height, _)| height > most).map(|(height, role)| {
            let (role, levels) = (quoted(&role.name), count(height, "level"));
            format!("The role {role} is the top of {levels}, and the rules allow {}.", number(most))
        }));
    }
    first_faults(faults, listed)
}

fn of_role(role: &Role, rules: &Rules, counter: &mut ConflictCounter<'_>) -> Vec<String> {
    let (size, mut flaws) = (role.gives().len(), Vec::new());
    if let Some(most) = rules.max_permissions.filter(|&most| size > most) {
        flaws.push(format!("{}, and the rules allow {}", count(size, "permission"), number(most)));
    }
    if let Some(fewest) = rules.min_permissions.filter(|&fewest| size < fewest && role.juniors.is_empty()) {
        flaws.push(format!("{}, and the rules ask for {}", count(size, "permission"), number(fewest)));
    }
    for place in counter.whole_in(role.gives().iter().copied()) {
        let conflict = &rules.conflicts[place];
        if conflict.permissions.len() > 1 {
            flaws.push(format!("all of the conflict {}", quoted(&conflict.name)));
        }
    }
    flaws.into_iter().map(|flaw| format!("The role {} has {flaw}.", quoted(&role.name))).collect()
}
