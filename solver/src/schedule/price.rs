//! What a search has lately paid for each role that it saved. Of two that cannot add up their gains, the cheaper runs.
//!
//! Prices rise as a cover gets better. So that of a search which rests is too low, and it gets another try in time.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The price goes by about so many of the latest roles. More even out luck, and follow a change more slowly.
const REMEMBERED_ROLES: u64 = 8;

/// A search's price, and its part in the present round.
#[derive(Default)]
pub(super) struct Turn {
    price: Price,
    /// The roles that the search began this round with; `None` if it rests.
    roles: Option<usize>,
    steps: AtomicU64,
}

impl Turn {
    /// For a search that has yet to run.
    pub(super) fn at_guessed_price(steps: u64) -> Self {
        Self { price: Price { steps, roles: 0 }, ..Self::default() }
    }

    pub(super) fn is_cheaper_than(&self, other: &Self) -> bool {
        self.price.per_role() < other.price.per_role()
    }

    pub(super) fn begin(&mut self, roles: usize) {
        self.roles = Some(roles);
    }

    pub(super) fn is_on(&self) -> bool {
        self.roles.is_some()
    }

    /// Returns the steps of this round so far, on all threads.
    pub(super) fn spend(&self, steps: u64) -> u64 {
        self.steps.fetch_add(steps, Relaxed) + steps
    }

    pub(super) fn end(&mut self, roles: usize) {
        if let Some(before) = self.roles.take() {
            self.price.note(std::mem::take(self.steps.get_mut()), before.saturating_sub(roles));
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Price {
    steps: u64,
    roles: u64,
}

impl Price {
    fn note(&mut self, steps: u64, roles: usize) {
        let (steps, roles) = (self.steps + steps, self.roles + roles as u64);
        let remembered = roles.min(REMEMBERED_ROLES);
        *self = Self { steps: steps / (roles + 1) * (remembered + 1), roles: remembered };
    }

    fn per_role(self) -> u64 {
        self.steps / (self.roles + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn early_bargains_are_forgotten() {
        let mut price = Price::default();
        price.note(10_000, 999);
        assert_eq!(price.per_role(), 10);
        price.note(9000, 0);
        assert_eq!(price.per_role(), 1010);
    }
}
