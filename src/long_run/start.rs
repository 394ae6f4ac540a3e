//! The policies of `--start-from`: verified against the input, and put in its indices.

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Result, ensure};
use rolemin_solver::{Role, Start};

use crate::access::Access;
use crate::policy::Policy;
use crate::verify;
use crate::wording::{count, number};

#[derive(Default)]
pub(crate) struct Starts {
    pub(crate) starts: Vec<Start>,
    /// What the summary says of each.
    pub(crate) remarks: Vec<String>,
}

impl Starts {
    /// Takes a policy's roles and certificate, if `verify` would accept it. Its `lower_bound` is not taken.
    pub(crate) fn add(
        &mut self,
        path: &Path,
        policy: Policy<'_>,
        access: &Access,
        threads: Option<NonZeroUsize>,
    ) -> Result<()> {
        let policy = verify::like_input(access, &policy).unwrap_or(policy);
        let verdict = verify::check(access, &policy, &verify::Settings { threads, ..Default::default() });
        let (path, faults) = (path.display(), verdict.faults.join("\n"));
        ensure!(
            verdict.access_is_exact,
            "cannot start from {path}: it is not a policy for this input. Give the input and the reading \
             options that it was mined with, or use --keep to carry its roles over to changed access.\n{faults}"
        );
        ensure!(
            faults.is_empty(),
            "cannot start from {path}: it has a fault; use an unedited copy.\n{faults}"
        );

        let (roles, certified) = (count(policy.roles.len(), "role"), verdict.certified.unwrap_or(0));
        let mut remark =
            format!("Started from {path}: {roles}, and a certified bound of {}.", number(certified));
        if policy.lower_bound > certified {
            remark +=
                &format!(" Its claim of {} cannot be checked, and was not used.", number(policy.lower_bound));
        }
        self.remarks.push(remark);

        let mut start = Start::default();
        let roles = policy.roles.into_iter();
        start.roles = roles.map(|role| Role { users: role.users, permissions: role.permissions }).collect();
        if let Some(certificate) = policy.certificate {
            (start.capacity, start.weights) = (certificate.capacity, certificate.weights);
        }
        self.starts.push(start);
        Ok(())
    }
}
