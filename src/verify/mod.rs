//! The verifier: does a policy give exactly the input's access, and do its claims hold?
//!
//! It shares no code with the search, and uses the solver's `Matrix` only as a container, so a fault
//! in the search cannot hide itself. All arithmetic is in integers that cannot overflow.

mod certificate;
mod clique;
mod compatibility;
mod given;
mod grants;
mod known;
mod numbering;
#[cfg(test)]
mod tests;

use std::num::NonZeroUsize;
use std::thread;

use foldhash::{HashMap, HashSet};

use crate::access::Access;
use crate::policy::{Policy, Status};
use crate::wording::{count, number, quoted};
pub(crate) use known::KnownCertificates;
pub(crate) use numbering::like_input;

/// How to check.
pub(crate) struct Settings<'a> {
    /// The threads for the certificate; `None` is every core.
    pub(crate) threads: Option<NonZeroUsize>,
    /// The most items that a list of faults or names spells out.
    pub(crate) listed: usize,
    /// Polled during the certificate's check. `true` leaves the certificate unchecked.
    pub(crate) give_up: &'a (dyn Fn() -> bool + Sync),
    /// Certificates that an earlier check found to hold for this access. An equal one is not checked again.
    pub(crate) known: Option<&'a KnownCertificates>,
}

impl Default for Settings<'_> {
    fn default() -> Self {
        Self { threads: None, listed: 10, give_up: &|| false, known: None }
    }
}

impl Settings<'_> {
    fn thread_count(&self) -> usize {
        self.threads.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }
}

/// What the verifier found.
#[derive(Default)]
pub(crate) struct Verdict {
    /// What is wrong, a sentence each, some with indented lines of detail. Empty if the policy holds.
    pub(crate) faults: Vec<String>,
    /// Whether nobody gains or loses a permission.
    pub(crate) access_is_exact: bool,
    /// The direct grants that a role or another direct grant gives already. They do no harm.
    pub(crate) needless_grants: usize,
    /// The bound that the certificate and the given roles prove; `None` if the certificate is faulty or unchecked.
    pub(crate) certified: Option<usize>,
}

/// Checks a policy against the access that it should give.
pub(crate) fn check(access: &Access, policy: &Policy<'_>, settings: &Settings<'_>) -> Verdict {
    let renumbered = like_input(access, policy);
    let policy = renumbered.as_ref().unwrap_or(policy);
    let grants = grants::compare(&access.matrix, policy, settings.listed);
    let mut verdict = Verdict {
        access_is_exact: grants.fault.is_none(),
        faults: Vec::from_iter(grants.fault),
        needless_grants: grants.needless,
        certified: None,
    };
    verdict.faults.extend(role_faults(policy, settings.listed));
    match certificate::bound(&access.matrix, policy, settings) {
        Ok(bound) => verdict.certified = bound.map(|bound| bound + given::apart(&access.matrix, policy)),
        Err(reason) => verdict.faults.push(format!("The certificate does not hold: {reason}.")),
    }
    verdict.faults.extend(claim_faults(policy, &verdict));
    verdict
}

/// Empty roles, and names that several roles share.
pub(crate) fn role_faults(policy: &Policy<'_>, listed: usize) -> Vec<String> {
    let mut uses = HashMap::<&str, usize>::default();
    let mut faults = Vec::new();
    for role in &policy.roles {
        let uses = uses.entry(&role.name).or_default();
        *uses += 1;
        if *uses == 2 {
            faults.push(format!("More than one role is named {}.", quoted(&role.name)));
        }
        if role.users.is_empty() || role.permissions.is_empty() {
            let missing = if role.users.is_empty() { "users" } else { "permissions" };
            faults.push(format!("The role {} is empty: it has no {missing}.", quoted(&role.name)));
        }
    }
    if faults.len() > listed {
        let more = faults.drain(listed..).count();
        faults.push(format!("The roles have {} of these kinds.", count(more, "more fault")));
    }
    faults
}

/// What is false in `lower_bound` and `status`.
///
/// With direct grants, `status` answers a question that the file does not state, and is not judged.
fn claim_faults(policy: &Policy<'_>, verdict: &Verdict) -> Vec<String> {
    let (claimed, roles) = (number(policy.lower_bound), policy.roles.len());
    let mut faults = Vec::new();
    // A role for each user with direct grants, or for each permission so granted, would replace them.
    let (users, permissions): (HashSet<_>, HashSet<_>) = policy.direct_grants.iter().copied().unzip();
    let enough = roles + users.len().min(permissions.len());
    if verdict.access_is_exact && policy.lower_bound > enough {
        let enough = count(enough, "role");
        faults
            .push(format!("The lower bound of {claimed} is false: the policy shows that {enough} will do."));
    }
    if let Some(certified) = verdict.certified.filter(|&certified| certified > policy.lower_bound) {
        let certified = number(certified);
        faults
            .push(format!("The lower bound of {claimed} is below the certificate's, which is {certified}."));
    }
    if policy.status == Status::Optimal && policy.direct_grants.is_empty() && policy.lower_bound < roles {
        let roles = count(roles, "role");
        faults.push(format!("The status is \"optimal\", but the lower bound is {claimed} for {roles}."));
    }
    faults
}

/// Names with commas between them, and the number of those past `listed`.
fn list(names: impl ExactSizeIterator<Item = String>, listed: usize) -> String {
    let more = names.len().saturating_sub(listed);
    let list = names.take(listed).collect::<Vec<_>>().join(", ");
    if more == 0 { list } else { format!("{list} and {} more", number(more)) }
}
