//! The search tree for a cover of at most `target` roles, which can be paused between any two nodes.
//!
//! A priced node turns into a set cover as soon as the bicliques that fit its gap are few enough to list.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::columns::{self, Filter};
use super::generation::Generation;
use super::master::Duals;
use super::priced::{self, Variant};
use super::{Limits, set_cover};
use crate::control::Budget;
use crate::incumbent::Incumbent;
use crate::lists::Lists;
use crate::monitor::Phase;
use crate::stealing;

#[derive(Clone)]
pub(super) enum Node {
    Priced(priced::Node),
    Listed(Listed),
}

#[derive(Clone)]
pub(super) struct Listed {
    pub(super) cover: set_cover::Node,
    /// The problem, and the columns that the set cover's names stand for.
    source: Arc<(Arc<Variant>, Lists<u32>)>,
}

impl Listed {
    /// The set cover of the bicliques that can be in a cover of at most `target` roles, if they are few enough.
    pub(super) fn within_gap(
        node: &priced::Node,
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
            master.add_idle_columns(columns::list(
                &node.variant.problem,
                filter,
                most_entries,
                most_steps,
                budget,
            )?);
        }
        let source = Arc::new((node.variant.clone(), master.columns.clone()));
        Some(Self { cover: set_cover::Node::new(master), source })
    }

    /// What passes the set cover's solutions on to the incumbent.
    pub(super) fn sink<'a>(&self, incumbent: &'a Incumbent<'a>) -> impl FnMut(&[u32]) + use<'a> {
        let source = self.source.clone();
        move |names| {
            if names.len() < incumbent.roles() {
                incumbent.offer_cover(
                    source.0.lift(names.iter().map(|&name| &source.1[name as usize])),
                    Phase::Branching,
                );
            }
        }
    }
}

/// Keeps an attempt at listing, which may fail, from costing far more than the node's pricing did.
fn listing_steps(node: &priced::Node) -> u64 {
    10_000_000 + 2 * node.generation.spent
}

impl Node {
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Priced(node) => {
                node.generation.master.bytes() + 24 * node.variant.problem.allowed().assignment_count()
            }
            Self::Listed(node) => node.cover.master.bytes(),
        }
    }

    /// The nodes that take this one's place, the most promising first.
    fn expand(self, target: usize, limits: Limits, incumbent: &Incumbent, budget: &mut Budget) -> Vec<Self> {
        match self {
            Self::Listed(node) => {
                let mut sink = node.sink(incumbent);
                let children = node.cover.expand(target, &mut sink, budget).into_iter();
                children.map(|cover| Self::Listed(Listed { cover, source: node.source.clone() })).collect()
            }
            Self::Priced(node) if node.generation.bound() > target => Vec::new(),
            Self::Priced(mut node) if !node.generation.is_solved() => {
                node.advance(target, incumbent, budget);
                vec![Self::Priced(node)]
            }
            Self::Priced(node) => match Listed::within_gap(
                &node,
                target,
                limits.gap_entries,
                limits.gap_steps.min(listing_steps(&node)),
                budget,
            ) {
                Some(listed) => vec![Self::Listed(listed)],
                None => node
                    .children(budget)
                    .map(|children| children.map(Self::Priced).into())
                    .unwrap_or_else(|| {
                        let alone: Vec<_> = (0..node.variant.problem.len() as u32).collect();
                        incumbent.offer_cover(node.variant.lift(alone.chunks(1)), Phase::Branching);
                        Vec::new()
                    }),
            },
        }
    }
}

/// Expands nodes on all threads until the budget ends, or the incumbent settles the question.
/// Returns the nodes that are still open, or `None` if they outgrew the memory.
pub(super) fn search(
    open: Vec<Node>,
    target: usize,
    limits: Limits,
    incumbent: &Incumbent,
    budget: &mut Budget,
) -> Option<Vec<Node>> {
    let (control, allowance, spent) = (budget.control(), budget.left(), AtomicU64::new(0));
    let bytes = AtomicUsize::new(open.iter().map(Node::bytes).sum());
    let parked = stealing::run(open, Vec::new, |parked, node, tasks| {
        let is_settled = incumbent.roles() <= target || incumbent.lower_bound() > target;
        if is_settled
            || spent.load(Relaxed) >= allowance
            || bytes.load(Relaxed) > limits.tree_bytes
            || control.is_stopped()
        {
            return parked.push(node);
        }
        let mut budget = control.unlimited();
        bytes.fetch_sub(node.bytes(), Relaxed);
        for child in node.expand(target, limits, incumbent, &mut budget).into_iter().rev() {
            bytes.fetch_add(child.bytes(), Relaxed);
            tasks.add(child);
        }
        spent.fetch_add(budget.spent() + 1, Relaxed);
    });
    budget.spend(spent.into_inner() as usize);
    (bytes.into_inner() <= limits.tree_bytes).then(|| parked.into_iter().flatten().collect())
}
