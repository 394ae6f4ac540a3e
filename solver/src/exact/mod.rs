//! The exact engine: given time, it closes any gap.
//!
//! It solves the fractional cover, over a list of all maximal bicliques or by pricing, which yields the
//! certificate. It then tightens that with cuts, and branches, raising the bound one role at a time.

mod columns;
mod cutting;
mod generation;
mod master;
mod pairs;
mod priced;
pub(crate) mod pricing;
mod set_cover;
mod thinning;
mod tree;

use std::sync::Arc;

use crate::control::Budget;
use crate::incumbent::Incumbent;

use crate::lists::Lists;
use crate::monitor::Phase;
use crate::problem::Problem;
use crate::settings::{Method, Settings};
use cutting::Cutting;
use generation::Generation;
use master::Master;
use priced::Variant;
use thinning::Thinning;
use tree::Node;

/// How much the engine may hold. Past the limits on lists it prices instead.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// The most entries in a list of all maximal bicliques, and the most steps for making it.
    pub(crate) root_entries: usize,
    pub(crate) root_steps: u64,
    /// The same for a list of those that fit a gap.
    pub(crate) gap_entries: usize,
    pub(crate) gap_steps: u64,
    /// The most memory for open nodes. Past it the engine gives up.
    pub(crate) tree_bytes: usize,
}

/// A list makes the fractional cover quicker to solve, unless it has more entries than this.
const USEFUL_ENTRIES: usize = 20_000_000;

/// The steps that the default method risks on a list of all bicliques, and any method on those within a gap.
const ROOT_STEPS: u64 = 500_000_000;
const GAP_STEPS: u64 = 2_000_000_000;

impl Limits {
    pub(crate) fn of(settings: &Settings) -> Self {
        // An entry takes four bytes, and a list is copied a few times before it is cut down.
        let entries = (settings.memory_limit / 16).min(1 << 30);
        let (root_entries, root_steps) = match settings.method {
            Method::Auto => (entries.min(USEFUL_ENTRIES), ROOT_STEPS),
            Method::BranchAndPrice => (0, 0),
            _ => (entries, u64::MAX),
        };
        let gap_entries = (entries / 8).min(USEFUL_ENTRIES);
        Self {
            root_entries,
            root_steps,
            gap_entries,
            gap_steps: GAP_STEPS,
            tree_bytes: settings.memory_limit / 2,
        }
    }
}

pub(crate) struct Engine<'a> {
    problem: &'a Problem,
    limits: Limits,
    stage: Stage,
    /// The certificate being made, which goes before all else.
    thinning: Option<Thinning>,
    /// The core of the fractional cover, from when that is solved until it is taken.
    core: Option<Lists<u32>>,
}

enum Stage {
    Fresh,
    Fractional(priced::Node),
    Cutting(Cutting),
    /// The open nodes of the search for a cover of `target` roles.
    Branching {
        root: Node,
        target: usize,
        open: Vec<Node>,
    },
    Ended,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(problem: &'a Problem, limits: Limits) -> Self {
        Self { problem, limits, stage: Stage::Fresh, thinning: None, core: None }
    }

    /// Whether the fractional bound is in, which no isolated set can beat.
    pub(crate) fn has_fractional_bound(&self) -> bool {
        !matches!(self.stage, Stage::Fresh | Stage::Fractional(_))
    }

    /// Gives up, once, the bicliques that the fractional cover favours.
    pub(crate) fn take_core(&mut self) -> Option<Lists<u32>> {
        self.core.take()
    }

    /// Whether there is a gap that it can work on, or a certificate that it owes.
    pub(crate) fn has_work(&self, incumbent: &Incumbent) -> bool {
        self.thinning.is_some()
            || match &self.stage {
                Stage::Ended => false,
                Stage::Fractional(root) if root.generation.bound() > incumbent.certified_bound() => true,
                _ => incumbent.is_open(),
            }
    }

    /// Goes on from where it was, while it has work and budget.
    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        while self.has_work(incumbent) && budget.remains() {
            if let Some(thinning) = &mut self.thinning {
                if let Some(weights) = thinning.round(self.problem, budget) {
                    incumbent.offer_weights(weights, Phase::ColumnGeneration);
                    self.thinning = None;
                }
                continue;
            }
            self.stage = match std::mem::replace(&mut self.stage, Stage::Ended) {
                Stage::Fresh => self.start(incumbent, budget),
                Stage::Fractional(root) => self.relax(root, incumbent, budget),
                Stage::Cutting(cutting) => cut(cutting, incumbent, budget),
                Stage::Branching { root, target, open } => self.branch(root, target, open, incumbent, budget),
                Stage::Ended => return,
            };
        }
    }

    fn start(&self, incumbent: &Incumbent, budget: &mut Budget) -> Stage {
        let (problem, control) = (self.problem, budget.control());
        let mut listed = None;
        if self.limits.root_entries > 0 {
            control.announce(Phase::Enumeration);
            listed = columns::list(problem, None, self.limits.root_entries, self.limits.root_steps, budget);
        }
        let (is_listed, best) = (listed.is_some(), incumbent.best());
        let mut generation =
            Generation::new(Master::new(listed.unwrap_or_default(), problem.len()), is_listed);
        generation.start_from(problem, &best.cover, &best.isolated, budget);
        Stage::Fractional(priced::Node { variant: Arc::new(Variant::of(problem)), generation })
    }

    fn relax(&mut self, mut root: priced::Node, incumbent: &Incumbent, budget: &mut Budget) -> Stage {
        budget.control().announce(Phase::ColumnGeneration);
        if root.generation.is_solved() && root.generation.bound() <= incumbent.certified_bound() {
            return match Cutting::new(&root, incumbent.roles() - 1, self.limits, budget) {
                Some(cutting) => Stage::Cutting(cutting),
                None => begin_branching(Node::Priced(root), incumbent),
            };
        }
        if incumbent.is_open() && !root.generation.is_solved() {
            root.advance(incumbent.lower_bound(), incumbent, budget);
            self.core = root.generation.is_solved().then(|| root.generation.core(budget));
        }
        let generation = &root.generation;
        incumbent.offer_bound(generation.bound(), Phase::ColumnGeneration);
        // A long run also certifies its bound on the way, in case the time limit comes first.
        let is_due = generation.is_solved()
            || !incumbent.is_open()
            || (generation.rounds >= 64 && generation.rounds.is_power_of_two());
        if is_due && generation.bound() > incumbent.certified_bound() {
            self.thinning = Some(Thinning::new(generation));
        }
        Stage::Fractional(root)
    }

    fn branch(
        &self,
        root: Node,
        target: usize,
        open: Vec<Node>,
        incumbent: &Incumbent,
        budget: &mut Budget,
    ) -> Stage {
        if incumbent.lower_bound() > target {
            return begin_branching(root, incumbent);
        }
        budget.control().announce(Phase::Branching);
        let Some(open) = tree::search(open, target, self.limits, incumbent, budget) else {
            return Stage::Ended;
        };
        if open.is_empty() && incumbent.roles() > target && budget.control().stop().is_none() {
            incumbent.offer_bound(target + 1, Phase::Branching);
        }
        Stage::Branching { root, target, open }
    }
}

fn cut(mut cutting: Cutting, incumbent: &Incumbent, budget: &mut Budget) -> Stage {
    budget.control().announce(Phase::Branching);
    if cutting.round(incumbent, budget) {
        Stage::Cutting(cutting)
    } else {
        begin_branching(cutting.into_root(), incumbent)
    }
}

fn begin_branching(root: Node, incumbent: &Incumbent) -> Stage {
    Stage::Branching { open: vec![root.clone()], root, target: incumbent.lower_bound() }
}
