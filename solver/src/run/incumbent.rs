//! The best cover and the best bound of one problem, shared by all that work on it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::control::Control;
use super::patchwork::Patchwork;
use super::progress::Phase;
use super::proof::ProofPart;
use super::threads::lock;
use crate::model::{Assignment, Counted, Cover, Weights};

pub(crate) struct Incumbent<'a> {
    /// Where to report gains, if the problem is a part of the one that the caller posed.
    control: Option<&'a Control<'a>>,
    roles: AtomicUsize,
    lower_bound: AtomicUsize,
    best: Mutex<Best>,
    patchwork: Mutex<Option<Patchwork>>,
}

#[derive(Clone)]
pub(crate) struct Best {
    pub(crate) cover: Arc<Cover>,
    pub(crate) isolated: Arc<[Assignment]>,
    /// The best weights that are no isolated set.
    fractional: Arc<Weights>,
    /// The best groups that are apart, and the best that are not.
    pub(crate) apart: Arc<Counted>,
    overlapping: Arc<Counted>,
    /// What cuts and trees have proved, if a proof is wanted.
    pub(crate) refutation: Option<Arc<ProofPart>>,
}

impl Best {
    /// The part of the lower bound that weights prove.
    fn certified_bound(&self) -> usize {
        self.fractional.bound.max(self.isolated.len())
    }

    /// The assignments for which counting proves the most. An isolated set is such too.
    pub(crate) fn counted(&self) -> Counted {
        let counted = if self.overlapping.bound > self.apart.bound { &self.overlapping } else { &self.apart };
        if counted.bound > self.isolated.len() {
            Counted::clone(counted)
        } else {
            Counted::isolated(&self.isolated)
        }
    }

    /// The weights that prove the most.
    pub(crate) fn weights(&self) -> Weights {
        if self.fractional.bound > self.isolated.len() {
            Weights::clone(&self.fractional)
        } else {
            Weights::isolated(&self.isolated)
        }
    }
}

impl<'a> Incumbent<'a> {
    pub(crate) fn new(cover: Cover, isolated: Vec<Assignment>, control: Option<&'a Control<'a>>) -> Self {
        Self {
            control,
            patchwork: Mutex::default(),
            roles: cover.len().into(),
            lower_bound: isolated.len().into(),
            best: Mutex::new(Best {
                cover: cover.into(),
                isolated: isolated.into(),
                fractional: Arc::default(),
                apart: Arc::default(),
                overlapping: Arc::default(),
                refutation: None,
            }),
        }
    }

    /// The size of the best cover.
    #[inline]
    pub(crate) fn roles(&self) -> usize {
        self.roles.load(Relaxed)
    }

    #[inline]
    pub(crate) fn lower_bound(&self) -> usize {
        self.lower_bound.load(Relaxed)
    }

    #[inline]
    pub(crate) fn gap(&self) -> usize {
        self.roles().saturating_sub(self.lower_bound())
    }

    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.gap() > 0
    }

    /// The part of the lower bound that weights prove.
    pub(crate) fn certified_bound(&self) -> usize {
        lock(&self.best).certified_bound()
    }

    /// The part of the lower bound that a certificate would carry, by weights or by counting.
    pub(crate) fn carried_bound(&self) -> usize {
        let best = lock(&self.best);
        best.certified_bound().max(best.apart.bound).max(best.overlapping.bound)
    }

    /// What counting has proved beyond the best isolated set.
    pub(crate) fn crown_gain(&self) -> usize {
        let best = lock(&self.best);
        best.apart.bound.saturating_sub(best.isolated.len())
    }

    pub(crate) fn best(&self) -> Best {
        lock(&self.best).clone()
    }

    /// Puts roles in the [`Patchwork`], which begins as the best cover.
    pub(crate) fn patch<'r>(&self, roles: impl Iterator<Item = &'r [Assignment]>) {
        let mut patchwork = lock(&self.patchwork);
        let patchwork = patchwork.get_or_insert_with(|| Patchwork::new(&self.best().cover));
        roles.for_each(|role| patchwork.add(role));
    }

    /// As [`Self::best`], with the patchwork for its cover if that is smaller.
    pub(crate) fn best_for_checkpoint(&self) -> Best {
        let best = self.best();
        match lock(&self.patchwork).as_mut().map(Patchwork::cover) {
            Some(cover) if cover.len() < best.cover.len() => Best { cover: cover.into(), ..best },
            _ => best,
        }
    }

    /// Keeps a cover if it is smaller than the best.
    pub(crate) fn offer_cover(&self, cover: Cover, phase: Phase) {
        let mut best = lock(&self.best);
        if cover.len() < best.cover.len() {
            let saved = best.cover.len() - cover.len();
            self.roles.store(cover.len(), Relaxed);
            best.cover = cover.into();
            if let Some(control) = self.control {
                control.report(phase, |progress| progress.roles -= saved);
            }
        }
    }

    /// Keeps pairwise incompatible assignments if they are more than the best such.
    pub(crate) fn offer_isolated(&self, members: Vec<Assignment>, phase: Phase) {
        let mut best = lock(&self.best);
        if members.len() > best.isolated.len() {
            self.offer_bound(members.len(), phase);
            best.isolated = members.into();
        }
    }

    /// Keeps weights if they certify more than the best.
    pub(crate) fn offer_weights(&self, weights: Weights, phase: Phase) {
        let mut best = lock(&self.best);
        if weights.bound > best.certified_bound() {
            self.offer_bound(weights.bound, phase);
            best.fractional = weights.into();
        }
    }

    /// Keeps assignments if counting proves more of them than of the best such.
    pub(crate) fn offer_counted(&self, counted: Counted, phase: Phase) {
        let mut best = lock(&self.best);
        let kept = if counted.is_apart() { &mut best.apart } else { &mut best.overlapping };
        if counted.bound > kept.bound {
            self.offer_bound(counted.bound, phase);
            *kept = counted.into();
        }
    }

    /// Notes that no cover has fewer roles. If that is news, it keeps the proof, where there is one.
    pub(crate) fn offer_refutation(&self, bound: usize, proof: impl FnOnce() -> Option<ProofPart>) {
        if bound > self.lower_bound() {
            let proof = proof().map(Arc::new);
            let mut best = lock(&self.best);
            best.refutation = proof;
            self.offer_bound(bound, Phase::Branching);
        }
    }

    /// Notes that no cover has fewer roles.
    pub(crate) fn offer_bound(&self, bound: usize, phase: Phase) {
        let before = self.lower_bound.fetch_max(bound, Relaxed);
        if let Some(control) = self.control.filter(|_| bound > before) {
            control.report(phase, |progress| progress.lower_bound += bound - before);
        }
    }
}
