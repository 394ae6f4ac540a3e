//! The best cover and the best bound of one problem, shared by all that work on it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use crate::control::{Control, lock};
use crate::cover::Cover;
use crate::draft::Draft;
use crate::index::Assignment;
use crate::monitor::Phase;

/// The capacity of every fractional certificate. Rounding loses under one part in this for each weight.
pub(crate) const CAPACITY: u64 = 1 << 24;

pub(crate) struct Incumbent<'a> {
    /// Where to report gains, if the problem is a part of the one that the caller posed.
    control: Option<&'a Control<'a>>,
    roles: AtomicUsize,
    lower_bound: AtomicUsize,
    best: Mutex<Best>,
    draft: Mutex<Option<Draft>>,
}

#[derive(Clone)]
pub(crate) struct Best {
    pub(crate) cover: Arc<Cover>,
    pub(crate) isolated: Arc<[Assignment]>,
    /// Weights under which no biclique outweighs [`CAPACITY`].
    pub(crate) weights: Arc<[(Assignment, u64)]>,
}

impl Best {
    /// The bound that the weights prove.
    pub(crate) fn fractional_bound(&self) -> usize {
        bound_of(&self.weights)
    }
}

fn bound_of(weights: &[(Assignment, u64)]) -> usize {
    weights.iter().map(|&(_, weight)| weight).sum::<u64>().div_ceil(CAPACITY) as usize
}

impl<'a> Incumbent<'a> {
    pub(crate) fn new(cover: Cover, isolated: Vec<Assignment>, control: Option<&'a Control<'a>>) -> Self {
        Self {
            control,
            draft: Mutex::default(),
            roles: cover.len().into(),
            lower_bound: isolated.len().into(),
            best: Mutex::new(Best { cover: cover.into(), isolated: isolated.into(), weights: Arc::new([]) }),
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

    /// The part of the lower bound that a certificate carries.
    pub(crate) fn certified_bound(&self) -> usize {
        let best = lock(&self.best);
        best.fractional_bound().max(best.isolated.len())
    }

    pub(crate) fn best(&self) -> Best {
        lock(&self.best).clone()
    }

    /// Puts roles in the [`Draft`], which begins as the best cover.
    pub(crate) fn draft<'r>(&self, roles: impl Iterator<Item = &'r [Assignment]>) {
        let mut draft = lock(&self.draft);
        let draft = draft.get_or_insert_with(|| Draft::new(&self.best().cover));
        roles.for_each(|role| draft.add(role));
    }

    /// As [`Self::best`], with the draft for its cover if that is smaller.
    pub(crate) fn best_for_checkpoint(&self) -> Best {
        let best = self.best();
        match lock(&self.draft).as_mut().map(Draft::cover) {
            Some(draft) if draft.len() < best.cover.len() => Best { cover: draft.into(), ..best },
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

    /// Keeps weights that exact pricing has checked against [`CAPACITY`], if they certify more than the best.
    pub(crate) fn offer_weights(&self, weights: Vec<(Assignment, u64)>, phase: Phase) {
        let mut best = lock(&self.best);
        if bound_of(&weights) > best.fractional_bound().max(best.isolated.len()) {
            self.offer_bound(bound_of(&weights), phase);
            best.weights = weights.into();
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
