//! The engine's stages, between any two steps of which it can pause.

use super::columns;
use super::columns::{OVERHEAD, TooMany};
use super::crowning::Crowning;
use super::cutting::{Cutting, Experience};
use super::favourites::Favourites;
use super::generation::{Aim, Generation};
use super::limits::{GAP_STEPS, ListLimits, MOST_ENTRIES};
use super::master::Master;
use super::node::{ListedNode, Node};
use super::priced::PricedNode;
use super::proof_log::ProofLog;
use super::sketch::Sketch;
use super::tree::Tree;
use crate::base::Lists;
use crate::model::{Assignment, Cover, Problem};
use crate::reduce::best_grouping;
use crate::run::{Budget, Claim, Incumbent, Phase};

/// A long solve of the fractional cover names its favourites every so many rounds.
const FAVOURITES_INTERVAL: usize = 16;
/// The tree on the working rows gets so many steps, and those that the fractional cover took, before all rows are tried.
const PATIENCE: u64 = 50_000_000;
/// All rows then take over if their list has at most one entry for so many of those steps. A slow tree is often lost among
/// splits that gain nothing, so a fresh one on a short list pays; on a long list it would only be slower.
const STEPS_PER_ENTRY: u64 = 250;
/// So many sketches add their rows to the working set, before all rows are tried.
const MOST_SKETCHES: usize = 12;
/// Cuts and trees take little off a wider gap, so their list gets only one part in so many of the usual steps and entries.
const WIDE_GAP: usize = 10;
const WIDE_GAP_SHARES: usize = 10;

pub(crate) struct Engine<'a> {
    problem: &'a Problem,
    limits: ListLimits,
    stage: EngineStage,
    crowning: Crowning,
    experience: Experience,
    behind: Option<Behind>,
    /// The bicliques that the fractional cover favours, until they are taken.
    favourites: Option<Favourites>,
    /// The roles of the latest sketch, until they are taken, and the number of all sketches.
    sketch: Option<Lists<Assignment>>,
    sketches: usize,
    /// Whether a search waits for favourites and sketches.
    pauses_for_hints: bool,
    /// The memory of the root's columns, until a tree takes them over.
    claim: Option<Claim>,
}

/// The root with all rows, while the cuts and the tree work on some.
struct Behind {
    root: PricedNode,
    /// The steps that the tree gets before all rows are tried, and what is left of those.
    patience: u64,
    steps_left: u64,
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
        Self {
            problem,
            limits,
            stage: EngineStage::Fresh,
            crowning: Crowning::default(),
            experience: Experience::default(),
            behind: None,
            favourites: None,
            sketch: None,
            sketches: 0,
            pauses_for_hints: false,
            claim: None,
        }
    }

    /// The same engine, which ends a run whenever it has new favourites or a new sketch.
    pub(crate) fn pausing_for_hints(self) -> Self {
        Self { pauses_for_hints: true, ..self }
    }

    /// Whether the fractional bound is in, which no isolated set can beat.
    pub(crate) fn has_fractional_bound(&self) -> bool {
        matches!(self.stage, EngineStage::Cutting(_) | EngineStage::Branching(_))
    }

    /// Whether the memory limit keeps it from going on.
    pub(crate) fn has_given_up(&self) -> bool {
        matches!(self.stage, EngineStage::OutOfMemory)
    }

    /// Gives up the bicliques that the fractional cover favours, if it has named any since the last time.
    pub(crate) fn take_favourites(&mut self) -> Option<Favourites> {
        self.favourites.take()
    }

    /// Gives up roles that are as few as the lower bound, and grant the assignments that are hardest to cover.
    pub(crate) fn take_sketch(&mut self) -> Option<Lists<Assignment>> {
        self.sketch.take()
    }

    pub(crate) fn has_sketch(&self) -> bool {
        self.sketch.is_some()
    }

    /// Whether there is a gap that it can work on.
    pub(crate) fn has_work(&self, incumbent: &Incumbent) -> bool {
        incumbent.is_open() && !self.has_given_up()
    }

    /// Whether it is at work on the fractional cover.
    pub(crate) fn is_relaxing(&self) -> bool {
        matches!(self.stage, EngineStage::Fractional(_))
    }

    /// Whether that is still far below the bound, so that its rounds are cheap, or has crowns with which to pass it.
    pub(crate) fn is_catching_up(&self) -> bool {
        let EngineStage::Fractional(PricedNode { generation, .. }) = &self.stage else { return false };
        generation.is_behind || generation.has_groups()
    }

    /// Whether it has no more to try than the tree.
    pub(crate) fn is_branching(&self) -> bool {
        matches!(self.stage, EngineStage::Branching(_))
    }

    /// Goes on from where it was, while it has work and budget.
    pub(crate) fn run(&mut self, incumbent: &Incumbent, budget: &mut Budget) {
        let memory = budget.control().memory();
        while self.has_work(incumbent) && budget.remains() {
            self.stage = match std::mem::replace(&mut self.stage, EngineStage::OutOfMemory) {
                EngineStage::Fresh => self.start(incumbent, budget),
                EngineStage::Fractional(root) => self.relax(root, incumbent, budget),
                EngineStage::Cutting(cutting) => self.cut(cutting, incumbent, budget),
                EngineStage::Branching(tree) => self.branch(tree, incumbent, budget),
                EngineStage::OutOfMemory => return,
            };
            let bytes = match &self.stage {
                EngineStage::Fractional(root) => root.generation.master.bytes(),
                EngineStage::Cutting(cutting) => cutting.bytes(),
                EngineStage::Fresh | EngineStage::Branching(_) | EngineStage::OutOfMemory => 0,
            };
            let bytes = bytes + self.behind.as_ref().map_or(0, |behind| behind.root.generation.bytes());
            self.claim = None;
            self.claim = Some(memory.lists.claim(OVERHEAD * bytes));
            if self.has_given_up() {
                memory.run_out();
            } else if (self.favourites.is_some() || self.has_sketch()) && self.pauses_for_hints {
                return;
            }
        }
    }

    fn start(&self, incumbent: &Incumbent, budget: &mut Budget) -> EngineStage {
        let (problem, ListLimits { root_entries, root_steps, .. }) = (self.problem, self.limits);
        let mut listed = None;
        if root_entries > 0 {
            budget.control().announce(Phase::Enumeration);
            let entries = root_entries.saturating_mul(problem.len()).min(MOST_ENTRIES);
            match columns::list(problem, None, entries, root_steps.unwrap_or(budget.left()), budget) {
                Err(TooMany::Steps) if root_steps.is_none() => return EngineStage::Fresh,
                list => listed = list.ok(),
            }
        }
        let (is_listed, best) = (listed.is_some(), incumbent.best());
        let mut generation =
            Generation::new(Master::new(listed.unwrap_or_default(), problem.len()), is_listed);
        generation.start_from(problem, &best.cover, &best.isolated, budget);
        let log = ProofLog::root(problem.assignments(), budget.control());
        EngineStage::Fractional(PricedNode { log, ..PricedNode::root(problem, generation) })
    }

    fn relax(&mut self, mut root: PricedNode, incumbent: &Incumbent, budget: &mut Budget) -> EngineStage {
        budget.control().announce(Phase::ColumnGeneration);
        if root.generation.lacks_memory() {
            return EngineStage::OutOfMemory;
        }
        let aim = self.crowning.prepare(self.problem, &mut root.generation, incumbent, budget);
        if aim == Aim::Optimum && root.generation.is_solved() {
            return self.begin_cutting(root, incumbent, budget);
        }
        root.advance(aim, incumbent.carried_bound(), incumbent, budget);
        let generation = &root.generation;
        self.offer_bound(generation, incumbent, budget);
        if generation.is_solved()
            || generation.has_settled() && generation.rounds.is_multiple_of(FAVOURITES_INTERVAL)
        {
            self.favourites = Some(Favourites::of(generation, budget));
        }
        EngineStage::Fractional(root)
    }

    fn offer_bound(&self, generation: &Generation, incumbent: &Incumbent, budget: &mut Budget) {
        const PHASE: Phase = Phase::ColumnGeneration;
        if generation.has_groups() {
            if generation.bound() > incumbent.carried_bound() {
                incumbent.offer_counted(generation.counted(), PHASE);
            }
            return;
        }
        if generation.bound() > incumbent.certified_bound() {
            incumbent.offer_weights(generation.weights(), PHASE);
        }
        if generation.is_solved() && incumbent.is_open() {
            incumbent.offer_weights(best_grouping(self.problem, generation.all_weights(), budget), PHASE);
        }
    }

    /// Takes a solved root. Its working rows go first, unless all bicliques are listed anyway.
    fn begin_cutting(&mut self, root: PricedNode, incumbent: &Incumbent, budget: &mut Budget) -> EngineStage {
        if !root.generation.is_listed
            && let Some(partial) = ListedNode::of_working_rows(&root, self.limits.gap_entries, budget)
        {
            let patience = PATIENCE + root.generation.spent;
            self.behind = Some(Behind { root, patience, steps_left: patience });
            return EngineStage::Cutting(Cutting::new(partial, &mut self.experience, budget));
        }
        self.with_all_rows(&root, None, incumbent, budget)
            .unwrap_or_else(|| EngineStage::Branching(Tree::new(Node::Priced(root), incumbent, budget)))
    }

    /// Begins cuts on the list of all rows, if that is within the limits, and is worth what a tree that still runs has spent.
    fn with_all_rows(
        &mut self,
        root: &PricedNode,
        spent_by_tree: Option<u64>,
        incumbent: &Incumbent,
        budget: &mut Budget,
    ) -> Option<EngineStage> {
        let shares = if incumbent.gap() > WIDE_GAP { WIDE_GAP_SHARES } else { 1 };
        let (mut entries, mut steps) = (self.limits.gap_entries / shares, GAP_STEPS / shares as u64);
        if let Some(spent) = spent_by_tree {
            (entries, steps) = (entries.min((spent / STEPS_PER_ENTRY) as usize), steps.min(spent));
        }
        let listed = ListedNode::within_gap(root, incumbent.roles() - 1, entries, steps, budget)?;
        Some(EngineStage::Cutting(Cutting::new(listed, &mut self.experience, budget)))
    }

    fn cut(&mut self, mut cutting: Cutting, incumbent: &Incumbent, budget: &mut Budget) -> EngineStage {
        budget.control().announce(Phase::Branching);
        if cutting.round(incumbent, budget) {
            return EngineStage::Cutting(cutting);
        }
        let root = cutting.finish(&mut self.experience);
        EngineStage::Branching(Tree::new(Node::Listed(root), incumbent, budget))
    }

    fn branch(&mut self, tree: Tree, incumbent: &Incumbent, budget: &mut Budget) -> EngineStage {
        budget.control().announce(Phase::Branching);
        let before = budget.spent();
        if let Some(Behind { mut root, patience, .. }) =
            self.behind.take_if(|behind| behind.steps_left == 0 || tree.is_spent(incumbent))
        {
            let lacking = self.sketch_from(&tree, incumbent, budget);
            if !incumbent.is_open() {
                return EngineStage::Branching(tree);
            } else if !lacking.is_empty() && self.sketches <= MOST_SKETCHES {
                lacking.iter().for_each(|at| root.generation.master.admit_row(at.index()));
                return EngineStage::Fractional(root);
            }
            let spent_by_tree = (!tree.is_spent(incumbent)).then_some(patience);
            if let Some(stage) = self.with_all_rows(&root, spent_by_tree, incumbent, budget) {
                return stage;
            } else if tree.is_spent(incumbent) {
                return EngineStage::Branching(Tree::new(Node::Priced(root), incumbent, budget));
            }
            let patience = 4 * patience.max(budget.spent() - before);
            self.behind = Some(Behind { root, patience, steps_left: patience });
        }
        let steps = self.behind.as_ref().map_or(u64::MAX, |behind| behind.steps_left).min(budget.left());
        let start = budget.spent();
        let tree = budget.lend(steps, |budget| tree.search(self.limits, incumbent, budget));
        self.experience.tree_steps += budget.spent() - start;
        if let Some(behind) = &mut self.behind {
            behind.steps_left = behind.steps_left.saturating_sub(budget.spent() - before);
        }
        tree.map_or(EngineStage::OutOfMemory, EngineStage::Branching)
    }

    /// Makes a sketch of the tree's cover of the working rows, if it has one, and returns the rows that it leaves.
    fn sketch_from(&mut self, tree: &Tree, incumbent: &Incumbent, budget: &mut Budget) -> Vec<Assignment> {
        let Some(roles) = tree.partial_cover(incumbent) else { return Vec::new() };
        let Sketch { roles, left } = Sketch::new(self.problem, &roles, budget);
        if left.is_empty() {
            incumbent.offer_cover(Cover::from_bicliques(self.problem.len(), roles.iter()), Phase::Branching);
        }
        (self.sketch, self.sketches) = (Some(roles), self.sketches + 1);
        left
    }
}
