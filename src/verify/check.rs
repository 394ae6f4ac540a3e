//! Runs every check on a policy, and gathers the faults.

use foldhash::HashSet;

use super::numbering::like_input;
use super::proof_file::ProofVerdict;
use super::roles::role_faults;
use super::settings::Settings;
use super::{certificate, given, grants, record, rules};
use crate::access::Access;
use crate::policy::{Certificate, Policy, Status};
use crate::proof::Proven;
use crate::wording::{count, number};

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
    /// The same for a proof file; `None` also if there was none.
    pub(crate) proven: Option<usize>,
}

impl Verdict {
    /// Takes in what the check of a proof found.
    pub(crate) fn add_proof(&mut self, proof: ProofVerdict, access: &Access, policy: &Policy<'_>) {
        let renumbered = like_input(access, policy);
        match proof {
            Ok(Proven { bound, cells }) => {
                self.proven = Some(
                    bound
                        + given::apart(
                            &access.matrix,
                            renumbered.as_ref().unwrap_or(policy),
                            cells.into_iter(),
                        ),
                );
            }
            Err(fault) => self.faults.push(fault),
        }
    }

    /// The best lower bound that has been checked.
    pub(crate) fn checked_bound(&self) -> Option<usize> {
        self.certified.max(self.proven)
    }
}

/// Checks a policy against the access that it should give.
pub(crate) fn check(access: &Access, policy: &Policy<'_>, settings: &Settings<'_>) -> Verdict {
    let renumbered = like_input(access, policy);
    let policy = renumbered.as_ref().unwrap_or(policy);
    let (grants, bound) = rayon::join(
        || grants::compare(&access.matrix, policy, settings.listed),
        || certificate::bound(&access.matrix, policy, settings),
    );
    let mut verdict = Verdict {
        access_is_exact: grants.fault.is_none(),
        faults: Vec::from_iter(grants.fault),
        needless_grants: grants.needless,
        certified: None,
        proven: None,
    };
    verdict.faults.extend(record::faults(access, &policy.changes, settings.listed));
    verdict.faults.extend(role_faults(policy, settings.listed));
    verdict.faults.extend(rules::faults(policy, settings.listed));
    match bound {
        Ok(bound) => {
            let cells = policy.certificate.iter().flat_map(Certificate::cells);
            verdict.certified = bound.map(|bound| bound + given::apart(&access.matrix, policy, cells));
        }
        Err(reason) => verdict.faults.push(format!("The certificate does not hold: {reason}.")),
    }
    verdict.faults.extend(claim_faults(policy, &verdict));
    verdict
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
    if policy.direct_grants.is_empty() && verdict.faults.is_empty() && policy.rules.lower_bound > roles {
        let (claimed, roles) = (number(policy.rules.lower_bound), count(roles, "role"));
        faults.push(format!("The lower bound of {claimed} under the rules is false: {roles} obey them."));
    }
    if policy.status == Status::Optimal && policy.direct_grants.is_empty() && policy.lower_bound < roles {
        let roles = count(roles, "role");
        faults.push(format!("The status is \"optimal\", but the lower bound is {claimed} for {roles}."));
    }
    faults
}
