//! What is done at a node: reducing, bounding, fixing, cutting, and solving small components apart.

use std::cell::RefCell;

use super::branch;
use super::instance::{Fate, SetCover};
use super::rounding::rounded_cover;
use crate::base::UnionFind;
use crate::exact::master::Duals;
use crate::exact::proof_log::ProofLog;
use crate::model::CAPACITY;
use crate::run::Budget;

/// The steps for solving a small component apart. Past them it stays with the rest.
const COMPONENT_STEPS: u64 = 50_000_000;

/// Nodes above this depth get a round of cuts of their own. Deeper ones have too small a subtree to repay it.
const CUT_DEPTH: usize = 5;

/// Reduced-cost fixing is worth another pass when it drops one column in so many.
const FIXED_SHARE: usize = 8;

/// The iterations of a node's first round. Each later round has a quarter more.
const FIRST_ITERATIONS: usize = 32;

/// The most rounds of one solve.
const MOST_ROUNDS: usize = 8;
/// How near its duals must come to the optimum: at the root, where they serve the whole tree, and at any other node.
const ROOT_TOLERANCE: f64 = 0.05;
const NODE_TOLERANCE: f64 = 1.0;

/// Receives each cover found, as the names of its columns.
pub(crate) type Sink<'a> = dyn FnMut(&[u32]) + 'a;

/// What bounding made of a node.
pub(crate) enum Verdict {
    /// The node has no cover within the target, or its smallest has gone to the sink.
    Settled,
    /// No cover within the target is smaller than this bound.
    Open(usize),
}

impl SetCover {
    /// The children that replace this node; none if it is settled. If the search stops, the node itself.
    pub(crate) fn expand(mut self, target: usize, sink: &mut Sink, budget: &mut Budget) -> Vec<Self> {
        let is_settled = |node: &mut Self, sink: &mut Sink, budget: &mut Budget| {
            matches!(node.bound(target, sink, budget), Verdict::Settled)
        };
        if (self.depth > 0 && self.is_soon_refuted(target, budget))
            || is_settled(&mut self, sink, budget)
            || (self.depth < CUT_DEPTH && self.cut(1, budget) && is_settled(&mut self, sink, budget))
        {
            self.log.iter().for_each(ProofLog::refute);
            return Vec::new();
        }
        if budget.is_stopped() { vec![self] } else { branch::children(self, target, budget) }
    }

    /// Bounds a child and fixes columns before it is reduced. Many children end here, and the rest get far smaller.
    fn is_soon_refuted(&mut self, target: usize, budget: &mut Budget) -> bool {
        let Some(left) = target.checked_sub(self.chosen.len()) else { return false };
        let duals = self.relax(left, budget);
        self.note_bound(self.chosen.len() + duals.bound(), duals.entries());
        if duals.bound() <= left {
            self.fix(&duals, target, self.column_count() / FIXED_SHARE, budget);
        }
        duals.bound() > left
    }

    /// Reduces, solves the fractional cover and fixes columns, for as long as that pays.
    pub(crate) fn bound(&mut self, target: usize, sink: &mut Sink, budget: &mut Budget) -> Verdict {
        let mut bound = 0;
        loop {
            if !self.is_reduced {
                if !self.reduce(budget) {
                    return Verdict::Settled;
                }
                self.solve_small_components(budget);
                self.is_reduced = true;
            }
            self.note_bound(self.chosen.len(), []);
            let Some(left) = target.checked_sub(self.chosen.len()) else { return Verdict::Settled };
            let Some(any_row) = self.master.demands.iter().position(|&demand| demand == 1) else {
                sink(&self.chosen);
                return Verdict::Settled;
            };
            let duals = self.relax(left, budget);
            self.note_bound(self.chosen.len() + duals.bound(), duals.entries());
            self.note_bound(self.chosen.len() + 1, [(any_row, CAPACITY)]);
            bound = bound.max(self.chosen.len() + duals.bound().max(1));
            if bound > target {
                return Verdict::Settled;
            }
            if let Some(cover) = rounded_cover(&self.master, budget) {
                sink(&self.with_chosen(&cover));
                if self.chosen.len() + cover.len() <= bound {
                    return Verdict::Settled;
                }
            }
            if budget.is_stopped() || !self.fix(&duals, target, self.column_count() / FIXED_SHARE, budget) {
                return Verdict::Open(bound);
            }
        }
    }

    /// Iterates until the bound passes `left`, or plainly will not. Returns the best duals seen.
    fn relax(&mut self, left: usize, budget: &mut Budget) -> Duals {
        let mut duals = Duals::of(&self.master, budget);
        let mut best = duals.clone();
        let mut iterations = FIRST_ITERATIONS;
        let coarsest = if self.depth == 0 { ROOT_TOLERANCE } else { NODE_TOLERANCE };
        for _ in 0..MOST_ROUNDS {
            if best.bound() > left || budget.is_stopped() {
                break;
            }
            self.master.round(&duals, iterations, budget);
            iterations += iterations / 4;
            duals = Duals::of(&self.master, budget);
            if duals.value() > best.value() {
                best = duals.clone();
            }
            // The farther the optimum is from `left`, the less its exact value matters.
            let activities = self.master.activities();
            let (estimate, ceiling) =
                (self.master.estimate_at(&activities), self.master.ceiling_at(activities));
            let room = left as f64 - estimate;
            let is_near =
                (estimate - best.value()).abs() < (room / 3.0).min(coarsest) && ceiling < left as f64 + 1.0;
            if is_near || ceiling - best.value() < 0.01 {
                break;
            }
        }
        best
    }

    /// Gives each component but the largest its minimum cover, where that is quick.
    fn solve_small_components(&mut self, budget: &mut Budget) {
        let (demands, columns) = (&self.master.demands, self.covering_columns());
        let mut groups = UnionFind::new(demands.len());
        columns
            .iter()
            .flat_map(|rows| rows.windows(2))
            .for_each(|pair| groups.unite(pair[0] as usize, pair[1] as usize));
        budget.spend(8 * columns.items().len());
        let members =
            (0..columns.len()).filter_map(|column| Some((*columns[column].first()? as usize, column)));
        let components = groups.collect(members);
        let largest = (0..components.len()).max_by_key(|&component| components[component].len());
        let (mut fates, mut lemmas) = (vec![Fate::Kept; columns.len()], Vec::new());
        for component in
            (0..components.len()).filter(|&component| Some(component) != largest).map(|at| &components[at])
        {
            let mut rows: Vec<_> = component.iter().flat_map(|&column| &columns[column]).copied().collect();
            rows.sort_unstable();
            rows.dedup();
            let renumbered = |&column: &usize| {
                columns[column].iter().map(|row| rows.partition_point(|other| other < row) as u32)
            };
            let primal = component.iter().map(|&column| self.master.primal[column]).collect();
            let dual = rows.iter().map(|&row| self.master.dual[row as usize]).collect();
            let master = self.master.successor(
                component.iter().map(renumbered).collect(),
                vec![1; rows.len()],
                primal,
                dual,
            );
            let names = component.iter().map(|&column| self.names[column]).collect();
            let log = self.log.as_ref().map(|log| log.lemma(&rows));
            let apart = Self { names, depth: self.depth + 1, log: log.clone(), ..Self::new(master) };
            if let Some(cover) = budget.lend(COMPONENT_STEPS, |budget| apart.minimum(budget)) {
                component.iter().for_each(|&column| fates[column] = Fate::Dropped);
                cover
                    .iter()
                    .for_each(|name| fates[self.names.partition_point(|other| other < name)] = Fate::Chosen);
                lemmas.extend(log.map(|log| (log, cover)));
            }
        }
        if fates.contains(&Fate::Chosen) {
            if let Some(log) = &mut self.log {
                log.settle(lemmas);
            }
            self.restrict(&fates, |_| true, budget);
        }
    }

    /// Searches depth first on this thread, for covers of at most the target, while there is one. Returns whether it came
    /// to the end before the budget did.
    pub(crate) fn search(
        self,
        target: impl Fn() -> Option<usize>,
        sink: &mut Sink,
        budget: &mut Budget,
    ) -> bool {
        let mut stack = vec![self];
        while let (Some(node), Some(target)) = (stack.pop(), target()) {
            stack.extend(node.expand(target, sink, budget).into_iter().rev());
            if !budget.remains() {
                return false;
            }
        }
        true
    }

    /// A minimum cover; `None` if the budget ends first.
    pub(super) fn minimum(self, budget: &mut Budget) -> Option<Vec<u32>> {
        let first = rounded_cover(&self.master, budget)?;
        let best = RefCell::new(self.with_chosen(&first));
        let mut keep = |cover: &[u32]| {
            if cover.len() < best.borrow().len() {
                best.replace(cover.to_vec());
            }
        };
        let is_complete = self.search(|| best.borrow().len().checked_sub(1), &mut keep, budget);
        is_complete.then(|| best.into_inner())
    }
}
