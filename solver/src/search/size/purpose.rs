//! What a search is for, which says what is better, and when to end.

use super::tariff::{Parts, Tariff};

#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// Telling roles from exceptions, which fewer links alone do not change.
    Exceptions,
    /// The least cost.
    Size,
    /// A low cost, soon.
    Links,
    /// A low cost at once, for a caller that asks many times.
    Sketch,
    /// The fewest roles that leave at most so many direct grants, of which there cannot be fewer than `least`.
    Roles { most_direct: usize, least: usize },
}

impl Purpose {
    /// Lower is better.
    pub(super) fn rank(self, tariff: Tariff, parts: Parts) -> (usize, u64, usize) {
        match self {
            Self::Roles { most_direct, .. } => {
                (parts.uncovered.saturating_sub(most_direct), parts.roles as u64, parts.uncovered)
            }
            _ => (0, tariff.cost(parts), 0),
        }
    }

    /// Whether nothing can be better.
    pub(super) fn is_met(self, tariff: Tariff, parts: Parts) -> bool {
        match self {
            Self::Roles { most_direct, least } => parts.uncovered <= most_direct && parts.roles <= least,
            _ => tariff.cost(parts) == 0,
        }
    }

    /// Whether a round gained enough to count.
    pub(super) fn is_worthwhile(self, tariff: Tariff, before: Parts, after: Parts) -> bool {
        let falls_by_one_in = |so_many: u64, measure: &dyn Fn(Parts) -> u64| {
            measure(after) + measure(before) / so_many < measure(before)
        };
        match self {
            Self::Exceptions => {
                falls_by_one_in(200, &|parts| parts.roles as u64)
                    || falls_by_one_in(50, &|parts| (parts.uncovered + parts.holes) as u64)
            }
            Self::Size => falls_by_one_in(10_000, &|parts| tariff.cost(parts)),
            Self::Links | Self::Sketch => falls_by_one_in(50, &|parts| tariff.cost(parts)),
            Self::Roles { .. } => self.rank(tariff, after) < self.rank(tariff, before),
        }
    }

    /// So many rounds in a row that are not worthwhile end the search.
    pub(super) fn idle_rounds(self) -> usize {
        match self {
            Self::Exceptions | Self::Links | Self::Sketch => 1,
            Self::Size | Self::Roles { .. } => 3,
        }
    }
}
