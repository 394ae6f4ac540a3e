//! What the report on a policy is made from.

use std::path::PathBuf;

use crate::access::Access;
use crate::policy::Policy;
use crate::verify::Verdict;

/// A policy, and what is known about it.
pub(crate) struct Review<'a> {
    pub(crate) policy: &'a Policy<'a>,
    /// The input's access, or without an input, the policy's own.
    pub(crate) access: &'a Access,
    /// The policy's check against `access`.
    pub(crate) verdict: &'a Verdict,
    pub(crate) basis: Basis,
    /// The inputs, or without any, the policy file.
    pub(crate) sources: &'a [PathBuf],
}

/// What the report can vouch for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Basis {
    /// A policy file alone.
    Policy,
    /// A policy file and the input.
    Input,
    /// The input, and the search that has just made the policy.
    Search,
}
