//! A node of the search for a cover of at most `target` roles.
//!
//! A priced node turns into a set cover as soon as the bicliques that fit its gap are few enough to list.

use std::sync::{Arc, Mutex};

use super::columns;
use super::columns::Filter;
use super::generation::{Aim, Generation};
use super::limits::{GAP_STEPS, ListLimits};
use super::master::{Duals, Master};
use super::priced::{PricedNode, Variant};
use super::proof_log::ProofLog;
use super::set_cover::{SetCover, with_rows};
use crate::base::Lists;
use crate::model::{Assignment, CAPACITY, Subproblem};
use crate::run::{Budget, Claim, Incumbent, Phase, lock};

#[derive(Clone)]
pub(super) enum Node {
    Priced(PricedNode),
    Listed(ListedNode),
}

#[derive(Clone)]
pub(super) struct ListedNode {
    pub(super) cover: SetCover,
    source: Arc<ListSource>,
}

/// The problem, and the columns that a set cover's names stand for.
struct ListSource {
    variant: Arc<Variant>,
    columns: Lists<u32>,
    /// The assignment of each row, if the rows are only some. Their covers are then none of the problem's.
    some_rows: Option<Vec<Assignment>>,
    /// The names in the smallest cover found.
    smallest: Mutex<Option<Vec<u32>>>,
    _claim: Claim,
}

impl ListedNode {
    /// The set cover of the bicliques that can be in a cover of at most `target` roles, if they are few enough.
    pub(super) fn within_gap(
        node: &PricedNode,
        target: usize,
        most_entries: usize,
        most_steps: u64,
        budget: &mut Budget,
    ) -> Option<Self> {
        let Generation { master, is_listed, certified, .. } = &node.generation;
        let duals = Duals::with_weights(master, certified.clone(), budget);
        let least = duals.least_load(target);
        let mut master = master.with_columns(|column| duals.loads[column] >= least);
        if !is_listed {
            let filter = Some(Filter { weights: certified, least });
            let listed = columns::list(&node.variant.problem, filter, most_entries, most_steps, budget);
            master.add_idle_columns(listed.ok()?);
        }
        let mut log = node.log.clone();
        log.iter_mut().for_each(|log| log.filter("list", least, certified));
        Some(Self::new(node, master, None, log, budget))
    }

    /// The set cover of the rows that the fractional cover works with, if its bicliques are few enough. They are far fewer
    /// than the problem's. Covering those rows alone is easier, so a bound for them holds for the problem.
    pub(super) fn of_working_rows(
        node: &PricedNode,
        most_entries: usize,
        budget: &mut Budget,
    ) -> Option<Self> {
        let (problem, master) = (&node.variant.problem, &node.generation.master);
        let is_working = |row: usize| master.dual[row].is_working();
        let rows = Subproblem::filtered(problem, |at| is_working(at.index()));
        let listed = columns::list(&rows.problem, None, most_entries, GAP_STEPS, budget).ok()?;
        let mut master =
            with_rows(&master.with_columns(|column| master.primal[column].is_working()), is_working, budget);
        master.add_idle_columns(listed);
        let mut log = ProofLog::root(rows.origins.iter().copied(), budget.control());
        log.iter_mut().for_each(|log| log.filter("list", 0, &[]));
        Some(Self::new(node, master, Some(rows.origins), log, budget))
    }

    fn new(
        node: &PricedNode,
        master: Master,
        some_rows: Option<Vec<Assignment>>,
        mut log: Option<ProofLog>,
        budget: &Budget,
    ) -> Self {
        log.iter_mut().for_each(|log| log.columns(&master.columns));
        let source = Arc::new(ListSource {
            variant: node.variant.clone(),
            columns: master.columns.clone(),
            some_rows,
            smallest: Mutex::default(),
            _claim: budget.control().memory().trees.claim(master.columns.bytes()),
        });
        let mut cover = SetCover::new(master);
        cover.log = log;
        Self { cover, source }
    }

    /// The assignment of each row of a root that is not yet reduced.
    pub(super) fn assignments(&self) -> Vec<Assignment> {
        let ListSource { variant, some_rows, .. } = &*self.source;
        some_rows.clone().unwrap_or_else(|| variant.problem.assignments().collect())
    }

    /// The size of the smallest cover that was found of its list.
    pub(super) fn smallest(&self) -> usize {
        lock(&self.source.smallest).as_ref().map_or(usize::MAX, Vec::len)
    }

    /// The roles of that cover, if it is of some rows only.
    pub(super) fn partial_cover(&self) -> Option<Lists<Assignment>> {
        let ListSource { columns, some_rows, smallest, .. } = &*self.source;
        let rows = some_rows.as_ref()?;
        let role = |&name: &u32| columns[name as usize].iter().map(|&row| rows[row as usize]);
        Some(lock(smallest).as_ref()?.iter().map(role).collect())
    }

    /// What passes the set cover's solutions on to the incumbent.
    pub(super) fn sink<'a>(&self, incumbent: &'a Incumbent<'a>) -> impl FnMut(&[u32]) + use<'a> {
        let source = self.source.clone();
        move |names| {
            let mut smallest = lock(&source.smallest);
            if smallest.as_ref().is_none_or(|known| names.len() < known.len()) {
                *smallest = Some(names.to_vec());
            }
            drop(smallest);
            if source.some_rows.is_none() && names.len() < incumbent.roles() {
                incumbent.offer_cover(
                    source.variant.lift(names.iter().map(|&name| &source.columns[name as usize])),
                    Phase::Branching,
                );
            }
        }
    }
}

/// Keeps an attempt at listing, which may fail, from costing far more than the node's pricing did.
fn listing_steps(node: &PricedNode) -> u64 {
    GAP_STEPS.min(10_000_000 + 2 * node.generation.spent)
}

impl Node {
    /// The memory that it shares with no other node.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Priced(node) => node.generation.bytes(),
            Self::Listed(node) => node.cover.master.bytes(),
        }
    }

    /// The size of the smallest cover that was found of its list, if it has one.
    pub(super) fn smallest(&self) -> usize {
        match self {
            Self::Priced(_) => usize::MAX,
            Self::Listed(node) => node.smallest(),
        }
    }

    pub(super) fn log(&mut self) -> Option<&mut ProofLog> {
        match self {
            Self::Priced(node) => node.log.as_mut(),
            Self::Listed(node) => node.cover.log.as_mut(),
        }
    }

    /// Whether it cannot be expanded within the memory limit.
    pub(super) fn lacks_memory(&self) -> bool {
        matches!(self, Self::Priced(node) if node.generation.lacks_memory())
    }

    /// The nodes that take this one's place, the most promising first.
    pub(super) fn expand(
        self,
        target: usize,
        limits: ListLimits,
        incumbent: &Incumbent,
        budget: &mut Budget,
    ) -> Vec<Self> {
        match self {
            Self::Listed(node) => {
                let mut sink = node.sink(incumbent);
                let children = node.cover.expand(target, &mut sink, budget).into_iter();
                children
                    .map(|cover| Self::Listed(ListedNode { cover, source: node.source.clone() }))
                    .collect()
            }
            Self::Priced(mut node) if node.generation.bound() > target => {
                node.refute(node.generation.weights().entries);
                Vec::new()
            }
            Self::Priced(mut node) if !node.generation.is_solved() => {
                node.advance(Aim::Optimum, target, incumbent, budget);
                vec![Self::Priced(node)]
            }
            Self::Priced(mut node) => {
                let steps = listing_steps(&node);
                if let Some(listed) = ListedNode::within_gap(&node, target, limits.gap_entries, steps, budget)
                {
                    vec![Self::Listed(listed)]
                } else if let Some(children) = node.children(budget) {
                    children.map(Self::Priced).into()
                } else {
                    // No two assignments are compatible, so each is a role.
                    let alone: Vec<_> = (0..node.variant.problem.len() as u32).collect();
                    incumbent.offer_cover(node.variant.lift(alone.chunks(1)), Phase::Branching);
                    node.refute(node.variant.problem.assignments().map(|at| (at, CAPACITY)).collect());
                    Vec::new()
                }
            }
        }
    }
}
