//! Says in plain words what a checked policy is, and how much of its claim is proven.

use crate::access::ApprovedChanges;
use crate::policy::{Coverage, Policy, Status};
use crate::wording::{count, number};

/// The shares of the assignments, in percent, for which the trade-off is shown.
const SHARES: [u64; 5] = [80, 90, 95, 99, 100];

/// The size of a policy whose access has been found exact, once the `applied` changes are made to the input.
pub(crate) fn size(policy: &Policy<'_>, applied: &ApprovedChanges) -> String {
    let roles = count(policy.roles.len(), "role");
    let grants = match policy.direct_grants.len() {
        0 if policy.roles.len() == 1 => format!("{roles} gives"),
        0 => format!("{roles} give"),
        direct => format!("{roles} and {} give", count(direct, "direct grant")),
    };
    let user_links = policy.roles.iter().map(|role| role.users.len()).sum();
    let permission_links = policy.roles.iter().map(|role| role.permissions.len()).sum();
    let access = if applied.is_empty() {
        "exactly their access.".into()
    } else {
        let changes = applied.in_words();
        format!("their access after the approved changes.\nACCESS CHANGES: {changes}, and nothing else.")
    };
    format!(
        "{grants} everyone {access}\nLinks: {} user-role and {} role-permission.",
        number(user_links),
        number(permission_links)
    )
}

/// How many of the roles, taking those that add most first, cover each share of the assignments.
pub(crate) fn trade_off(policy: &Policy<'_>) -> String {
    let coverage = Coverage::of(policy);
    let reached = |share| Some(format!("{} for {share}%", number(coverage.roles_for(share)?)));
    match SHARES.into_iter().map_while(reached).collect::<Vec<_>>() {
        all if all.len() == SHARES.len() => format!("Roles to cover the assignments: {}.", all.join(", ")),
        none if none.is_empty() => {
            let share = 100 * coverage.covered[policy.roles.len()] as u64 / coverage.total as u64;
            format!("The roles cover {share}% of the assignments; the rest is direct.")
        }
        some => format!("Roles to cover the assignments: {}; the rest is direct.", some.join(", ")),
    }
}

/// What the lower bound takes for granted, as words that follow "policy".
pub(crate) fn premise(policy: &Policy<'_>) -> String {
    match policy.given_roles() {
        0 => String::new(),
        1 => " that includes the given role".into(),
        given => format!(" that includes the {}", count(given, "given role")),
    }
}

/// What a search under limits makes small first.
#[derive(Clone, Copy)]
pub(crate) enum Measure {
    Roles,
    DirectGrants,
    RolesAndDirectGrants,
}

/// As [`claim`], for a policy that was mined under limits. None within them has less than `bound` by the measure.
pub(crate) fn claim_within_limits(policy: &Policy<'_>, measure: Measure, bound: usize) -> String {
    let (roles, direct) = (policy.roles.len(), policy.direct_grants.len());
    let known = match measure {
        _ if policy.status == Status::Optimal && direct == 0 => return claim(policy),
        _ if policy.status == Status::Optimal => {
            return format!("This is proven best within the limits. {}", without_direct(policy));
        }
        Measure::Roles if bound == roles => {
            ": none has fewer roles, but one may have fewer direct grants".into()
        }
        Measure::DirectGrants if bound == direct => {
            ": none has fewer direct grants, but one may have fewer roles".into()
        }
        Measure::RolesAndDirectGrants if bound == roles + direct => {
            ": none has fewer roles and direct grants together, but one may have fewer direct grants".into()
        }
        _ if bound == 0 => String::new(),
        Measure::Roles => format!(", which allow no fewer than {}", count(bound, "role")),
        Measure::DirectGrants => format!(", which allow no fewer than {}", count(bound, "direct grant")),
        Measure::RolesAndDirectGrants => {
            format!(", which allow no fewer than {} roles and direct grants together", number(bound))
        }
    };
    format!("This is not proven best within the limits{known}. {}", without_direct(policy))
}

/// The lower bound, for a policy with direct grants.
pub(crate) fn without_direct(policy: &Policy<'_>) -> String {
    let subject =
        if policy.given_roles() == 0 { "it".into() } else { format!("a policy{}", premise(policy)) };
    format!("Without direct grants, {subject} would take at least {}.", count(policy.lower_bound, "role"))
}

/// Whether the number of roles is the minimum, or how far from it it can be.
pub(crate) fn claim(policy: &Policy<'_>) -> String {
    let (roles, bound) = (policy.roles.len(), policy.lower_bound);
    if !policy.direct_grants.is_empty() {
        without_direct(policy)
    } else if policy.status == Status::Optimal || bound == roles {
        format!(
            "This is proven optimal: no policy{} has fewer than {}.",
            premise(policy),
            count(roles, "role")
        )
    } else {
        let gap = roles - bound;
        format!(
            "This is not proven: the minimum{} is between {} and {}, a gap of {} ({:.1}%).",
            if policy.given_roles() == 0 { "" } else { " with the given roles" },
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
