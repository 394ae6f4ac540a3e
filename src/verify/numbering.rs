//! Gives a policy the input's indices, so that all later checks compare numbers, not names.

use foldhash::HashMap;
use rolemin_solver::{Group, Permission, User};

use crate::access::Access;
use crate::policy::{Certificate, Policy, Role};

/// The same policy with the input's tables of names, followed by the names that the input lacks.
/// `None` if it has those tables already.
pub(crate) fn like_input(access: &Access, policy: &Policy<'_>) -> Option<Policy<'static>> {
    if *policy.users == access.users && *policy.permissions == access.permissions {
        return None;
    }
    let (users, user_numbers) = extended(&access.users, &policy.users);
    let (permissions, permission_numbers) = extended(&access.permissions, &policy.permissions);
    let user = |user: &User| User(user_numbers[user.index()]);
    let permission = |permission: &Permission| Permission(permission_numbers[permission.index()]);
    let role = |role: &Role| Role {
        name: role.name.clone(),
        users: role.users.iter().map(user).collect(),
        permissions: role.permissions.iter().map(permission).collect(),
        juniors: role.juniors.clone(),
        with_inherited: role.with_inherited.as_ref().map(|all| all.iter().map(permission).collect()),
        is_given: role.is_given,
        fit: None,
    };
    let pairs = |pairs: &[(User, Permission)]| pairs.iter().map(|(u, p)| (user(u), permission(p))).collect();
    Some(Policy {
        users: users.into(),
        permissions: permissions.into(),
        roles: policy.roles.iter().map(role).collect(),
        direct_grants: pairs(&policy.direct_grants),
        certificate: policy.certificate.as_ref().map(|certificate| Certificate {
            capacity: certificate.capacity,
            weights: certificate.weights.iter().map(|(u, p, w)| (user(u), permission(p), *w)).collect(),
            counted: pairs(&certificate.counted),
            groups: (certificate.groups.iter())
                .map(|group| Group { assignments: pairs(&group.assignments), weight: group.weight })
                .collect(),
        }),
        key_columns: policy.key_columns.clone(),
        changes: policy.changes.clone(),
        rules: policy.rules.clone(),
        unknown_juniors: policy.unknown_juniors.clone(),
        ..*policy
    })
}

/// The `known` names followed by the new ones among `names`, and the place there of each of `names`.
fn extended(known: &[String], names: &[String]) -> (Vec<String>, Vec<u32>) {
    let places: HashMap<_, _> = known.iter().zip(0..).collect();
    let mut all = known.to_vec();
    let place = |name: &String| {
        places.get(name).copied().unwrap_or_else(|| {
            all.push(name.clone());
            all.len() as u32 - 1
        })
    };
    let numbers = names.iter().map(place).collect();
    (all, numbers)
}
