//! Column generation: the fractional cover of a problem, and the weights that certify its bound.
//!
//! The master is solved inexactly, on the columns known so far. Its duals become a bound only after
//! they are rounded to integers and lowered until exact pricing finds no biclique over the capacity.

use super::master::{Duals, Master, Variable, fit, value_of};
use super::pricing::{Effort, Priced, overweight};
use crate::boxes::Walker;
use crate::control::Budget;
use crate::cover::Cover;
use crate::frame::Frame;
use crate::incumbent::CAPACITY;
use crate::index::Assignment;
use crate::lists::Lists;
use crate::problem::Problem;

/// Generated columns that are out of use are forgotten once all have this many entries.
const MOST_ENTRIES: usize = 10_000_000;

/// Rounds grow up to this many iterations. Short ones suit the start, when the columns change most.
const MOST_ITERATIONS: usize = 600;

/// How near the weights must come to the fractional optimum: if both round up alike, and if they may not.
const COARSE: f64 = 0.1;
const FINE: f64 = 0.002;

/// How many priced bicliques are added through one assignment at a time.
const CROWD: u8 = 3;

/// The core's bicliques for each role of the bound. More allow better covers, but make each step dearer.
const CORE_SIZE: usize = 20;

/// The first allowance of exact pricing.
const PRICING_STEPS: u64 = 50_000_000;

/// Thinning starts with this discount, and ends with that. A higher start thins more, and takes longer.
const FIRST_DISCOUNT: f32 = 0.2;
const LAST_DISCOUNT: f32 = 1e-5;

/// What is left of the discount after each round, and the iterations of such a round.
const DECAY: f32 = 0.85;
const THINNING_ITERATIONS: usize = 200;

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
    promise: (f64, usize),
    is_solved: bool,
    forget_at: usize,
    /// The discount on light rows in the next round.
    discount: f32,
    pricing_steps: u64,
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
            promise: (0.0, 0),
            is_solved: false,
            forget_at: MOST_ENTRIES,
            discount: 0.0,
            pricing_steps: PRICING_STEPS,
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
    }

    pub(super) fn is_solved(&self) -> bool {
        self.is_solved
    }

    /// No cover has fewer roles.
    pub(super) fn bound(&self) -> usize {
        self.certified.iter().map(|&weight| u64::from(weight)).sum::<u64>().div_ceil(CAPACITY) as usize
    }

    /// A copy that has proved nothing yet, and that moves its weight onto fewer assignments.
    pub(super) fn thinned(&self) -> Self {
        Self {
            discount: FIRST_DISCOUNT,
            pricing_steps: self.pricing_steps,
            ..Self::new(self.master.clone(), self.is_listed)
        }
    }

    /// The known columns of the least reduced cost.
    pub(super) fn core(&self, budget: &mut Budget) -> Lists<u32> {
        let loads = Duals::with_weights(&self.master, self.certified.clone(), budget).loads;
        let mut sorted = loads.clone();
        let size = (CORE_SIZE * self.bound()).min(loads.len() - 1);
        let least = *sorted.select_nth_unstable_by(size, |left, right| right.cmp(left)).1;
        self.master
            .with_columns(|column| loads[column] >= least || self.master.primal[column].value > 0.0)
            .columns
    }

    pub(super) fn is_thinning(&self) -> bool {
        self.discount > 0.0
    }

    /// One round towards the fractional optimum. Only a bound above `known` is worth certifying on the way.
    pub(super) fn round(&mut self, problem: &Problem, known: usize, budget: &mut Budget) {
        self.rounds += 1;
        let before = budget.spent();
        let (weights, is_priced) = self.iterate(problem, budget);
        let (promise, ceiling) = (value_of(&weights), self.master.ceiling());
        if promise > self.promise.0 + FINE || self.is_thinning() {
            self.promise = (promise.min(ceiling), self.rounds);
        }
        let is_stalled = self.rounds > 30 + 2 * self.promise.1;
        let is_final = |value: f64| {
            let is_rounded_alike = (ceiling - FINE / 2.0).ceil() <= value.ceil();
            is_stalled || ceiling - value < if is_rounded_alike { COARSE } else { FINE }
        };
        let needed = if self.is_listed || is_final(promise) {
            value_of(&self.certified)
        } else {
            known.max(self.bound()) as f64
        };
        if is_priced || is_final(promise) {
            self.certify(problem, weights, needed, budget);
        }
        self.is_solved = is_final(value_of(&self.certified));
        self.spent += budget.spent() - before;
    }

    /// Iterates the master and adds the columns that pricing finds. Returns weights that all known
    /// columns allow, and whether pricing was exhaustive.
    fn iterate(&mut self, problem: &Problem, budget: &mut Budget) -> (Vec<u32>, bool) {
        let duals = self.duals.take().unwrap_or_else(|| Duals::of(&self.master, budget));
        let iterations = if self.is_thinning() {
            THINNING_ITERATIONS
        } else {
            (48 + 4 * self.rounds).min(MOST_ITERATIONS)
        };
        self.master.discount_light_rows(self.discount);
        self.discount = if self.discount > LAST_DISCOUNT { self.discount * DECAY } else { 0.0 };
        self.master.round(&duals, iterations, budget);
        let weights = Duals::rounded(&self.master);
        let mut is_priced = self.is_listed;
        if !self.is_listed {
            self.forget_columns();
            let found = self.price(problem, &weights, Effort::Greedy, budget).bicliques.len();
            is_priced = found < 20 + self.master.support().count() / 20
                && self.price(problem, &weights, Effort::Exact(self.pricing_steps), budget).is_exhaustive;
        }
        let duals = self.duals.insert(Duals::with_weights(&self.master, weights, budget));
        (duals.repaired(&self.master, budget), is_priced)
    }

    /// Adds overweight bicliques to the master. Exact pricing that runs out of steps has too many weights
    /// to deal with, so they are thinned, and it gets more steps the next time.
    fn price(&mut self, problem: &Problem, weights: &[u32], effort: Effort, budget: &mut Budget) -> Priced {
        let priced = overweight(problem, weights, effort, budget);
        self.add_columns(problem, priced.bicliques.iter().map(Vec::as_slice), 0.0, budget);
        if effort != Effort::Greedy && !priced.is_exhaustive {
            self.discount = FIRST_DISCOUNT;
            self.pricing_steps = self.pricing_steps.saturating_add(self.pricing_steps / 2);
        }
        priced
    }

    /// Lowers weights that the known columns allow until every biclique does. Keeps them if they are
    /// still worth more than `needed`.
    fn certify(&mut self, problem: &Problem, mut weights: Vec<u32>, needed: f64, budget: &mut Budget) {
        while value_of(&weights) > needed {
            if !self.is_listed {
                let Priced { bicliques, is_exhaustive } =
                    self.price(problem, &weights, Effort::Exact(self.pricing_steps), budget);
                bicliques.iter().for_each(|biclique| fit(&mut weights, biclique.iter().map(|at| at.index())));
                if !is_exhaustive {
                    return;
                } else if !bicliques.is_empty() {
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
        let (activities, lookup, mut walker) =
            (self.master.activities(), problem.lookup(), Walker::new(problem));
        let mut crowding = vec![0u8; problem.len()];

        for biclique in bicliques {
            if budget.is_stopped() || biclique.iter().all(|at| crowding[at.index()] >= CROWD) {
                continue;
            }
            biclique.iter().for_each(|at| crowding[at.index()] = crowding[at.index()].saturating_add(1));
            let Some(mut frame) = Frame::around(problem, biclique) else { continue };
            let mut column = frame.contents(problem, &mut walker, budget);
            column.sort_by(|left, right| activities[left.index()].total_cmp(&activities[right.index()]));
            column.retain(|&assignment| frame.take(lookup, problem.pair(assignment)));
            column.sort_unstable();
            budget.spend(60 * column.len());
            self.master.add_column(column.iter().map(|assignment| assignment.0), value);
        }
    }

    fn forget_columns(&mut self) {
        if self.master.columns.items().len() > self.forget_at {
            self.master = self.master.with_columns(|column| self.master.primal[column].is_working());
            self.forget_at = self.forget_at.max(2 * self.master.columns.items().len());
        }
    }
}
