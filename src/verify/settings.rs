//! How much effort a check gets, and how much of a fault is spelled out.

use std::num::NonZeroUsize;
use std::thread;

use super::known::KnownCertificates;
use crate::proof::Effort;
use crate::wording::{count, number};

/// How to check.
pub(crate) struct Settings<'a> {
    /// The threads for the certificate; `None` is every core.
    pub(crate) threads: Option<NonZeroUsize>,
    /// About the most bytes for the check of a proof.
    pub(crate) memory: usize,
    /// The most items that a list of faults or names spells out.
    pub(crate) listed: usize,
    /// Polled during the certificate's check. `true` leaves the certificate unchecked.
    pub(crate) give_up: &'a (dyn Fn() -> bool + Sync),
    /// Certificates that an earlier check found to hold for this access. An equal one is not checked again.
    pub(crate) known: Option<&'a KnownCertificates>,
}

impl Default for Settings<'_> {
    fn default() -> Self {
        Self { threads: None, memory: usize::MAX, listed: 10, give_up: &|| false, known: None }
    }
}

impl Settings<'_> {
    pub(super) fn effort(&self) -> Effort<'_> {
        let threads =
            self.threads.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        Effort { threads, memory: self.memory, give_up: self.give_up }
    }
}

/// Names with commas between them, and the number of those past `listed`.
pub(super) fn list(names: impl ExactSizeIterator<Item = String>, listed: usize) -> String {
    let more = names.len().saturating_sub(listed);
    let list = names.take(listed).collect::<Vec<_>>().join(", ");
    if more == 0 { list } else { format!("{list} and {} more", number(more)) }
}

/// Faults of the roles, with the number of those past `listed` in their place.
pub(super) fn first_faults(mut faults: Vec<String>, listed: usize) -> Vec<String> {
    if faults.len() > listed {
        let more = faults.drain(listed..).count();
        faults.push(format!("The roles have {} of these kinds.", count(more, "more fault")));
    }
    faults
}
