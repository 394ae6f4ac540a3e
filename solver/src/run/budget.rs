//! Effort, shared out in counted steps.
//!
//! A step is about one simple memory access. Shares are never measured by the clock, so runs repeat.

use super::control::Control;

/// Steps between two polls. Fewer stop sooner; more read the clock less often.
const POLL_INTERVAL: u64 = 100_000;

/// One thread's allowance of steps.
#[derive(Clone)]
pub(crate) struct Budget<'a> {
    control: &'a Control<'a>,
    limit: u64,
    spent: u64,
    next_poll: u64,
}

impl Control<'_> {
    pub(crate) fn budget(&self, steps: u64) -> Budget<'_> {
        Budget { control: self, limit: steps, spent: 0, next_poll: 0 }
    }

    /// A budget that ends only with the search.
    pub(crate) fn unlimited(&self) -> Budget<'_> {
        self.budget(u64::MAX)
    }
}

impl<'a> Budget<'a> {
    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: usize) {
        self.spent += steps as u64;
    }

    /// Whether steps are left and the search goes on.
    #[inline(always)]
    pub(crate) fn remains(&mut self) -> bool {
        !self.is_stopped() && self.spent < self.limit
    }

    /// Whether the search has stopped: for work that, once begun, may overrun the allowance.
    #[inline(always)]
    pub(crate) fn is_stopped(&mut self) -> bool {
        if self.spent < self.next_poll {
            return self.control.stop().is_some();
        }
        let last_poll = self.next_poll.saturating_sub(POLL_INTERVAL);
        self.control.note_steps(self.spent - last_poll);
        self.next_poll = self.spent + POLL_INTERVAL;
        self.control.is_stopped()
    }

    /// Gives some work an allowance of its own, and pays what it spends.
    pub(crate) fn lend<R>(&mut self, steps: u64, work: impl FnOnce(&mut Budget<'a>) -> R) -> R {
        let mut allowance = self.control.budget(steps);
        let result = work(&mut allowance);
        self.spent += allowance.spent;
        result
    }

    pub(crate) fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    pub(crate) fn control(&self) -> &'a Control<'a> {
        self.control
    }
}
