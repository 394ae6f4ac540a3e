//! Faults in the roles themselves, which no input could excuse.

use foldhash::HashMap;

use super::settings::{first_faults, list};
use crate::policy::{Descent, Policy};
use crate::wording::quoted;

/// Cycles, unknown juniors, empty roles, and names that several roles share.
pub(crate) fn role_faults(policy: &Policy<'_>, listed: usize) -> Vec<String> {
    let name = |role: usize| quoted(&policy.roles[role].name);
    let mut faults = Vec::new();
    let cycle = Descent::of(&policy.roles).cycle;
    if let Some(&first) = cycle.first() {
        let between = list(cycle[1..].iter().map(|&role| name(role)), listed);
        let way = if between.is_empty() { between } else { format!(", through {between}") };
        faults
            .push(format!("The hierarchy has a cycle: the role {} inherits from itself{way}.", name(first)));
    }
    for (senior, junior) in &policy.unknown_juniors {
        faults.push(format!(
            "The role {} has the junior {}, which is no role.",
            name(*senior),
            quoted(junior)
        ));
    }

    let mut is_junior = vec![false; policy.roles.len()];
    policy.roles.iter().flat_map(|role| &role.juniors).for_each(|&junior| is_junior[junior] = true);
    let mut uses = HashMap::<&str, usize>::default();
    for (place, role) in policy.roles.iter().enumerate() {
        let uses = uses.entry(&role.name).or_default();
        *uses += 1;
        if *uses == 2 {
            faults.push(format!("More than one role is named {}.", name(place)));
        }
        if role.users.is_empty() && !is_junior[place] {
            faults.push(format!("The role {} is empty: it has no users.", name(place)));
        } else if role.permissions.is_empty() && role.juniors.is_empty() {
            faults.push(format!("The role {} is empty: it has no permissions.", name(place)));
        }
    }
    first_faults(faults, listed)
}
