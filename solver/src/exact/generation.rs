//! Column generation: the fractional cover of a problem, and the weights that certify its bound.
//!
//! The master is solved inexactly, on the columns known so far. Its duals become a bound only after
//! they are rounded to integers and lowered until exact pricing finds no biclique over the capacity.
//!
//! Pricing and checkers pay for each weight, and left alone the master spreads them over all rows that serve equally
//! well. So the root begins with a discount on light rows, which fades once the weights have gathered.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::master::{Duals, Master, Variable, scale_to_capacity, value_of};
use super::pricing::{Effort, Pricing, Reach, overweight};
use crate::base::scramble;
use crate::bicliques::{Frame, Walker};
use crate::model::{Assignment, CAPACITY, Cover, Problem, Weights, roles_to_carry};
use crate::run::{Budget, Memory};

/// Generated columns that are out of use are forgotten once all have this many entries, or memory is short.
const MOST_ENTRIES: usize = 10_000_000;

/// Rounds grow up to this many iterations. Short ones suit the start, when the columns change most.
const MOST_ITERATIONS: usize = 600;

/// How near the weights must come to the fractional optimum: if both round up alike, and if they may not.
const COARSE: f64 = 0.1;
const FINE: f64 = 0.002;
/// Weights that the estimate agrees with may be a role below the ceiling, and this share of their value besides.
const LOOSE_SHARE: f64 = 0.01;

/// Weights that are so far below the known bound are priced only greedily. A fractional cover that ends there, as it does
/// beside crowns, is never certified.
const FAR_BEHIND: f64 = 2.0;

/// How many priced bicliques are added through one assignment at a time.
const CROWD: u8 = 3;

/// How often in a row exact pricing may lack memory, while the discount tries to relieve it, before that is final.
const MOST_REFUSALS: usize = 30;

/// The first allowance of exact pricing, and what the root adds to that for each role.
const PRICING_STEPS: u64 = 50_000_000;
const PRICING_STEPS_PER_ROLE: u64 = 50_000;

/// The root starts with this discount, and ends with that. A higher start leaves fewer weights, and takes longer.
const FIRST_DISCOUNT: f32 = 0.25;
const LAST_DISCOUNT: f32 = 1e-5;
/// What is left of the discount after a round that had all the rows that it wanted, or after so many rounds.
const FIRST_DECAY: f32 = 0.5;
const MOST_WAITING: usize = 40;
/// Exact pricing that fails raises the discount so many times, and to at least so much. It then fades more slowly, so
/// that there are rounds whose weights are both few and good.
const RELIEF: f32 = 4.0;
const LEAST_RELIEF: f32 = 0.1;
const SLOWEST_DECAY: f32 = 0.85;
/// It has failed if the seeds that it gave up on weigh one part in so many of what the master may still gain.
const LOSS_SHARES: f64 = 4.0;

#[derive(Clone)]
pub(super) struct Generation {
    /// Its rows are the problem's assignments.
    pub(super) master: Master,
    /// Whether the master has every maximal biclique, so that there is nothing to price.
    pub(super) is_listed: bool,
    /// The best weights under which no biclique outweighs the capacity.
    pub(super) certified: Vec<u32>,
    duals: Option<Duals>,
    pub(super) rounds: usize,
    /// The best value of weights that only the known columns have been checked against, and its round.
    best_promise: f64,
    promised_in: usize,
    /// Whether the last round's weights were [`FAR_BEHIND`].
    pub(super) is_behind: bool,
    is_solved: bool,
    forget_at: usize,
    /// The discount on light rows in the next round, and what a round leaves of it.
    discount: f32,
    decay: f32,
    pricing_steps: u64,
    /// How often in a row exact pricing has lacked memory.
    refusals: usize,
    /// The steps of all rounds so far.
    pub(super) spent: u64,
}

impl Generation {
    pub(super) fn new(master: Master, is_listed: bool) -> Self {
        let certified = vec![0; master.demands.len()];
        Self {
            master,
            is_listed,
            certified,
            duals: None,
            rounds: 0,
            best_promise: 0.0,
            promised_in: 0,
            is_behind: false,
            is_solved: false,
            forget_at: MOST_ENTRIES,
            discount: 0.0,
            decay: FIRST_DECAY,
            pricing_steps: PRICING_STEPS,
            refusals: 0,
            spent: 0,
        }
    }

    /// Starts from a cover as the primal point, and an isolated set as the dual point.
    pub(super) fn start_from(
        &mut self,
        problem: &Problem,
        cover: &Cover,
        isolated: &[Assignment],
        budget: &mut Budget,
    ) {
        isolated.iter().for_each(|member| self.master.dual[member.index()] = Variable::new(1.0));
        self.add_columns(problem, cover.roles().iter(), 1.0, budget);
        self.discount = FIRST_DISCOUNT;
        self.pricing_steps += PRICING_STEPS_PER_ROLE * cover.len() as u64;
    }

    pub(super) fn is_solved(&self) -> bool {
        self.is_solved
    }

    /// No cover has fewer roles.
    pub(super) fn bound(&self) -> usize {
        roles_to_carry(self.certified.iter().map(|&weight| weight.into()))
    }

    pub(super) fn all_weights(&self) -> Vec<(Assignment, u64)> {
        let entries = self.certified.iter().zip(0..).map(|(&weight, at)| (Assignment(at), u64::from(weight)));
        entries.filter(|&(_, weight)| weight > 0).collect()
    }

    /// The heaviest of the certified weights, as few as prove the bound.
    pub(super) fn weights(&self) -> Weights {
        let mut entries = self.all_weights();
        entries.sort_by_key(|&(_, weight)| Reverse(weight));
        let (bound, mut total) = (self.bound() as u64, 0u64);
        entries.retain(|&(_, weight)| {
            let is_needed = total.div_ceil(CAPACITY) < bound;
            total += weight;
            is_needed
        });
        Weights::new(entries)
    }

    /// Whether the memory limit keeps exact pricing from certifying any more.
    pub(super) fn lacks_memory(&self) -> bool {
        self.refusals >= MOST_REFUSALS
    }

    /// About the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        let loads = size_of::<u64>() * self.master.columns.len();
        self.master.bytes() + loads + 2 * size_of_val(&self.certified[..])
    }

    /// Whether the weights are near enough to the optimum to say which bicliques are good.
    pub(super) fn has_settled(&self) -> bool {
        self.discount < FIRST_DISCOUNT / 2.0
    }

    /// One round towards the fractional optimum. Only a bound above `known` is worth certifying on the way.
    /// Returns the master's [estimate](Master::estimate).
    pub(super) fn round(&mut self, problem: &Problem, known: usize, budget: &mut Budget) -> f64 {
        self.rounds += 1;
        let before = budget.spent();
        let (weights, is_priced) = self.iterate(problem, budget);
        let (promise, ceiling) = (value_of(&weights), self.master.ceiling());
        if promise > self.best_promise + FINE || self.discount > 0.0 {
            (self.best_promise, self.promised_in) = (promise.min(ceiling), self.rounds);
        }
        let is_stalled = self.rounds > 30 + 2 * self.promised_in;
        let estimate = self.master.estimate();
        let is_behind = |value: f64| !self.is_listed && value + FAR_BEHIND < known as f64;
        let is_outdone = is_behind(estimate) && is_behind(promise);
        self.is_behind = is_behind(promise);
        let trusted = self.has_settled().then_some(estimate);
        let is_final = |value: f64| is_stalled || is_near_optimum(value, trusted, ceiling);
        let needed = if self.is_listed || is_final(promise) {
            value_of(&self.certified)
        } else {
            known.max(self.bound()) as f64
        };
        if (is_priced || is_final(promise)) && !is_outdone {
            // Weights with no more than the next bound needs are far quicker to check.
            if !self.is_listed && promise.floor() >= self.bound().max(known) as f64 {
                let share = (promise.floor() + promise.fract() / 4.0) / promise;
                let lowered = weights.iter().map(|&weight| (f64::from(weight) * share) as u32).collect();
                self.certify(problem, lowered, needed, budget);
            } else {
                self.certify(problem, weights, needed, budget);
            }
        }
        let is_given_up = is_outdone && ceiling - promise < loose_tolerance(promise);
        self.is_solved = is_given_up || is_final(value_of(&self.certified));
        self.spent += budget.spent() - before;
        estimate
    }

    /// Iterates the master and adds the columns that pricing finds. Returns weights that all known
    /// columns allow, and whether pricing was exhaustive.
    fn iterate(&mut self, problem: &Problem, budget: &mut Budget) -> (Vec<u32>, bool) {
        let duals = self.duals.take().unwrap_or_else(|| Duals::of(&self.master, budget));
        let iterations = (48 + 4 * self.rounds).min(MOST_ITERATIONS);
        self.master.discount_light_rows(self.discount);
        if self.master.round(&duals, iterations, budget) || self.rounds > MOST_WAITING {
            self.discount = if self.discount > LAST_DISCOUNT { self.discount * self.decay } else { 0.0 };
        }
        let weights = Duals::rounded(&self.master);
        let mut is_priced = self.is_listed;
        if !self.is_listed {
            self.forget_columns(budget.control().memory());
            let known = self.master.columns.len();
            self.price(problem, &weights, Effort::Greedy, budget);
            let is_running_dry = self.master.columns.len() - known < 20 + self.master.support().count() / 20;
            let exact = Effort::Exact(self.pricing_steps);
            is_priced = !self.is_behind
                && is_running_dry
                && self.price(problem, &weights, exact, budget).reach == Reach::Exhaustive;
        }
        let duals = self.duals.insert(Duals::with_weights(&self.master, weights, budget));
        (duals.repaired(&self.master, budget), is_priced)
    }

    /// Adds overweight bicliques to the master. Exact pricing that runs out of steps or memory has too many
    /// weights to deal with, so the discount rises, and it gets more steps the next time.
    fn price(&mut self, problem: &Problem, weights: &[u32], effort: Effort, budget: &mut Budget) -> Pricing {
        let priced = overweight(problem, weights, effort, budget);
        if !priced.bicliques.is_empty() {
            // An inexact solve overloads known columns too. Those again would only crowd the master.
            let known = self.overloaded(weights, budget);
            let found = priced.bicliques.iter().map(Vec::as_slice);
            let new = found.filter(|found| !known.contains(&fingerprint(found.iter().map(|at| at.0))));
            self.add_columns(problem, new, 0.0, budget);
        }
        if effort != Effort::Greedy {
            self.refusals = if priced.reach == Reach::OutOfMemory { self.refusals + 1 } else { 0 };
            // Weights that are lost to it hardly matter while the master is far from its optimum.
            let lost = value_of(&Vec::from_iter(priced.undecided.iter().map(|seed| weights[seed.index()])));
            let matters = || lost > (self.master.ceiling() - value_of(weights)).max(0.0) / LOSS_SHARES;
            if priced.reach != Reach::Exhaustive || lost > 0.0 && matters() {
                self.discount = (self.discount * RELIEF).clamp(LEAST_RELIEF, FIRST_DISCOUNT);
                self.decay = self.decay.sqrt().min(SLOWEST_DECAY);
                self.pricing_steps = self.pricing_steps.saturating_add(self.pricing_steps / 2);
            }
        }
        priced
    }

    /// The fingerprints of the weighted rows of each known column that outweighs the capacity.
    fn overloaded(&self, weights: &[u32], budget: &mut Budget) -> HashSet<u64> {
        budget.spend(self.master.columns.items().len());
        let load = |rows: &[u32]| rows.iter().map(|&row| u64::from(weights[row as usize])).sum::<u64>();
        let overloaded = self.master.columns.iter().filter(|rows| load(rows) > CAPACITY);
        overloaded
            .map(|rows| fingerprint(rows.iter().copied().filter(|&row| weights[row as usize] > 0)))
            .collect()
    }

    /// Lowers weights that the known columns allow until every biclique does. Keeps them if they are
    /// still worth more than `needed`.
    fn certify(&mut self, problem: &Problem, mut weights: Vec<u32>, needed: f64, budget: &mut Budget) {
        while value_of(&weights) > needed {
            if !self.is_listed {
                let Pricing { bicliques, undecided, reach } =
                    self.price(problem, &weights, Effort::Exact(self.pricing_steps), budget);
                undecided.iter().for_each(|seed| weights[seed.index()] = 0);
                for biclique in &bicliques {
                    scale_to_capacity(&mut weights, biclique.iter().map(|at| at.index()));
                }
                if reach != Reach::Exhaustive {
                    return;
                } else if !bicliques.is_empty() || value_of(&weights) <= needed {
                    continue;
                }
            }
            self.certified = weights;
            return;
        }
    }

    /// Makes bicliques maximal, with the assignments that the master covers least, and adds them.
    fn add_columns<'a>(
        &mut self,
        problem: &Problem,
        bicliques: impl Iterator<Item = &'a [Assignment]>,
        value: f32,
        budget: &mut Budget,
    ) {
        self.duals = None;
        let (activities, mut walker) = (self.master.activities(), Walker::new(problem));
        let mut crowding = vec![0u8; problem.len()];
        for biclique in bicliques {
            if budget.is_stopped() || biclique.iter().all(|at| crowding[at.index()] >= CROWD) {
                continue;
            }
            biclique.iter().for_each(|at| crowding[at.index()] = crowding[at.index()].saturating_add(1));
            let order = |choices: &mut [Assignment]| {
                choices.sort_by(|left, right| activities[left.index()].total_cmp(&activities[right.index()]));
            };
            let mut column =
                Frame::around(problem, biclique, &mut walker).maximal(&mut walker, budget, order);
            column.sort_unstable();
            budget.spend(10 * column.len());
            self.master.add_column(column.iter().map(|assignment| assignment.0), value);
        }
    }

    fn forget_columns(&mut self, memory: &Memory) {
        if self.master.columns.items().len() > self.forget_at || memory.lists.is_overdrawn() {
            self.master = self.master.with_columns(|column| self.master.primal[column].is_working());
            self.forget_at = self.forget_at.max(2 * self.master.columns.items().len());
        }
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

/// Two sets of rows that are taken for one by mistake cost a column, and never a wrong bound.
fn fingerprint(rows: impl Iterator<Item = u32>) -> u64 {
    rows.fold(0, |sum, row| sum.wrapping_add(scramble(u64::from(row) + 1)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Lists;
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
                generation.round(&problem, known, budget);
            }
            generation.bound()
        };
        assert_eq!([0, 12, 16].map(bound_beside), [12, 12, 0]);
    }
}
