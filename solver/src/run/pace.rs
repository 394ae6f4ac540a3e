//! How often a search hands in its gains. That takes time in proportion to the whole result, and a move does not.

use super::budget::Budget;

/// The steps between two results, for each assignment of a cover, for each member of an isolated set, and for each role
/// that its crowns gain. A crown has dozens of assignments, each of which must be searched for.
const STEPS_PER_ASSIGNMENT: u64 = 50;
const STEPS_PER_MEMBER: u64 = 100;
const STEPS_PER_CROWN_GAIN: u64 = 5_000;

pub(crate) struct Pace {
    interval: u64,
    /// What the budget had spent when the last result was handed in.
    last: u64,
}

impl Pace {
    pub(crate) fn for_cover(assignments: usize, budget: &Budget) -> Self {
        Self { interval: STEPS_PER_ASSIGNMENT * assignments as u64, last: budget.spent() }
    }

    pub(crate) fn for_isolated_set(members: usize, crown_gain: usize, budget: &Budget) -> Self {
        let interval = STEPS_PER_MEMBER * members as u64 + STEPS_PER_CROWN_GAIN * crown_gain as u64;
        Self { interval, last: budget.spent() }
    }

    /// Whether to hand in a gain now. One that closes the gap never waits.
    pub(crate) fn admits(&mut self, closes_gap: bool, budget: &Budget) -> bool {
        let is_due = closes_gap || budget.spent() - self.last > self.interval;
        if is_due {
            self.last = budget.spent();
        }
        is_due
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Control;

    #[test]
    fn a_gain_waits_for_its_interval_unless_it_closes_the_gap() {
        let control = Control::endless();
        let budget = &mut control.unlimited();
        let mut pace = Pace::for_cover(10, budget);
        assert!(!pace.admits(false, budget) && pace.admits(true, budget));
        budget.spend(10 * STEPS_PER_ASSIGNMENT as usize + 1);
        assert!(pace.admits(false, budget));
        assert!(!pace.admits(false, budget));
    }
}
