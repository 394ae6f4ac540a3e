//! What all threads of one search share: when to stop, how much memory to take, and whom to tell of progress.
//!
//! A control starts endless, and each builder adds one thing to it. A step of a longer plan gets an
//! [inner](Control::inner) one, which can stop sooner without stopping the plan.

use std::io;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use super::memory::Memory;
use super::progress::{Phase, Progress};
use super::stall::Stall;
use super::threads::lock;
use super::transcript::{Spool, Transcript};

/// Why the search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The solution is proven best for the question asked.
    Proven,
    /// The time limit passed.
    TimeLimit,
    /// The [`Monitor`](crate::Monitor) asked for it.
    Interrupted,
    /// The method could not go on within its memory.
    MemoryLimit,
    /// The method had nothing more to try, and proves no more than this.
    Finished,
}

/// Says why to stop, once it is time to.
type StopRule<'a> = Box<dyn Fn() -> Option<Stop> + Send + Sync + 'a>;

/// Makes a place for a part of a proof.
type Spools<'a> = Arc<dyn Fn() -> io::Result<Box<dyn Spool>> + Send + Sync + 'a>;

pub(crate) struct Control<'a> {
    rules: Vec<StopRule<'a>>,
    stop: OnceLock<Stop>,
    deadline: Option<Instant>,
    memory: Arc<Memory>,
    reporter: Arc<Reporter<'a>>,
    stall: Option<&'a Stall>,
    spools: Option<Spools<'a>>,
}

struct Reporter<'a> {
    latest: Mutex<Progress>,
    listener: Box<dyn Fn(&Progress) + Send + Sync + 'a>,
}

impl<'a> Reporter<'a> {
    fn new(listener: impl Fn(&Progress) + Send + Sync + 'a) -> Arc<Self> {
        let latest = Mutex::new(Progress { phase: Phase::Twins, roles: 0, lower_bound: 0 });
        Arc::new(Self { latest, listener: Box::new(listener) })
    }
}

impl<'a> Control<'a> {
    /// Nothing stops it, nothing limits its memory, and nobody listens.
    pub(crate) fn endless() -> Self {
        Self::sharing(Arc::new(Memory::new(usize::MAX)), Reporter::new(|_| ()))
    }

    fn sharing(memory: Arc<Memory>, reporter: Arc<Reporter<'a>>) -> Self {
        Self {
            rules: Vec::new(),
            stop: OnceLock::new(),
            deadline: None,
            memory,
            reporter,
            stall: None,
            spools: None,
        }
    }

    /// A control that stops with this one, and shares its memory and its progress.
    pub(crate) fn inner(&'a self) -> Self {
        let inner = Self::sharing(Arc::clone(&self.memory), Arc::clone(&self.reporter));
        Self { deadline: self.deadline, spools: self.spools.clone(), ..inner }.with_rule(|| self.poll())
    }

    /// An [inner](Self::inner) control with so many parts, in so many, of the time that is left.
    pub(crate) fn share(&'a self, parts: u32, whole: u32) -> Self {
        self.inner().within(self.time_left().map(|time| time / whole * parts))
    }

    /// A control for work that must be finished: it stops only once it has seen this one stopped for so long.
    pub(crate) fn with_grace(&'a self, grace: Duration) -> Self {
        let stopped_at = OnceLock::new();
        Self::sharing(Arc::clone(&self.memory), Arc::clone(&self.reporter))
            .with_rule(move || self.poll().filter(|_| stopped_at.get_or_init(Instant::now).elapsed() > grace))
    }

    fn with_rule(mut self, rule: impl Fn() -> Option<Stop> + Send + Sync + 'a) -> Self {
        self.rules.push(Box::new(rule));
        self
    }

    /// Also stops, for this reason, once the condition holds.
    pub(crate) fn stopping(self, reason: Stop, condition: impl Fn() -> bool + Send + Sync + 'a) -> Self {
        self.with_rule(move || condition().then_some(reason))
    }

    /// Also stops after this long from now, if there is a limit.
    pub(crate) fn within(mut self, time_limit: Option<Duration>) -> Self {
        let Some(deadline) = time_limit.and_then(|limit| Instant::now().checked_add(limit)) else {
            return self;
        };
        self.deadline = Some(self.deadline.map_or(deadline, |earlier| earlier.min(deadline)));
        self.stopping(Stop::TimeLimit, move || Instant::now() >= deadline)
    }

    pub(crate) fn with_memory(self, bytes: usize) -> Self {
        Self { memory: Arc::new(Memory::new(bytes)), ..self }
    }

    /// Asks for a proof, whose parts go to such places meanwhile.
    pub(crate) fn proving(self, spools: impl Fn() -> io::Result<Box<dyn Spool>> + Send + Sync + 'a) -> Self {
        Self { spools: Some(Arc::new(spools)), ..self }
    }

    pub(crate) fn wants_proof(&self) -> bool {
        self.spools.is_some()
    }

    pub(crate) fn transcript(&self) -> Transcript {
        self.spools.as_ref().map_or_else(Transcript::in_memory, |spools| Transcript::new(spools()))
    }

    /// Keeps totals of its own, and tells this listener of them.
    pub(crate) fn reporting_to(self, listener: impl Fn(&Progress) + Send + Sync + 'a) -> Self {
        Self { reporter: Reporter::new(listener), ..self }
    }

    /// Has every budget count its steps towards the stall.
    pub(crate) fn counting_towards(self, stall: &'a Stall) -> Self {
        Self { stall: Some(stall), ..self }
    }

    pub(super) fn note_steps(&self, steps: u64) {
        if let Some(stall) = self.stall {
            stall.note_steps(steps);
        }
    }

    pub(crate) fn memory(&self) -> &Memory {
        &self.memory
    }

    /// The time until the deadline, if there is one.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Asks the rules whether to stop. Once true, it stays true.
    pub(crate) fn is_stopped(&self) -> bool {
        self.poll().is_some()
    }

    fn poll(&self) -> Option<Stop> {
        if self.stop.get().is_none()
            && let Some(reason) = self.rules.iter().find_map(|rule| rule())
        {
            self.end(reason);
        }
        self.stop()
    }

    /// Stops the search, unless it has stopped already.
    pub(crate) fn end(&self, reason: Stop) {
        self.stop.get_or_init(|| reason);
    }

    /// Why the search stopped, if an earlier poll found that it has.
    #[inline]
    pub(crate) fn stop(&self) -> Option<Stop> {
        self.stop.get().copied()
    }

    /// Why a search that is over has no proof. More time does not help one whose exact engine lacked memory.
    pub(crate) fn why_unproven(&self) -> Stop {
        match self.stop() {
            Some(Stop::Interrupted) => Stop::Interrupted,
            _ if self.memory.has_run_out() => Stop::MemoryLimit,
            stop => stop.unwrap_or(Stop::Finished),
        }
    }

    /// Tells the listener that a phase has begun.
    pub(crate) fn announce(&self, phase: Phase) {
        if lock(&self.reporter.latest).phase != phase {
            self.report(phase, |_| ());
        }
    }

    /// Changes the totals, and tells the listener which phase did.
    pub(crate) fn report(&self, phase: Phase, change: impl FnOnce(&mut Progress)) {
        let mut progress = lock(&self.reporter.latest);
        progress.phase = phase;
        change(&mut progress);
        (self.reporter.listener)(&progress);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_control_stops_with_the_outer_one_but_not_the_reverse() {
        let outer = Control::endless();
        let (hasty, patient) = (outer.inner().within(Some(Duration::ZERO)), outer.inner());
        assert_eq!([&hasty, &patient, &outer].map(Control::poll), [Some(Stop::TimeLimit), None, None]);
        outer.end(Stop::Interrupted);
        assert_eq!([&hasty, &patient].map(Control::poll), [Some(Stop::TimeLimit), Some(Stop::Interrupted)]);
        assert!(!outer.with_grace(Duration::MAX).is_stopped());
    }
}
