//! Keeps threads from idling: a technique may go on past its share of a round, and a round may end early.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::run::{Budget, Control};

/// A technique that goes on past its share looks whether the round can end after so many steps.
const EXTRA_STEPS: u64 = 200_000;
/// Within its share it looks up to so many times. A search may hand in a whole cover each time, so a slice has at least so
/// many steps for each assignment.
const MOST_SLICES: u64 = 16;
const SLICE_STEPS: u64 = 500;

pub(super) struct Round {
    /// The steps that each thread may spend past a share. A thread that waits for a part of its task takes up other tasks,
    /// so one that waited without end might wait for itself.
    most_extra: u64,
    /// The techniques that have yet to spend their shares.
    shares: AtomicUsize,
    /// Those whose steps are so long that the others go on until they have ended.
    awaited: AtomicUsize,
    is_called_off: AtomicBool,
}

/// It counts in its round until it is dropped.
pub(super) struct Pending<'a>(&'a AtomicUsize);

impl<'a> Pending<'a> {
    fn new(count: &'a AtomicUsize) -> Self {
        count.fetch_add(1, Relaxed);
        Self(count)
    }
}

impl Drop for Pending<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

impl Round {
    pub(super) fn new(most_extra: u64) -> Self {
        Self {
            most_extra,
            shares: AtomicUsize::new(0),
            awaited: AtomicUsize::new(0),
            is_called_off: false.into(),
        }
    }

    /// Has all give up the rest of their shares, since the next round has better work for them.
    pub(super) fn call_off(&self) {
        self.is_called_off.store(true, Relaxed);
    }

    pub(super) fn is_called_off(&self) -> bool {
        self.is_called_off.load(Relaxed)
    }

    /// Gives `work` on so many assignments its share, slice by slice, until the round is called off.
    pub(super) fn deal_out(
        &self,
        share: u64,
        assignments: usize,
        control: &Control,
        mut work: impl FnMut(&mut Budget),
    ) {
        let slices = (share / (1 + SLICE_STEPS * assignments as u64)).clamp(1, MOST_SLICES);
        for _ in (0..slices).take_while(|_| !self.is_called_off()) {
            work(&mut control.budget(share / slices));
        }
    }

    pub(super) fn begin_share(&self) -> Pending<'_> {
        Pending::new(&self.shares)
    }

    pub(super) fn make_others_wait(&self) -> Pending<'_> {
        Pending::new(&self.awaited)
    }

    /// Whether a technique that is so many steps past its share should go on, since the round waits for another.
    pub(super) fn is_waiting(&self, extra: u64) -> bool {
        extra < self.most_extra && self.awaited.load(Relaxed) > 0
    }

    /// Gives `work` further steps, a few at a time, while it wants them and the round waits.
    pub(super) fn while_waiting(&self, control: &Control, work: impl FnMut(&mut Budget) -> bool) {
        self.while_pending(&self.awaited, control, work);
    }

    /// As [`Self::while_waiting`], for one that is waited for: it goes on while any share is unspent.
    pub(super) fn while_shares_last(&self, control: &Control, work: impl FnMut(&mut Budget) -> bool) {
        self.while_pending(&self.shares, control, work);
    }

    fn while_pending(
        &self,
        pending: &AtomicUsize,
        control: &Control,
        mut work: impl FnMut(&mut Budget) -> bool,
    ) {
        let mut extra = 0;
        while extra < self.most_extra && pending.load(Relaxed) > 0 && !control.is_stopped() {
            let mut budget = control.budget(EXTRA_STEPS);
            if !work(&mut budget) {
                return;
            }
            extra += budget.spent().max(1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_share_comes_in_slices_until_the_round_is_called_off() {
        let (control, round, mut given) = (Control::endless(), Round::new(0), 0);
        let share = 1_000_000 * MOST_SLICES;
        round.deal_out(share, 10, &control, |budget| given += budget.left());
        assert_eq!(given, share);

        round.deal_out(share, 10, &control, |budget| {
            given += budget.left();
            round.call_off();
        });
        assert_eq!(given, share + share / MOST_SLICES);
    }

    #[test]
    fn extra_work_ends_with_the_wait_or_else_with_its_allowance() {
        let (control, round) = (Control::endless(), Round::new(5));
        let (mut wait, mut calls) = (Some(round.make_others_wait()), 0);
        round.while_waiting(&control, |_| {
            calls += 1;
            true
        });
        assert_eq!(calls, 5);

        round.while_waiting(&control, |_| {
            (wait, calls) = (None, calls + 1);
            true
        });
        assert_eq!(calls, 6);
    }
}
