//! Rounds of cuts at the root. They serve every target below the incumbent.
//!
//! Cuts need a list of bicliques. Where the problem has too many, the rows that the fractional cover works
//! with often have few enough. Covering those alone is easier, so a bound for them holds for the problem.

use super::columns;
use super::set_cover::{self, Sink, Verdict};
use super::tree::{Listed, Node};
use super::{Limits, priced};
use crate::control::Budget;
use crate::incumbent::Incumbent;
use crate::monitor::Phase;
use crate::subproblem::Subproblem;

/// Cuts are added for as long as so many rounds of them raise the root's value by so much.
const ROUNDS: usize = 3;
const LEAST_GAIN: f64 = 0.03;

pub(super) struct Cutting {
    root: Root,
    /// The value of the fractional cover after each round.
    values: Vec<f64>,
}

enum Root {
    Listed(Listed),
    /// The set cover of some rows, which yields only a bound, beside the root that branching will need.
    Relaxed(set_cover::Node, Box<priced::Node>),
}

impl Cutting {
    /// Takes a solved root. Returns `None` if there is too much to list.
    pub(super) fn new(
        root: &priced::Node,
        target: usize,
        limits: Limits,
        budget: &mut Budget,
    ) -> Option<Self> {
        let listed =
            Listed::within_gap(root, target, limits.gap_entries, limits.gap_steps, budget).map(Root::Listed);
        let root = listed
            .or_else(|| Some(Root::Relaxed(working_rows(root, limits, budget)?, root.clone().into())))?;
        Some(Self { root, values: Vec::new() })
    }

    /// Bounds the root and adds cuts. Returns whether another round is worth it.
    pub(super) fn round(&mut self, incumbent: &Incumbent, budget: &mut Budget) -> bool {
        let (cover, mut pass_on): (_, Box<Sink>) = match &mut self.root {
            Root::Listed(listed) => {
                let sink = listed.sink(incumbent);
                (&mut listed.cover, Box::new(sink))
            }
            Root::Relaxed(cover, _) => (cover, Box::new(|_| ())),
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
        self.values.iter().rev().nth(ROUNDS).is_none_or(|earlier| value - earlier > LEAST_GAIN)
            && cover.cut(budget)
    }

    pub(super) fn into_root(self) -> Node {
        match self.root {
            Root::Listed(listed) => Node::Listed(listed),
            Root::Relaxed(_, priced) => Node::Priced(*priced),
        }
    }
}

fn working_rows(root: &priced::Node, limits: Limits, budget: &mut Budget) -> Option<set_cover::Node> {
    let (problem, master) = (&root.variant.problem, &root.generation.master);
    let is_working = |row: usize| master.dual[row].is_working();
    let rows = Subproblem::new(problem, problem.assignments().filter(|at| is_working(at.index())).collect());
    let listed = columns::list(&rows.problem, None, limits.gap_entries, limits.gap_steps, budget)?;
    let mut master = set_cover::with_rows(
        &master.with_columns(|column| master.primal[column].is_working()),
        is_working,
        budget,
    );
    master.add_idle_columns(listed);
    Some(set_cover::Node::new(master))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Control;
    use crate::cover::Cover;
    use crate::exact::{Engine, Stage};
    use crate::oracle::{self, cells, matrix_where};
    use crate::problem::Problem;
    use crate::random::Random;
    use crate::settings::Settings;

    #[test]
    fn a_bound_for_the_working_rows_holds_for_the_problem_and_can_beat_the_fractional_one() {
        let (control, limits, mut gains) = (Control::new(None, &()), Limits::of(&Settings::default()), 0);
        for seed in 0..400 {
            let mut random = Random::new(seed);
            let matrix = matrix_where(9, 9, |_, _| random.unit() < 0.68);
            let (problem, all) = (Problem::whole(&matrix), cells(matrix.pairs()));
            let incumbent = Incumbent::new(Cover::by_lines(&problem), Vec::new(), None);
            let mut engine = Engine::new(&problem, limits);
            let is_solved =
                |stage: &Stage| matches!(stage, Stage::Fractional(root) if root.generation.is_solved());
            while incumbent.is_open() && !is_solved(&engine.stage) {
                engine.run(&incumbent, &mut control.budget(1));
            }
            let (Stage::Fractional(root), true) = (engine.stage, incumbent.is_open()) else { continue };
            let (fractional, budget) = (incumbent.lower_bound(), &mut control.unlimited());
            let mut cutting = Cutting {
                root: Root::Relaxed(working_rows(&root, limits, budget).unwrap(), root.into()),
                values: Vec::new(),
            };
            while incumbent.is_open() && cutting.round(&incumbent, budget) {}
            assert!(incumbent.lower_bound() <= oracle::minimum(&all, &all), "seed {seed}");
            gains += usize::from(incumbent.lower_bound() > fractional);
        }
        assert!(gains >= 3, "only {gains} bounds rose");
    }
}
