//! Column generation: the fractional cover of a problem, and the weights that certify its bound.
//!
//! The master is solved inexactly, on the columns known so far. Its duals become a bound only after
//! they are rounded to integers and lowered until exact pricing finds no biclique over the capacity.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::discount::Discount;
use super::groups::{Demand, GroupRows};
use super::master::{Duals, Master, Variable, scale_to_capacity};
use super::pricing::{Effort, Pricer, Pricing, Reach};
use crate::base::{Lists, scramble};
use crate::bicliques::{Frame, Walker};
use crate::model::{Assignment, CAPACITY, Counted, Cover, Problem, Weights};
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

/// The discount fades after a round that had all the rows that it wanted, and after each from this one on.
const MOST_WAITING: usize = 40;
/// Exact pricing has failed if the seeds that it gave up on weigh one part in so many of what the master may still gain.
const LOSS_SHARES: f64 = 4.0;

/// What a round is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// The optimum of the master as it is.
    Optimum,
    /// Greedy pricing alone. More rows are to come, so the weights are kept few.
    Columns,
    /// As that, with a certificate of the weights.
    Bound,
}

#[derive(Clone)]
pub(super) struct Generation {
    /// Its rows are the problem's assignments, and then the groups.
    pub(super) master: Master,
    groups: Box<GroupRows>,
    /// Whether the master has every maximal biclique, so that there is nothing to price.
    pub(super) is_listed: bool,
    /// The best weights under which no biclique outweighs the capacity.
    pub(super) certified: Vec<u32>,
    duals: Option<Duals>,
    pub(super) rounds: usize,
    /// The value of the last round's weights, which only the known columns have been checked against.
    pub(super) promise: f64,
    /// The best such, and its round.
    best_promise: f64,
    promised_in: usize,
    /// Whether the last round's weights were [`FAR_BEHIND`].
    pub(super) is_behind: bool,
    /// That of the present round.
    aim: Aim,
    is_solved: bool,
    forget_at: usize,
    /// That of the next round.
    discount: Discount,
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
            groups: GroupRows::new(master.demands.len(), Lists::default()).into(),
            master,
            is_listed,
            certified,
            duals: None,
            rounds: 0,
            promise: 0.0,
            best_promise: 0.0,
            promised_in: 0,
            is_behind: false,
            aim: Aim::Optimum,
            is_solved: false,
            forget_at: MOST_ENTRIES,
            discount: Discount::NONE,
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
        self.discount = Discount::AT_ROOT;
        self.pricing_steps += PRICING_STEPS_PER_ROLE * cover.len() as u64;
    }

    pub(super) fn is_solved(&self) -> bool {
        self.is_solved
    }

    /// No cover has fewer roles.
    pub(super) fn bound(&self) -> usize {
        self.master.demanded(&self.certified).div_ceil(CAPACITY) as usize
    }

    pub(super) fn has_groups(&self) -> bool {
        !self.groups.rows().is_empty()
    }

    /// The assignments of a column.
    pub(super) fn biclique(&self, column: usize) -> &[u32] {
        self.groups.biclique_of(&self.master.columns[column])
    }

    /// Adds groups, each with the roles that it needs, and drops those that are of no use.
    pub(super) fn renew_groups(&mut self, added: Vec<Demand>, budget: &mut Budget) {
        let is_of_use = |&row: &usize| self.master.dual[row].is_working() || self.certified[row] > 0;
        self.replace_groups(&Vec::from_iter(self.groups.rows().filter(is_of_use)), added, budget);
    }

    /// Makes it the plain fractional cover again, if it has groups. That is then to be solved anew.
    pub(super) fn drop_groups(&mut self, budget: &mut Budget) {
        if self.has_groups() {
            self.replace_groups(&[], Vec::new(), budget);
        }
    }

    fn replace_groups(&mut self, kept: &[usize], added: Vec<Demand>, budget: &mut Budget) {
        let rows = (0..self.groups.rows().start).chain(kept.iter().copied());
        self.certified = rows.map(|row| self.certified[row]).chain(added.iter().map(|_| 0)).collect();
        self.groups.replace(&mut self.master, kept, added);
        (self.duals, self.is_solved) = (None, false);
        budget.spend(4 * self.master.columns.items().len());
    }

    /// The certified weights, each with the assignments of its row.
    pub(super) fn counted(&self) -> Counted {
        let rows = (0..self.certified.len()).filter(|&row| self.certified[row] > 0);
        Counted {
            groups: rows.clone().map(|row| self.groups.assignments_of(row)).collect(),
            weights: rows.map(|row| self.certified[row].into()).collect(),
            bound: self.bound(),
        }
    }

    /// The certified weights, where there are no groups.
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

    pub(super) fn has_settled(&self) -> bool {
        self.discount.has_settled()
    }

    /// One round towards the fractional optimum. Only a bound above `known` is worth certifying on the way.
    /// Returns the master's [estimate](Master::estimate).
    pub(super) fn round(&mut self, problem: &Problem, aim: Aim, known: usize, budget: &mut Budget) -> f64 {
        (self.rounds, self.aim) = (self.rounds + 1, aim);
        let before = budget.spent();
        let (weights, mut pricer, is_priced) = self.iterate(problem, budget);
        let (promise, ceiling) = (self.master.value_of(&weights), self.master.ceiling());
        self.promise = promise;
        if promise > self.best_promise + FINE || self.discount.value > 0.0 {
            (self.best_promise, self.promised_in) = (promise.min(ceiling), self.rounds);
        }
        let is_stalled = self.rounds > 30 + 2 * self.promised_in;
        let estimate = self.master.estimate();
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
        let is_given_up = aim == Aim::Optimum && is_outdone && ceiling - promise < loose_tolerance(promise);
        self.is_solved = is_given_up || is_final(self.master.value_of(&self.certified));
        self.spent += budget.spent() - before;
        estimate
    }

    /// Iterates the master and adds the columns that pricing finds. Returns weights that all known
    /// columns allow, their pricer unless all are listed, and whether pricing was exhaustive.
    fn iterate(&mut self, problem: &Problem, budget: &mut Budget) -> (Vec<u32>, Option<Pricer>, bool) {
        let duals = self.duals.take().unwrap_or_else(|| Duals::of(&self.master, budget));
        let iterations = (48 + 4 * self.rounds).min(MOST_ITERATIONS);
        self.master.discount_light_rows(self.discount.value);
        if self.master.round(&duals, iterations, budget) || self.rounds > MOST_WAITING {
            self.discount.fade();
        }
        if self.aim != Aim::Optimum {
            self.discount.hold();
        }
        let weights = Duals::rounded(&self.master);
        let mut is_priced = self.is_listed;
        let mut pricer = (!self.is_listed).then(|| Pricer::new(problem, &self.groups, &weights, budget));
        if let Some(pricer) = &mut pricer {
            self.forget_columns(budget.control().memory());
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
        let duals = self.duals.insert(Duals::with_weights(&self.master, weights, budget));
        (duals.repaired(&self.master, budget), pricer, is_priced)
    }

    /// Adds overweight bicliques to the master.
    fn price(
        &mut self,
        problem: &Problem,
        pricer: &mut Pricer,
        weights: &[u32],
        effort: Effort,
        budget: &mut Budget,
    ) -> Pricing {
        let priced = pricer.overweight(effort, budget);
        if !priced.bicliques.is_empty() {
            // An inexact solve overloads known columns too. Those again would only crowd the master.
            let known = self.overloaded(weights, budget);
            let found = priced.bicliques.iter().map(Vec::as_slice);
            let column = |found: &[Assignment]| self.groups.column_of(found.iter().copied());
            let new: Vec<_> =
                found.filter(|found| !known.contains(&fingerprint(&column(found), weights))).collect();
            self.add_columns(problem, new.into_iter(), 0.0, budget);
        }
        if effort == Effort::Exact(self.pricing_steps) || priced.reach == Reach::OutOfMemory {
            self.learn_from(&priced, weights);
        }
        priced
    }

    /// Exact pricing that runs out of steps or memory has too many weights to deal with. So it gets more steps the next
    /// time, and the discount rises, unless that is held and the steps will do.
    fn learn_from(&mut self, priced: &Pricing, weights: &[u32]) {
        let Self { master, aim, .. } = &*self;
        let is_cut_short = priced.reach != Reach::Exhaustive;
        // Weights that are lost to it hardly matter while the master is far from its optimum.
        let lost =
            priced.undecided.iter().map(|&row| f64::from(weights[row]) * f64::from(master.demands[row]));
        let lost = lost.sum::<f64>() / CAPACITY as f64;
        let optimum = || if *aim == Aim::Optimum { master.ceiling() } else { master.estimate() };
        if is_cut_short || lost > 0.0 && lost > (optimum() - master.value_of(weights)) / LOSS_SHARES {
            self.pricing_steps = self.pricing_steps.saturating_add(self.pricing_steps / 2);
            if is_cut_short || self.aim == Aim::Optimum {
                self.discount.relieve();
            }
        }
        self.refusals = if priced.reach == Reach::OutOfMemory { self.refusals + 1 } else { 0 };
    }

    /// The fingerprints of the known columns that outweigh the capacity.
    fn overloaded(&self, weights: &[u32], budget: &mut Budget) -> HashSet<u64> {
        budget.spend(self.master.columns.items().len());
        let load = |rows: &[u32]| rows.iter().map(|&row| u64::from(weights[row as usize])).sum::<u64>();
        let overloaded = self.master.columns.iter().filter(|rows| load(rows) > CAPACITY);
        overloaded.map(|rows| fingerprint(rows, weights)).collect()
    }

    /// Lowers weights that the known columns allow until every biclique does. Keeps them if they are
    /// still worth more than `needed`.
    fn certify(
        &mut self,
        problem: &Problem,
        mut pricer: Option<&mut Pricer>,
        mut weights: Vec<u32>,
        needed: f64,
        budget: &mut Budget,
    ) {
        while self.master.value_of(&weights) > needed {
            if let Some(pricer) = &mut pricer {
                pricer.lower_to(&weights);
                let Pricing { bicliques, undecided, reach } =
                    self.price(problem, pricer, &weights, Effort::Exact(self.pricing_steps), budget);
                undecided.iter().for_each(|&row| weights[row] = 0);
                for biclique in &bicliques {
                    let column = self.groups.column_of(biclique.iter().copied());
                    scale_to_capacity(&mut weights, column.iter().map(|&row| row as usize));
                }
                if reach != Reach::Exhaustive {
                    return;
                } else if !bicliques.is_empty() || self.master.value_of(&weights) <= needed {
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
        let mut crowding = vec![0u8; self.master.demands.len()];
        for biclique in bicliques {
            let mut rows = self.groups.column_of(biclique.iter().copied());
            rows.retain(|&row| value > 0.0 || self.master.dual[row as usize].value > 0.0);
            if budget.is_stopped() || rows.iter().all(|&row| crowding[row as usize] >= CROWD) {
                continue;
            }
            rows.iter().for_each(|&row| crowding[row as usize] = crowding[row as usize].saturating_add(1));
            let order = |choices: &mut [Assignment]| {
                choices.sort_by(|left, right| activities[left.index()].total_cmp(&activities[right.index()]));
            };
            let mut column =
                Frame::around(problem, biclique, &mut walker).maximal(&mut walker, budget, order);
            column.sort_unstable();
            budget.spend(10 * column.len());
            self.master.add_column(self.groups.column_of(column.into_iter()), value);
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

/// Tells columns apart by their weighted rows. Two that are taken for one by mistake cost a column, and never a wrong bound.
fn fingerprint(column: &[u32], weights: &[u32]) -> u64 {
    let weighted = column.iter().filter(|&&row| weights[row as usize] > 0);
    weighted.fold(0, |sum, &row| sum.wrapping_add(scramble(u64::from(row) + 1)))
}

#[cfg(test)]
mod tests {
    use super::*;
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
