//! Says how much of a checked policy's claim is proven.

use rolemin_solver::Objective;

use crate::policy::{Policy, Status};
use crate::wording::{count, number};

/// What the lower bound takes for granted, as words that follow "policy".
pub(crate) fn premise(policy: &Policy<'_>) -> String {
    match policy.given_roles() {
        0 => String::new(),
        1 => " that includes the given role".into(),
        given => format!(" that includes the {}", count(given, "given role")),
    }
}

/// What a search makes small first, if that is not simply the roles of an exact cover.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Roles,
    DirectGrants,
    RolesAndDirectGrants,
    Size,
}

impl Measure {
    fn of(self, policy: &Policy<'_>) -> usize {
        match self {
            Self::Roles => policy.roles.len(),
            Self::DirectGrants => policy.direct_grants.len(),
            Self::RolesAndDirectGrants => policy.roles.len() + policy.direct_grants.len(),
            Self::Size => policy.size(),
        }
    }
}

/// As [`claim`], for a policy that was mined by a measure. None within the limits has less than `bound` by it.
pub(crate) fn claim_by(measure: Measure, policy: &Policy<'_>, bound: usize, is_proven: bool) -> String {
    if is_proven && policy.direct_grants.is_empty() && measure != Measure::Size {
        return claim(policy);
    }
    let known = match (is_proven, measure) {
        (true, Measure::Size) => format!("{}\nThis is proven to be the smallest.", size(policy)),
        (true, _) => "This is proven best within the limits.".into(),
        (false, _) => unproven(measure, policy, bound),
    };
    let mut claim = format!("{known} {}", without_direct(policy));
    if !policy.rules.is_empty() {
        let roles = count(policy.rules.lower_bound, "role");
        claim += &format!(" Under the rules, granting all that roles may takes at least {roles}.");
    }
    claim
}

/// What is known of a policy that is not proven best by its measure.
fn unproven(measure: Measure, policy: &Policy<'_>, bound: usize) -> String {
    let known = match (measure, bound == measure.of(policy)) {
        (Measure::Size, _) => {
            let (size, bound) = (size(policy), number(bound));
            return format!("{size}\nThis is not proven to be the smallest, which is at least {bound}.");
        }
        (Measure::Roles, true) => ": none has fewer roles, but one may have fewer direct grants".into(),
        (Measure::DirectGrants, true) => {
            ": none has fewer direct grants, but one may have fewer roles".into()
        }
        (Measure::RolesAndDirectGrants, true) => {
            ": none has fewer roles and direct grants together, but one may have fewer direct grants".into()
        }
        (_, false) if bound == 0 => String::new(),
        (Measure::Roles, false) => format!(", which allow no fewer than {}", count(bound, "role")),
        (Measure::DirectGrants, false) => {
            format!(", which allow no fewer than {}", count(bound, "direct grant"))
        }
        (Measure::RolesAndDirectGrants, false) => {
            format!(", which allow no fewer than {} roles and direct grants together", number(bound))
        }
    };
    format!("This is not proven best within the limits{known}.")
}

/// The size, for a policy that was mined by it.
pub(crate) fn size(policy: &Policy<'_>) -> String {
    format!("Its size is {}: roles, links and direct grants together.", number(policy.size()))
}

/// The lower bound, for a policy that is not meant to meet it.
pub(crate) fn without_direct(policy: &Policy<'_>) -> String {
    let subject =
        if policy.given_roles() == 0 { "it".into() } else { format!("a policy{}", premise(policy)) };
    format!("Without direct grants, {subject} would take at least {}.", count(policy.lower_bound, "role"))
}

/// Whether the number of roles is the minimum, or how far from it it can be.
pub(crate) fn claim(policy: &Policy<'_>) -> String {
    let (roles, bound) = (policy.roles.len(), policy.lower_bound);
    if policy.objective == Objective::Size {
        format!("{}\n{}", size(policy), without_direct(policy))
    } else if !policy.direct_grants.is_empty() {
        without_direct(policy)
    } else if policy.status == Status::Optimal || bound == roles {
        format!(
            "This is proven optimal: no policy{} has fewer than {}.",
            premise(policy),
            count(roles, "role")
        )
    } else if !policy.rules.is_empty() {
        under_rules(policy)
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

/// As [`claim`], where the policy has more roles than it might without its rules.
fn under_rules(policy: &Policy<'_>) -> String {
    let (roles, bound) = (policy.roles.len(), policy.rules.lower_bound.max(policy.lower_bound));
    let known = if bound >= roles {
        let (premise, roles) = (premise(policy), count(roles, "role"));
        format!(
            "This is proven optimal under the rules: no policy{premise} obeys them with fewer than {roles}."
        )
    } else {
        format!(
            "This is not proven: the minimum under the rules is between {} and {}.",
            number(bound),
            number(roles)
        )
    };
    format!("{known} Without them, it would take at least {}.", count(policy.lower_bound, "role"))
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
