//! What a search has lately paid for each role that it saved. Of two that cannot add up their gains, the cheaper runs.
//!
//! Prices rise as a cover gets better. So that of a search which rests is too low, and it gets another try in time.

/// The price goes by about so many of the latest roles. More even out luck, and follow a change more slowly.
const REMEMBERED_ROLES: u64 = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Price {
    steps: u64,
    roles: u64,
}

impl Price {
    /// For a search that has yet to run.
    pub(super) fn guessed(steps: u64) -> Self {
        Self { steps, roles: 0 }
    }

    pub(super) fn note(&mut self, steps: u64, roles: usize) {
        let (steps, roles) = (self.steps + steps, self.roles + roles as u64);
        let remembered = roles.min(REMEMBERED_ROLES);
        *self = Self { steps: steps / (roles + 1) * (remembered + 1), roles: remembered };
    }

    pub(super) fn per_role(self) -> u64 {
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
