//! What column generation knows between two rounds.

use std::cmp::Reverse;

use crate::base::Lists;
use crate::exact::discount::Discount;
use crate::exact::groups::{Demand, GroupRows};
use crate::exact::master::{Duals, Master};
use crate::model::{Assignment, CAPACITY, Counted, Weights};
use crate::run::Budget;

/// Generated columns that are out of use are forgotten once all have this many entries, or memory is short.
const MOST_ENTRIES: usize = 10_000_000;
/// The first allowance of exact pricing.
const PRICING_STEPS: u64 = 50_000_000;
/// How often in a row exact pricing may lack memory, while the discount tries to relieve it, before that is final.
const MOST_REFUSALS: usize = 30;

/// What a round is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// The optimum of the master as it is.
    Optimum,
    /// Greedy pricing alone. More rows are to come, so the weights are kept few.
    Columns,
    /// As that, with a certificate of the weights.
    Bound,
}

#[derive(Clone)]
pub(crate) struct Generation {
    /// Its rows are the problem's assignments, and then the groups.
    pub(crate) master: Master,
    pub(super) groups: Box<GroupRows>,
    /// Whether the master has every maximal biclique, so that there is nothing to price.
    pub(crate) is_listed: bool,
    /// The best weights under which no biclique outweighs the capacity.
    pub(crate) certified: Vec<u32>,
    /// Those of the last round, with the load of every column. `None` once the rows have changed.
    pub(super) duals: Option<Duals>,
    /// The master's activities and its estimate after the last round.
    pub(crate) activities: Vec<f32>,
    pub(crate) estimate: f64,
    pub(crate) rounds: usize,
    /// The value of the last round's weights, which only the known columns have been checked against.
    pub(crate) promise: f64,
    /// The best such, and its round.
    pub(super) best_promise: f64,
    pub(super) promised_in: usize,
    /// Whether the last round's weights were far below the known bound.
    pub(crate) is_behind: bool,
    /// That of the present round.
    pub(super) aim: Aim,
    pub(super) is_solved: bool,
    /// The entries at which columns are next forgotten.
    pub(super) forget_at: usize,
    /// That of the next round.
    pub(super) discount: Discount,
    pub(super) pricing_steps: u64,
    /// How often in a row exact pricing has lacked memory.
    pub(super) refusals: usize,
    /// The steps of all rounds so far.
    pub(crate) spent: u64,
}

impl Generation {
    pub(crate) fn new(master: Master, is_listed: bool) -> Self {
        let certified = vec![0; master.demands.len()];
        Self {
            groups: GroupRows::new(master.demands.len(), Lists::default()).into(),
            activities: vec![0.0; master.demands.len()],
            estimate: 0.0,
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

    pub(crate) fn is_solved(&self) -> bool {
        self.is_solved
    }

    /// No cover has fewer roles.
    pub(crate) fn bound(&self) -> usize {
        self.master.demanded(&self.certified).div_ceil(CAPACITY) as usize
    }

    pub(crate) fn has_groups(&self) -> bool {
        !self.groups.rows().is_empty()
    }

    /// The assignments of a column.
    pub(crate) fn biclique(&self, column: usize) -> &[u32] {
        self.groups.biclique_of(&self.master.columns[column])
    }

    /// Adds groups, each with the roles that it needs, and drops those that are of no use.
    pub(crate) fn renew_groups(&mut self, added: Vec<Demand>, budget: &mut Budget) {
        let is_of_use = |&row: &usize| self.master.dual[row].is_working() || self.certified[row] > 0;
        self.replace_groups(&Vec::from_iter(self.groups.rows().filter(is_of_use)), added, budget);
    }

    /// Makes it the plain fractional cover again, if it has groups. That is then to be solved anew.
    pub(crate) fn drop_groups(&mut self, budget: &mut Budget) {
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
    pub(crate) fn counted(&self) -> Counted {
        let rows = (0..self.certified.len()).filter(|&row| self.certified[row] > 0);
        Counted {
            groups: rows.clone().map(|row| self.groups.assignments_of(row)).collect(),
            weights: rows.map(|row| self.certified[row].into()).collect(),
            bound: self.bound(),
        }
    }

    /// The certified weights, where there are no groups.
    pub(crate) fn all_weights(&self) -> Vec<(Assignment, u64)> {
        let entries = self.certified.iter().zip(0..).map(|(&weight, at)| (Assignment(at), u64::from(weight)));
        entries.filter(|&(_, weight)| weight > 0).collect()
    }

    /// The heaviest of the certified weights, as few as prove the bound.
    pub(crate) fn weights(&self) -> Weights {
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
    pub(crate) fn lacks_memory(&self) -> bool {
        self.refusals >= MOST_REFUSALS
    }

    /// About the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        let loads = size_of::<u64>() * self.master.columns.len();
        self.master.bytes() + loads + 3 * size_of_val(&self.certified[..])
    }

    /// The master's [ceiling](Master::ceiling_at) after the last round. There is none while rows are still to come.
    pub(super) fn ceiling(&self) -> f64 {
        if self.aim == Aim::Optimum { self.master.ceiling_at(self.activities.clone()) } else { f64::INFINITY }
    }

    pub(crate) fn has_settled(&self) -> bool {
        self.discount.has_settled()
    }
}
