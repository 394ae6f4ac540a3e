//! The engine's stages, between any two steps of which it can pause.

use super::columns;
use super::columns::{OVERHEAD, TooMany};
use super::cutting::Cutting;
use super::generation::Generation;
use super::limits::ListLimits;
use super::master::Master;
use super::node::Node;
use super::priced::PricedNode;
use super::thinning::Thinning;
use super::tree::Tree;
use crate::base::Lists;
use crate::model::Problem;
use crate::run::{Budget, Claim, Incumbent, Phase};

/// A long solve of the fractional cover makes a thin certificate after so many rounds, and after each doubling of
/// them, in case the search stops first.
const FIRST_INTERIM_ROUND: usize = 64;

pub(crate) struct Engine<'a> {
    problem: &'a Problem,
    limits: ListLimits,
    stage: EngineStage,
    /// The certificate being made, which goes before all else.
    thinning: Option<Thinning>,
    /// The bicliques that the fractional cover favours, from when that is solved until they are taken.
    favourites: Option<Lists<u32>>,
    /// The memory of the root's columns, until a tree takes them over.
    claim: Option<Claim>,
}

enum EngineStage {
    Fresh,
    Fractional(PricedNode),
    Cutting(Cutting),
    Branching(Tree),
    OutOfMemory,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(problem: &'a Problem, limits: ListLimits) -> Self {
        Self { problem, limits, stage: EngineStage::Fresh, thinning: None, favourites: None, claim: None }
    }

    /// Whether the fractional bound is in, which no isolated set can beat.
    pub(crate) fn has_fractional_bound(&self) -> bool {
        matches!(self.stage, EngineStage::Cutting(_) | EngineStage::Branching(_))
    }

    /// Whether the memory limit keeps it from going on.
    pub(crate) fn has_given_up(&self) -> bool {
        matches!(self.stage, EngineStage::OutOfMemory)
    }

    /// Gives up, once, the bicliques that the fractional cover favours.
    pub(crate) fn take_favourites(&mut self) -> Option<Lists<u32>> {
        self.favourites.take()
    }

    /// Whether there is a gap that it can work on, or a certificate that it owes.
    pub(crate) fn has_work(&self, incumbent: &Incumbent) -> bool {
        let owes_certificate = self.thinning.is_some() || self.uncertified(incumbent).is_some();
        owes_certificate || incumbent.is_open() && !self.has_given_up()
    }

    /// The root's fractional cover, if its weights prove more than the incumbent's.
    fn uncertified(&self, incumbent: &Incumbent) -> Option<&Generation> {
        let EngineStage::Fractional(root) = &self.stage else { return None };
        (root.generation.bound() > incumbent.certified_bound()).then_some(&root.generation)
    }

    /// Hands in the weights that there was no time to thin. They are slower to check, but prove as much.
    pub(crate) fn conclude(self, incumbent: &Incumbent) {
        if let Some(generation) = self.uncertified(incumbent) {
            incumbent.offer_weights(generation.weights(), Phase::ColumnGeneration);
        }
    }

    /// Goes on from where it was, while it has work and budget.
    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let memory = budget.control().memory();
        while self.has_work(incumbent) && budget.remains() {
            if let Some(thinning) = &mut self.thinning {
                if let Some(weights) = thinning.round(self.problem, budget) {
                    incumbent.offer_weights(weights, Phase::ColumnGeneration);
                    self.thinning = None;
                }
                continue;
            }
            self.stage = match std::mem::replace(&mut self.stage, EngineStage::OutOfMemory) {
                EngineStage::Fresh => self.start(incumbent, budget),
                EngineStage::Fractional(root) => self.relax(root, incumbent, budget),
                EngineStage::Cutting(cutting) => cut(cutting, incumbent, budget),
                EngineStage::Branching(tree) => self.branch(tree, incumbent, budget),
                EngineStage::OutOfMemory => return,
            };
            let bytes = match &self.stage {
                EngineStage::Fractional(root) => root.generation.master.bytes(),
                EngineStage::Cutting(cutting) => cutting.bytes(),
                EngineStage::Fresh | EngineStage::Branching(_) | EngineStage::OutOfMemory => 0,
            };
            self.claim = None;
            self.claim = Some(memory.lists.claim(OVERHEAD * bytes));
            if self.has_given_up() {
                memory.run_out();
            }
        }
    }

    fn start(&self, incumbent: &Incumbent, budget: &mut Budget) -> EngineStage {
        let (problem, ListLimits { root_entries, root_steps, .. }) = (self.problem, self.limits);
        let mut listed = None;
        if root_entries > 0 {
            budget.control().announce(Phase::Enumeration);
            match columns::list(problem, None, root_entries, root_steps.unwrap_or(budget.left()), budget) {
                Err(TooMany::Steps) if root_steps.is_none() => return EngineStage::Fresh,
                list => listed = list.ok(),
            }
        }
        let (is_listed, best) = (listed.is_some(), incumbent.best());
        let mut generation =
            Generation::new(Master::new(listed.unwrap_or_default(), problem.len()), is_listed);
        generation.start_from(problem, &best.cover, &best.isolated, budget);
        EngineStage::Fractional(PricedNode::root(problem, generation))
    }

    fn relax(&mut self, mut root: PricedNode, incumbent: &Incumbent, budget: &mut Budget) -> EngineStage {
        budget.control().announce(Phase::ColumnGeneration);
        if root.generation.bound() <= incumbent.certified_bound() {
            if root.generation.lacks_memory() {
                return EngineStage::OutOfMemory;
            } else if root.generation.is_solved() {
                return match Cutting::new(&root, incumbent.roles() - 1, self.limits, budget) {
                    Some(cutting) => EngineStage::Cutting(cutting),
                    None => EngineStage::Branching(Tree::new(Node::Priced(root), incumbent, budget)),
                };
            }
        }
        let is_over = |generation: &Generation| {
            generation.is_solved() || generation.lacks_memory() || !incumbent.is_open()
        };
        if !is_over(&root.generation) {
            root.advance(incumbent.lower_bound(), incumbent, budget);
            self.favourites = root.generation.is_solved().then(|| root.generation.favourites(budget));
        }
        let generation = &root.generation;
        incumbent.offer_bound(generation.bound(), Phase::ColumnGeneration);
        let is_interim = generation.rounds >= FIRST_INTERIM_ROUND && generation.rounds.is_power_of_two();
        if (is_over(generation) || is_interim) && generation.bound() > incumbent.certified_bound() {
            self.thinning = Some(Thinning::new(generation));
        }
        EngineStage::Fractional(root)
    }

    fn branch(&self, tree: Tree, incumbent: &Incumbent, budget: &mut Budget) -> EngineStage {
        budget.control().announce(Phase::Branching);
        tree.search(self.limits, incumbent, budget).map_or(EngineStage::OutOfMemory, EngineStage::Branching)
    }
}

fn cut(mut cutting: Cutting, incumbent: &Incumbent, budget: &mut Budget) -> EngineStage {
    budget.control().announce(Phase::Branching);
    if cutting.round(incumbent, budget) {
        EngineStage::Cutting(cutting)
    } else {
        EngineStage::Branching(Tree::new(cutting.into_root(), incumbent, budget))
    }
}
