//! The search tree, which can be paused between any two nodes.
//!
//! It asks whether a cover as small as the lower bound exists. Each no raises the bound by one and starts the
//! tree again, so a search that is stopped never claims a bound that it has not finished proving.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::limits::ListLimits;
use super::node::Node;
use crate::base::Lists;
use crate::model::Assignment;
use crate::run::{Budget, Claim, Control, Incumbent, stealing};

pub(super) struct Tree {
    root: ClaimedNode,
    /// The most roles of the cover that is sought.
    target: usize,
    open: Vec<ClaimedNode>,
}

/// A node with the memory that it takes.
struct ClaimedNode {
    node: Node,
    _claim: Claim,
}

impl ClaimedNode {
    fn new(node: Node, control: &Control) -> Self {
        Self { _claim: control.memory().trees.claim(node.bytes()), node }
    }
}

impl Tree {
    pub(super) fn new(mut root: Node, incumbent: &Incumbent, budget: &Budget) -> Self {
        root.log().into_iter().for_each(|log| log.begin_tree(budget.control()));
        let open = vec![ClaimedNode::new(root.clone(), budget.control())];
        Self { root: ClaimedNode::new(root, budget.control()), target: incumbent.lower_bound(), open }
    }

    /// Whether its list has a cover as small as the lower bound, so that it can prove no more.
    pub(super) fn is_spent(&self, incumbent: &Incumbent) -> bool {
        self.root.node.smallest() <= incumbent.lower_bound()
    }

    /// That cover, if it is of some rows only.
    pub(super) fn partial_cover(&self, incumbent: &Incumbent) -> Option<Lists<Assignment>> {
        match &self.root.node {
            Node::Listed(root) if self.is_spent(incumbent) => root.partial_cover(),
            _ => None,
        }
    }

    /// Expands nodes on all threads until the budget ends, or the question is settled. Returns `None` if the tree
    /// has outgrown the memory.
    pub(super) fn search(
        self,
        limits: ListLimits,
        incumbent: &Incumbent,
        budget: &mut Budget,
    ) -> Option<Self> {
        let Self { mut root, target, open } = self;
        if incumbent.lower_bound() > target {
            return Some(Self::new(root.node, incumbent, budget));
        }
        let (control, allowance) = (budget.control(), budget.left());
        let (spent, is_full) = (AtomicU64::new(0), AtomicBool::new(false));
        let is_found = || incumbent.roles().min(root.node.smallest()) <= target;
        let parked = stealing::run(open, Vec::new, |parked, open: ClaimedNode, tasks| {
            if open.node.lacks_memory() || control.memory().trees.is_overdrawn() {
                is_full.store(true, Relaxed);
            }
            let is_settled = is_found() || incumbent.lower_bound() > target;
            if is_settled || is_full.load(Relaxed) || spent.load(Relaxed) >= allowance || control.is_stopped()
            {
                return parked.push(open);
            }
            let mut budget = control.unlimited();
            for child in open.node.expand(target, limits, incumbent, &mut budget).into_iter().rev() {
                tasks.add(ClaimedNode::new(child, control));
            }
            spent.fetch_add(budget.spent() + 1, Relaxed);
        });
        budget.spend(spent.into_inner() as usize);
        let open: Vec<_> = parked.into_iter().flatten().collect();
        if open.is_empty() && !is_found() && control.stop().is_none() {
            incumbent.offer_refutation(target + 1, || {
                root.node.log().map(|log| log.clone().into_part(target + 1))
            });
        }
        (!is_full.into_inner()).then_some(Self { root, target, open })
    }
}
