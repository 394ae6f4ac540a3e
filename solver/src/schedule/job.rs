//! What every method is given, and what it returns.

use super::start::SoundStart;
use crate::model::{Counted, Cover, Problem, Weights};
use crate::run::{Checkpoints, Control, Milestone, Proof, Settings, Stop};

/// A method: it covers the problem's required assignments.
pub(crate) type Solver = fn(&Problem, &Job) -> Outcome;

/// One search.
pub(crate) struct Job<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) control: &'a Control<'a>,
    /// What to begin from. They must be for the matrix that the problem allows.
    pub(crate) starts: &'a [SoundStart],
    pub(crate) checkpoints: Checkpoints<'a, Outcome>,
}

/// The best cover that a search found, and how far from the minimum it can be.
pub(crate) struct Outcome {
    pub(crate) cover: Cover,
    pub(crate) lower_bound: usize,
    /// The part of the lower bound that can be checked. Its bound counts each group apart.
    pub(crate) weights: Weights,
    /// It is empty unless it proves more than the weights.
    pub(crate) counted: Counted,
    pub(crate) proof: Option<Proof>,
    pub(crate) stop: Stop,
    pub(crate) milestones: Vec<Milestone>,
}

#[cfg(any(test, feature = "unstable-internals"))]
impl<'a> Job<'a> {
    /// A search without starts or checkpoints.
    pub(crate) fn plain(settings: &'a Settings, control: &'a Control<'a>) -> Self {
        Self { settings, control, starts: &[], checkpoints: Checkpoints::new(None, &|_| ()) }
    }
}
