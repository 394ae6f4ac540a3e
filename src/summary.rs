//! Says in plain words what a checked policy is, and how much of its claim is proven.

use crate::policy::{Policy, Status};
use crate::wording::{count, number};

/// The size of a policy whose access has been found exact.
pub(crate) fn size(policy: &Policy<'_>) -> String {
    let roles = count(policy.roles.len(), "role");
    let grants = match policy.direct_grants.len() {
        0 if policy.roles.len() == 1 => format!("{roles} gives"),
        0 => format!("{roles} give"),
        direct => format!("{roles} and {} give", count(direct, "direct grant")),
    };
    let user_links = policy.roles.iter().map(|role| role.users.len()).sum();
    let permission_links = policy.roles.iter().map(|role| role.permissions.len()).sum();
    format!(
        "{grants} everyone exactly their access.\nLinks: {} user-role and {} role-permission.",
        number(user_links),
        number(permission_links)
    )
}

/// Whether the number of roles is the minimum, or how far from it it can be.
pub(crate) fn claim(policy: &Policy<'_>) -> String {
    let (roles, bound) = (policy.roles.len(), policy.lower_bound);
    if !policy.direct_grants.is_empty() {
        format!("Without direct grants, it would take at least {}.", count(bound, "role"))
    } else if policy.status == Status::Optimal || bound == roles {
        format!("This is proven optimal: no policy has fewer than {}.", count(roles, "role"))
    } else {
        let gap = roles - bound;
        format!(
            "This is not proven: the minimum is between {} and {}, a gap of {} ({:.1}%).",
            number(bound),
            number(roles),
            count(gap, "role"),
            100.0 * gap as f64 / roles as f64
        )
    }
}

/// Which part of the lower bound the certificate carries; `None` stands for an unchecked one.
pub(crate) fn evidence(policy: &Policy<'_>, certified: Option<usize>) -> String {
    let bound = number(policy.lower_bound);
    match certified {
        None => "There was no time left to recheck the certificate; `rolemin verify` will.".into(),
        Some(all) if all == policy.lower_bound => {
            format!("The certificate was checked, and certifies the whole lower bound of {bound}.")
        }
        Some(part) => format!(
            "The certificate was checked, and certifies {} of the lower bound of {bound}; \
             the rest was proven by exhaustive search.",
            number(part)
        ),
    }
}
