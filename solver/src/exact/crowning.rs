//! Rounds of crowns as cuts of the root's fractional cover, across a gap that no tree would close.
//!
//! Crowns that one role could touch then share its capacity, where counting alone must keep them apart. The tree has no
//! use for them, so they go again once they gain no more.

use super::crowns;
use super::generation::{Aim, Generation};
use crate::model::Problem;
use crate::run::{Budget, Incumbent};

/// Crowns begin once the gap is wider than this, and those that are apart have gained one role in so many. That must be
/// at least so many roles, and need be no more than so many.
const WIDE_GAP: usize = 6;
const ROLES_PER_GAIN: usize = 50;
const LEAST_GAIN: usize = 4;
const TELLING_GAIN: usize = 16;
/// The first search for crowns follows this round, and a further one every so many.
const FIRST_ROUND: usize = 9;
const INTERVAL: usize = 3;
/// Crowns end once so many certifying rounds have raised the fractional cover by no more than this, and it promises no better
/// bound.
const ROUNDS: usize = 8;
const LEAST_RISE: f64 = 0.1;

#[derive(Default)]
pub(super) struct Crowning {
    has_begun: bool,
    has_ended: bool,
    /// The value of the fractional cover after each certifying round since its weights settled.
    values: Vec<f64>,
    /// What the generation had spent before its last round, if that certified, and what it must have before the next.
    certified_from: Option<u64>,
    wait_until: u64,
}

impl Crowning {
    /// Adds or drops crowns as is due, and says what the generation's next round is for.
    pub(super) fn prepare(
        &mut self,
        problem: &Problem,
        generation: &mut Generation,
        incumbent: &Incumbent,
        budget: &mut Budget,
    ) -> Aim {
        self.has_begun |= (generation.rounds >= FIRST_ROUND || generation.is_solved())
            && incumbent.gap() > WIDE_GAP
            && incumbent.crown_gain() >= (incumbent.roles() / ROLES_PER_GAIN).clamp(LEAST_GAIN, TELLING_GAIN);
        if let Some(before) = self.certified_from.take() {
            // Rounds that do not certify get as many steps as that one took.
            self.wait_until = generation.spent + (generation.spent - before);
            self.values.extend(generation.has_settled().then_some(generation.estimate));
            self.has_ended = !self.is_gaining() && generation.promise <= incumbent.carried_bound() as f64;
        }
        if !self.has_begun || self.has_ended {
            generation.drop_groups(budget);
            return Aim::Optimum;
        }
        if generation.rounds.is_multiple_of(INTERVAL) {
            let crowns = crowns::violated(problem, generation, &incumbent.best().apart, budget);
            generation.renew_groups(crowns, budget);
        }
        // The weights are best just before new rows upset them.
        if (generation.rounds + 1).is_multiple_of(INTERVAL) && generation.spent >= self.wait_until {
            self.certified_from = Some(generation.spent);
            return Aim::Bound;
        }
        Aim::Columns
    }

    fn is_gaining(&self) -> bool {
        let mut latest = self.values.iter().rev();
        latest.next().zip(latest.nth(ROUNDS - 1)).is_none_or(|(now, earlier)| now - earlier > LEAST_RISE)
    }
}
