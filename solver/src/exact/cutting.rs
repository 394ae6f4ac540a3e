//! Rounds of cuts at the root. They serve every target below the incumbent.
//!
//! Cuts need a list of bicliques. Where the problem has too many, the rows that the fractional cover works
//! with often have few enough. Covering those alone is easier, so a bound for them holds for the problem.

use super::columns;
use super::limits::{GAP_STEPS, ListLimits};
use super::node::{ListedNode, Node};
use super::priced::PricedNode;
use super::set_cover::{SetCover, Sink, Verdict, with_rows};
use crate::model::Subproblem;
use crate::run::{Budget, Incumbent, Phase};

/// Cuts are added for as long as so many rounds of them raise the root's value by so much.
const ROUNDS: usize = 3;
const LEAST_GAIN: f64 = 0.03;

pub(super) struct Cutting {
    root: CutRoot,
    /// The value of the fractional cover after each round.
    values: Vec<f64>,
}

enum CutRoot {
    Listed(ListedNode),
    /// The set cover of some rows, which yields only a bound, beside the root that branching will need.
    Relaxed(SetCover, Box<PricedNode>),
}

impl Cutting {
    /// Takes a solved root. Returns `None` if there is too much to list.
    pub(super) fn new(
        root: &PricedNode,
        target: usize,
        limits: ListLimits,
        budget: &mut Budget,
    ) -> Option<Self> {
        let listed =
            ListedNode::within_gap(root, target, limits.gap_entries, GAP_STEPS, budget).map(CutRoot::Listed);
        let root = listed
            .or_else(|| Some(CutRoot::Relaxed(working_rows(root, limits, budget)?, root.clone().into())))?;
        Some(Self { root, values: Vec::new() })
    }

    /// Bounds the root and adds cuts. Returns whether another round is worth it.
    pub(super) fn round(&mut self, incumbent: &Incumbent, budget: &mut Budget) -> bool {
        let (cover, mut pass_on): (_, Box<Sink>) = match &mut self.root {
            CutRoot::Listed(listed) => {
                let sink = listed.sink(incumbent);
                (&mut listed.cover, Box::new(sink))
            }
            CutRoot::Relaxed(cover, _) => (cover, Box::new(|_| ())),
        };
        let mut smallest = incumbent.roles();
        let target = smallest - 1;
        let mut sink = |names: &[u32]| {
            smallest = smallest.min(names.len());
            pass_on(names);
        };
        let Verdict::Open(bound) = cover.bound(target, &mut sink, budget) else {
            incumbent.offer_bound(smallest, Phase::Branching);
            return false;
        };
        incumbent.offer_bound(bound, Phase::Branching);
        let value = cover.estimate();
        self.values.push(value);
        let is_gaining =
            self.values.iter().rev().nth(ROUNDS).is_none_or(|earlier| value - earlier > LEAST_GAIN);
        is_gaining && cover.cut(budget)
    }

    /// About the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        match &self.root {
            CutRoot::Listed(listed) => listed.cover.master.bytes(),
            CutRoot::Relaxed(cover, priced) => cover.master.bytes() + priced.generation.bytes(),
        }
    }

    pub(super) fn into_root(self) -> Node {
        match self.root {
            CutRoot::Listed(listed) => Node::Listed(listed),
            CutRoot::Relaxed(_, priced) => Node::Priced(*priced),
        }
    }
}

fn working_rows(root: &PricedNode, limits: ListLimits, budget: &mut Budget) -> Option<SetCover> {
    let (problem, master) = (&root.variant.problem, &root.generation.master);
    let is_working = |row: usize| master.dual[row].is_working();
    let rows = Subproblem::filtered(problem, |at| is_working(at.index()));
    let listed = columns::list(&rows.problem, None, limits.gap_entries, GAP_STEPS, budget).ok()?;
    let mut master =
        with_rows(&master.with_columns(|column| master.primal[column].is_working()), is_working, budget);
    master.add_idle_columns(listed);
    Some(SetCover::new(master))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Lists;
    use crate::exact::generation::Generation;
    use crate::exact::master::Master;
    use crate::model::{Cover, Problem};
    use crate::run::{Control, Settings};
    use crate::testing::{cells, dented_crown, oracle};

    #[test]
    fn a_bound_for_the_working_rows_holds_for_the_problem_and_can_beat_the_fractional_one() {
        let (control, limits, mut gains) = (Control::endless(), ListLimits::of(&Settings::default()), 0);
        let budget = &mut control.unlimited();
        for seed in 0..300 {
            let matrix = dented_crown(seed);
            let (problem, all) = (Problem::whole(&matrix), cells(matrix.pairs()));
            let incumbent = Incumbent::new(Cover::by_lines(&problem), Vec::new(), None);
            let mut generation = Generation::new(Master::new(Lists::default(), problem.len()), false);
            generation.start_from(&problem, &incumbent.best().cover, &[], budget);
            while !generation.is_solved() {
                generation.round(&problem, 0, budget);
            }
            let (fractional, root) = (generation.bound(), PricedNode::root(&problem, generation));
            let relaxed = CutRoot::Relaxed(working_rows(&root, limits, budget).unwrap(), root.into());
            let mut cutting = Cutting { root: relaxed, values: Vec::new() };
            while incumbent.is_open() && cutting.round(&incumbent, budget) {}
            assert!(incumbent.lower_bound() <= oracle::minimum(&all, &all), "seed {seed}");
            gains += usize::from(incumbent.lower_bound() > fractional);
        }
        assert!(gains >= 20, "only {gains} bounds rose");
    }
}
