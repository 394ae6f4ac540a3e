//! Certificates that have been checked. A run's start, its checkpoints and its result often have the same one.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::policy::Certificate;

/// The most that are remembered: several starts and the latest checkpoints, against memory in a long run.
const MOST_KNOWN: usize = 16;

/// Certificates that hold for one access, each with its bound.
#[derive(Default)]
pub(crate) struct KnownCertificates(Mutex<Vec<(Certificate, usize)>>);

impl KnownCertificates {
    pub(super) fn bound_of(&self, certificate: &Certificate) -> Option<usize> {
        let certificate = sorted(certificate);
        self.entries().iter().find(|(known, _)| *known == certificate).map(|&(_, bound)| bound)
    }

    pub(super) fn add(&self, certificate: &Certificate, bound: usize) {
        let mut entries = self.entries();
        entries.insert(0, (sorted(certificate), bound));
        entries.truncate(MOST_KNOWN);
    }

    fn entries(&self) -> MutexGuard<'_, Vec<(Certificate, usize)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn sorted(certificate: &Certificate) -> Certificate {
    let mut certificate = certificate.clone();
    certificate.weights.sort_unstable();
    certificate.counted.sort_unstable();
    certificate.groups.iter_mut().for_each(|group| group.assignments.sort_unstable());
    certificate.groups.sort_unstable();
    certificate
}
