//! Rounds of cuts at the root. They serve every target below the incumbent.

use super::node::ListedNode;
use super::set_cover::{CutBook, Verdict};
use crate::run::{Budget, Incumbent};

/// Cuts are added for as long as so many rounds of them raise the root's value by so much.
const ROUNDS: usize = 4;
const LEAST_GAIN: f64 = 0.03;
/// Cuts get harder to find, so every other round looks once more for them, up to so many times.
const MOST_LOOKS: usize = 6;
/// Across a gap of at most so many roles the tree is quicker than that. It gets one look, and half the rounds, which must
/// gain more.
const NARROW_GAP: usize = 2;
const LEAST_NARROW_GAIN: f64 = 0.1;
/// Once earlier trees have taken so many steps, the next will hardly be quick, and every round gets all looks.
const SLOW_TREES: u64 = 150_000_000;

pub(super) struct Cutting {
    root: ListedNode,
    /// The value of the fractional cover after each round.
    values: Vec<f64>,
    are_trees_slow: bool,
}

/// What earlier roots and their trees leave to the next root.
#[derive(Default)]
pub(super) struct Experience {
    book: CutBook,
    pub(super) tree_steps: u64,
}

impl Cutting {
    /// Starts from the cuts in the book, which it borrows until it finishes.
    pub(super) fn new(mut root: ListedNode, experience: &mut Experience, budget: &mut Budget) -> Self {
        let mut book = std::mem::take(&mut experience.book);
        book.begin_root(&root.assignments());
        root.cover.take_up(book, budget);
        Self { root, values: Vec::new(), are_trees_slow: experience.tree_steps > SLOW_TREES }
    }

    /// Bounds the root and adds cuts. Returns whether another round is worth it.
    pub(super) fn round(&mut self, incumbent: &Incumbent, budget: &mut Budget) -> bool {
        let (target, mut sink) = (incumbent.roles() - 1, self.root.sink(incumbent));
        let Verdict::Open(bound) = self.root.cover.bound(target, &mut sink, budget) else {
            self.offer(self.root.smallest().min(target + 1), incumbent, budget);
            return false;
        };
        self.offer(bound, incumbent, budget);
        let value = self.root.cover.estimate();
        self.values.push(value);
        let (rounds, least_gain, looks) = if self.are_trees_slow {
            (ROUNDS, LEAST_GAIN, MOST_LOOKS)
        } else if incumbent.gap() <= NARROW_GAP {
            (ROUNDS / 2, LEAST_NARROW_GAIN, 1)
        } else {
            (ROUNDS, LEAST_GAIN, self.values.len().div_ceil(2).min(MOST_LOOKS))
        };
        let is_gaining =
            self.values.iter().rev().nth(rounds).is_none_or(|earlier| value - earlier > least_gain);
        is_gaining && incumbent.is_open() && self.root.cover.cut(looks, budget)
    }

    /// Hands in a bound that the root has reached by itself.
    fn offer(&self, bound: usize, incumbent: &Incumbent, budget: &Budget) {
        incumbent.offer_refutation(bound, || {
            let mut log = self.root.cover.log.clone()?;
            log.begin_tree(budget.control());
            log.refute();
            Some(log.into_part(bound))
        });
    }

    /// About the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        self.root.cover.master.bytes()
    }

    /// Gives back the book, and returns the root for a tree.
    pub(super) fn finish(mut self, experience: &mut Experience) -> ListedNode {
        experience.book = self.root.cover.book.take().unwrap_or_default();
        self.root
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Lists;
    use crate::exact::generation::{Aim, Generation};
    use crate::exact::limits::ListLimits;
    use crate::exact::master::Master;
    use crate::exact::priced::PricedNode;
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
                generation.round(&problem, Aim::Optimum, 0, budget);
            }
            let (fractional, root) = (generation.bound(), PricedNode::root(&problem, generation));
            let listed = ListedNode::of_working_rows(&root, limits.gap_entries, budget).unwrap();
            let mut cutting = Cutting::new(listed, &mut Experience::default(), budget);
            while incumbent.is_open() && cutting.round(&incumbent, budget) {}
            assert!(incumbent.lower_bound() <= oracle::minimum(&all, &all), "seed {seed}");
            gains += usize::from(incumbent.lower_bound() > fractional);
        }
        assert!(gains >= 20, "only {gains} bounds rose");
    }
}
