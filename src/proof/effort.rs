//! What a check may use, and how it can end.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

/// A search's stack. It goes one call deeper for each vertex of a clique, of which there are at most the square root of
/// the graph's pairs.
const STACK_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
pub(crate) struct Effort<'a> {
    pub(crate) threads: usize,
    /// About the most bytes for the nodes that are open.
    pub(crate) memory: usize,
    /// Polled often. `true` ends the check.
    pub(crate) give_up: &'a (dyn Fn() -> bool + Sync),
}

/// Why a proof was not accepted.
#[derive(Debug)]
pub(crate) enum Refusal {
    /// What is wrong with it.
    Fault(String),
    /// It needs more memory than it may have.
    TooLarge,
    GivenUp,
}

/// A fault, unless the condition holds.
pub(super) fn require(condition: bool, fault: impl FnOnce() -> String) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(Refusal::Fault(fault())) }
}

/// The result of a search for a clique.
#[derive(Debug)]
pub(super) enum Outcome {
    /// There is none of the kind.
    None,
    /// These vertices form one.
    Found(Vec<u32>),
    /// The search was told to stop.
    Stopped,
}

impl Effort<'_> {
    /// Searches from each of some first vertices, until one has an outcome other than none. Threads take them in turn, each
    /// with its own `scratch`. The search is given a test of whether to stop.
    pub(super) fn search<Scratch>(
        &self,
        firsts: &[u32],
        scratch: impl Fn() -> Scratch + Sync,
        search: impl Fn(&mut Scratch, u32, &dyn Fn() -> bool) -> Outcome + Sync,
    ) -> Outcome {
        let (next, outcome) = (AtomicUsize::new(0), OnceLock::new());
        let stop = || outcome.get().is_some() || (self.give_up)();
        let work = || {
            let mut scratch = scratch();
            while let Some(&first) = firsts.get(next.fetch_add(1, Relaxed)) {
                match search(&mut scratch, first, &stop) {
                    Outcome::None => {}
                    other => return drop(outcome.set(other)),
                }
            }
        };
        thread::scope(|scope| {
            let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok();
            if (0..self.threads.min(firsts.len())).map_while(spawn).count() == 0 {
                work();
            }
        });
        outcome.into_inner().unwrap_or(Outcome::None)
    }
}
