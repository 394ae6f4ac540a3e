//! A round of column generation, and when there have been enough.

use super::state::{Aim, Generation};
use crate::exact::discount::Discount;
use crate::exact::master::{Duals, Variable};
use crate::exact::pricing::{Effort, Pricer, Reach};
use crate::model::{Assignment, Cover, Problem};
use crate::run::Budget;

/// The master's iterations in a round: at first, further for each round before, and at most. Short rounds suit the start,
/// when the columns change most. With crowns, the rest of a round costs more.
const FIRST_ITERATIONS: usize = 48;
const FIRST_ITERATIONS_WITH_CROWNS: usize = 128;
const FURTHER_ITERATIONS: usize = 4;
const MOST_ITERATIONS: usize = 600;

/// How near the weights must come to the fractional optimum: if both round up alike, and if they may not.
const COARSE: f64 = 0.1;
const FINE: f64 = 0.002;
/// Weights that the estimate agrees with may be a role below the ceiling, and this share of their value besides.
const LOOSE_SHARE: f64 = 0.01;

/// Weights that are so far below the known bound are priced only greedily. A fractional cover that ends there, as it does
/// beside crowns, is never certified.
const FAR_BEHIND: f64 = 2.0;

/// What the root adds to the first allowance of exact pricing for each role.
const PRICING_STEPS_PER_ROLE: u64 = 50_000;

/// The discount fades after a round that had all the rows that it wanted, and after each from this one on. With
/// crowns it need not wait, since it is held above 0.
const MOST_WAITING: usize = 40;

impl Generation {
    /// Starts from a cover as the primal point, and an isolated set as the dual point.
    pub(crate) fn start_from(
        &mut self,
        problem: &Problem,
        cover: &Cover,
        isolated: &[Assignment],
        budget: &mut Budget,
    ) {
        isolated.iter().for_each(|member| self.master.dual[member.index()] = Variable::new(1.0));
        self.add_columns(problem, cover.roles().iter(), 1.0, budget);
        self.discount = Discount::AT_ROOT;
        self.pricing_steps += PRICING_STEPS_PER_ROLE * cover.len() as u64;
    }

    /// One round towards the fractional optimum. Only a bound above `known` is worth certifying on the way.
    pub(crate) fn round(&mut self, problem: &Problem, aim: Aim, known: usize, budget: &mut Budget) {
        (self.rounds, self.aim) = (self.rounds + 1, aim);
        let before = budget.spent();
        let (weights, mut pricer, is_priced) = self.iterate(problem, budget);
        let (promise, estimate, ceiling) = (self.master.value_of(&weights), self.estimate, self.ceiling());
        self.promise = promise;
        if promise > self.best_promise + FINE || self.discount.value > 0.0 {
            (self.best_promise, self.promised_in) = (promise.min(ceiling), self.rounds);
        }
        let is_stalled = self.rounds > 30 + 2 * self.promised_in;
        let is_behind = |value: f64| !self.is_listed && value + FAR_BEHIND < known as f64;
        let is_outdone = is_behind(estimate) && is_behind(promise);
        self.is_behind = is_behind(promise);
        let trusted = self.has_settled().then_some(estimate);
        let is_final =
            |value: f64| aim == Aim::Optimum && (is_stalled || is_near_optimum(value, trusted, ceiling));
        let needed = if self.is_listed || is_final(promise) {
            self.master.value_of(&self.certified)
        } else {
            known.max(self.bound()) as f64
        };
        if (is_priced || is_final(promise)) && !is_outdone {
            // Weights with no more than the next bound needs are far quicker to check.
            if !self.is_listed && promise.floor() >= self.bound().max(known) as f64 {
                let share = (promise.floor() + promise.fract() / 4.0) / promise;
                let lowered = weights.iter().map(|&weight| (f64::from(weight) * share) as u32).collect();
                self.certify(problem, pricer.as_mut(), lowered, needed, budget);
            } else {
                self.certify(problem, pricer.as_mut(), weights, needed, budget);
            }
        }
        let is_given_up = is_outdone && ceiling - promise < loose_tolerance(promise);
        self.is_solved = is_given_up || is_final(self.master.value_of(&self.certified));
        self.spent += budget.spent() - before;
    }

    /// Iterates the master and adds the columns that pricing finds. Returns weights that all known
    /// columns allow, their pricer unless all are listed, and whether pricing was exhaustive.
    fn iterate(&mut self, problem: &Problem, budget: &mut Budget) -> (Vec<u32>, Option<Pricer>, bool) {
        let duals = self.duals.take().unwrap_or_else(|| Duals::of(&self.master, budget));
        let has_crowns = self.aim != Aim::Optimum;
        let first = if has_crowns { FIRST_ITERATIONS_WITH_CROWNS } else { FIRST_ITERATIONS };
        let iterations = (first + FURTHER_ITERATIONS * self.rounds).min(MOST_ITERATIONS);
        self.master.discount_light_rows(self.discount.value);
        if self.master.round(&duals, iterations, budget) || self.rounds > MOST_WAITING || has_crowns {
            self.discount.fade();
        }
        if has_crowns {
            self.discount.hold();
        }
        self.activities = self.master.activities();
        self.estimate = self.master.estimate_at(&self.activities);
        self.forget_columns(budget.control().memory());
        let weights = self.duals.insert(Duals::of(&self.master, budget)).weights.clone();
        let mut is_priced = self.is_listed;
        let mut pricer = (!self.is_listed).then(|| Pricer::new(problem, &self.groups, &weights, budget));
        if let Some(pricer) = &mut pricer {
            let known = self.master.columns.len();
            self.price(problem, pricer, &weights, Effort::Greedy, budget);
            let is_running_dry = self.master.columns.len() - known < 20 + self.master.support().count() / 20;
            // Certifying goes on with the seeds that a hasty search leaves.
            let steps = match self.aim {
                Aim::Optimum => is_running_dry.then_some(self.pricing_steps),
                Aim::Columns => None,
                Aim::Bound => Some(0),
            };
            is_priced = steps.filter(|_| !self.is_behind).is_some_and(|steps| {
                self.price(problem, pricer, &weights, Effort::Exact(steps), budget).reach == Reach::Exhaustive
            });
        }
        let duals = self.duals.as_ref().expect("pricing changes no row");
        (duals.repaired(&self.master, budget), pricer, is_priced)
    }
}

/// Whether weights of this value are as good as they need to be. The master's estimate says so sooner than its ceiling,
/// which falls only once every row is covered.
fn is_near_optimum(value: f64, estimate: Option<f64>, ceiling: f64) -> bool {
    let is_rounded_alike = |upper: f64| upper.ceil() <= value.ceil();
    let agrees =
        |estimate: f64| (estimate - value).abs() < COARSE / 3.0 && is_rounded_alike(estimate + COARSE);
    let tolerance = if estimate.is_some_and(agrees) {
        loose_tolerance(value)
    } else if is_rounded_alike(ceiling - FINE / 2.0) {
        COARSE
    } else {
        FINE
    };
    ceiling - value < tolerance
}

fn loose_tolerance(value: f64) -> f64 {
    1.0 + value * LOOSE_SHARE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Lists;
    use crate::exact::master::Master;
    use crate::run::Control;
    use crate::testing::{crown, side_by_side};

    /// Each of the four crowns needs four roles, and has a fractional cover of three.
    #[test]
    fn a_fractional_cover_is_certified_unless_it_ends_far_behind_the_known_bound() {
        let (problem, control) = (Problem::whole(&side_by_side(&[4; 4].map(crown))), Control::endless());
        let bound_beside = |known: usize| {
            let budget = &mut control.unlimited();
            let mut generation = Generation::new(Master::new(Lists::default(), problem.len()), false);
            generation.start_from(&problem, &Cover::by_lines(&problem), &[], budget);
            while !generation.is_solved() {
                generation.round(&problem, Aim::Optimum, known, budget);
            }
            generation.bound()
        };
        assert_eq!([0, 12, 16].map(bound_beside), [12, 12, 0]);
    }
}
