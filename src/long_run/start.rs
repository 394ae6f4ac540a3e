//! The policies of `--start-from`, and the proof of `--start-proof`: verified against the input, and put in its indices.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use rolemin_solver::{Role, Start};

use super::checker::{Lateness, TimedChecker};
use crate::output::Output;
use crate::policy::Policy;
use crate::progress::Meter;
use crate::proof::Proven;
use crate::verify;
use crate::wording::{count, number};

#[derive(Default)]
pub(crate) struct Starts {
    pub(crate) starts: Vec<Start>,
    /// What the summary says of each.
    pub(crate) remarks: Vec<String>,
    /// The bound of the start's proof, if one was checked.
    pub(crate) proven: Option<usize>,
    lateness: Lateness,
}

impl Starts {
    /// Takes a policy's roles, and its certificate if there is time to check that. It refuses what `verify` would.
    /// The policy's `lower_bound` is not taken.
    pub(crate) fn add(
        &mut self,
        path: &Path,
        policy: Policy<'_>,
        checker: &TimedChecker<'_>,
        output: Option<&Output>,
    ) -> Result<()> {
        let mut policy = verify::like_input(checker.access, &policy).unwrap_or(policy);
        let verdict = checker.check(&policy, &self.lateness);
        let would_be_replaced = output.is_some_and(|output| output.replaces(path));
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
        ensure!(
            verdict.certified.is_some() || !would_be_replaced,
            "the run ended before the certificate of {path} was checked, and a new policy would lack it, so the \
             file is left as it was; allow more time, or give -o another file"
        );
        self.remarks.push(format!("Started from {path}: {}", what_is_taken(&policy, verdict.certified)));

        let mut start = Start::default();
        policy.flatten();
        let roles = policy.roles.into_iter();
        start.roles = roles.map(|role| Role { users: role.users, permissions: role.permissions }).collect();
        if let Some(certificate) = policy.certificate.filter(|_| verdict.certified.is_some()) {
            (start.capacity, start.weights) = (certificate.capacity, certificate.weights);
            (start.counted, start.groups) = (certificate.counted, certificate.groups);
            start.trust_certificate = true;
        }
        self.starts.push(start);
        Ok(())
    }

    /// Takes a proof's bound, if there is time to check it. `output` is where the new proof goes.
    pub(crate) fn add_proof(
        &mut self,
        path: &Path,
        checker: &TimedChecker<'_>,
        meter: &Meter,
        output: Option<&Output>,
    ) -> Result<()> {
        let verdict = checker.in_time(&self.lateness, |settings| {
            verify::check_proof_file(path, checker.access, settings, meter)
        })?;
        let name = path.display();
        let Some(verdict) = verdict else {
            ensure!(
                !output.is_some_and(|output| output.replaces(path)),
                "the run ended before the proof {name} was checked, and a new one might prove less, so the file is left as it \
                 was; allow more time, or give --proof another file"
            );
            self.remarks.push(format!("There was no time to check the proof {name}, which was not used."));
            return Ok(());
        };
        let Proven { bound, cells } =
            verdict.map_err(|fault| anyhow!("cannot start from {name}. {fault}"))?;
        self.remarks.push(format!("Started from {name}: a proven bound of {}.", number(bound)));
        let mut start = Start::default();
        (start.proven_bound, start.proven_on, self.proven) = (bound, cells, Some(bound));
        self.starts.push(start);
        Ok(())
    }
}

fn what_is_taken(policy: &Policy<'_>, certified: Option<usize>) -> String {
    let roles = count(policy.roles.len(), "role");
    let Some(certified) = certified else {
        return format!("{roles}. There was no time to check its certificate, which was not used.");
    };
    let mut words = format!("{roles}, and a certified bound of {}.", number(certified));
    if policy.lower_bound > certified {
        words +=
            &format!(" Its claim of {} cannot be checked, and was not used.", number(policy.lower_bound));
    }
    words
}
