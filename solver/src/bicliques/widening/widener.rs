//! One thread's maker of maximal bicliques. It gives the same ones on lists and on bit rows.

use super::framed_role::FramedRole;
use super::in_grid::InGrid;
use super::in_lists::InLists;
use crate::base::bits::vectorised;
use crate::base::sift_into;
use crate::model::{Assignment, Problem};
use crate::run::Budget;

/// The steps for each assignment in the frame, and those for sorting one that would cost the role room.
const STEPS_PER_CONTENT: usize = 10;
const STEPS_PER_CHOICE: usize = 20;

pub(crate) struct Widener<'a> {
    problem: &'a Problem,
    role: AnyRole<'a>,
    /// Scratch space: the frame's contents, some of those, and some behind their ranks.
    contents: Vec<Assignment>,
    sifted: Vec<Assignment>,
    choices: Vec<u64>,
}

enum AnyRole<'a> {
    Lists(InLists<'a>),
    Grid(InGrid<'a>),
}

/// Evaluates `$body` with the role in whichever form it has. It is compiled for each, and on bit rows for each tier.
macro_rules! with_role {
    ($any:expr, $role:ident => $body:expr) => {
        match $any {
            AnyRole::Lists($role) => $body,
            AnyRole::Grid($role) => vectorised(
                #[inline(always)]
                || $body,
            ),
        }
    };
}

impl<'a> Widener<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let role = match problem.grid() {
            Some(grid) => AnyRole::Grid(InGrid::new(problem, grid)),
            None => AnyRole::Lists(InLists::new(problem)),
        };
        Self { problem, role, contents: Vec::new(), sifted: Vec::new(), choices: Vec::new() }
    }

    /// Begins a role with these compatible assignments, of which there must be some.
    pub(crate) fn around(&mut self, biclique: &[Assignment], budget: &mut Budget) -> &mut Self {
        with_role!(&mut self.role, role => role.begin(biclique, budget));
        self
    }

    /// Gives the role each candidate in turn that still fits, if the caller then wants it. Only those stay in the list.
    pub(crate) fn take_where(
        &mut self,
        candidates: &mut Vec<Assignment>,
        mut is_wanted: impl FnMut(Assignment) -> bool,
        budget: &mut Budget,
    ) {
        let (pair, mut count) = (self.problem.pair_reader(), 0);
        with_role!(&mut self.role, role => for place in 0..candidates.len() {
            let candidate = candidates[place];
            if role.fits(pair(candidate)) && is_wanted(candidate) {
                role.take(pair(candidate), budget);
                candidates[count] = candidate;
                count += 1;
            }
        });
        candidates.truncate(count);
    }

    /// Gives the role each candidate in turn that still fits, from the lowest rank up.
    pub(crate) fn take_by_rank(
        &mut self,
        candidates: &[Assignment],
        mut rank: impl FnMut(Assignment) -> u32,
        budget: &mut Budget,
    ) {
        self.sift_choices(candidates);
        budget.spend(3 * candidates.len() + STEPS_PER_CHOICE * self.sifted.len());
        self.choices.extend(self.sifted.iter().map(|&at| u64::from(rank(at)) << 32 | u64::from(at.0)));
        self.take_choices(budget);
    }

    /// Keeps the candidates that fit, and that the role does not grant yet.
    fn sift_choices(&mut self, candidates: &[Assignment]) {
        let pair = self.problem.pair_reader();
        self.sifted.clear();
        with_role!(&self.role, role => {
            sift_into(&mut self.sifted, candidates.iter().copied(), |at| role.fits(pair(at)) & !role.grants(pair(at)))
        });
    }

    fn take_choices(&mut self, budget: &mut Budget) {
        let pair = self.problem.pair_reader();
        self.choices.sort_unstable();
        with_role!(&mut self.role, role => {
            for cell in self.choices.drain(..).map(|choice| pair(Assignment(choice as u32))) {
                if role.fits(cell) {
                    role.take(cell, budget);
                }
            }
        });
    }

    /// The required assignments inside the role's frame, in no fixed order.
    pub(crate) fn contents(&mut self, budget: &mut Budget) -> &[Assignment] {
        self.find_contents(None, budget);
        &self.contents
    }

    fn find_contents(&mut self, candidates: Option<&[Assignment]>, budget: &mut Budget) {
        self.contents.clear();
        with_role!(&mut self.role, role => role.contents(candidates, &mut self.contents, budget));
    }

    /// The assignments of a maximal biclique in the frame. Of those that the role lacks, it takes each in turn that still
    /// fits, from the lowest rank up.
    pub(crate) fn maximal(
        &mut self,
        rank: impl FnMut(Assignment) -> u32,
        budget: &mut Budget,
    ) -> Vec<Assignment> {
        self.maximal_among(None, rank, budget)
    }

    /// As [`Self::maximal`], for a caller that may have candidates among which is all of the frame.
    pub(crate) fn maximal_among(
        &mut self,
        candidates: Option<&[Assignment]>,
        rank: impl FnMut(Assignment) -> u32,
        budget: &mut Budget,
    ) -> Vec<Assignment> {
        self.find_contents(candidates, budget);
        let contents = std::mem::take(&mut self.contents);
        self.take_by_rank(&contents, rank, budget);
        self.contents = contents;
        budget.spend(STEPS_PER_CONTENT * self.contents.len());
        self.still_fitting()
    }

    fn still_fitting(&mut self) -> Vec<Assignment> {
        let (pair, contents) = (self.problem.pair_reader(), self.contents.iter().copied());
        self.sifted.clear();
        with_role!(&self.role, role => sift_into(&mut self.sifted, contents, |at| role.fits(pair(at))));
        self.sifted.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Random, scramble};
    use crate::bicliques::Walker;
    use crate::model::Grid;
    use crate::run::Control;
    use crate::testing::{matrix_where, random_matrix};

    /// Takes each assignment in turn that is compatible with all before it.
    fn by_definition(
        problem: &Problem,
        start: &[Assignment],
        rank: impl Fn(Assignment) -> u32,
    ) -> Vec<Assignment> {
        let (mut role, mut all) = (start.to_vec(), Vec::from_iter(problem.assignments()));
        all.sort_by_key(|&at| rank(at));
        for candidate in all {
            if !role.contains(&candidate) && role.iter().all(|&at| problem.lookup().compatible(at, candidate))
            {
                role.push(candidate);
            }
        }
        role.sort_unstable();
        role
    }

    #[test]
    fn either_form_takes_what_still_fits_in_the_order_of_the_ranks() {
        let control = Control::endless();
        let budget = &mut control.unlimited();
        for seed in 0..300 {
            let is_held =
                |user: u32, held: u32| !scramble(seed ^ u64::from(user << 20 | held << 10)).is_multiple_of(3);
            let matrix = match seed % 30 {
                0 => matrix_where(300, 7, is_held),
                1 => matrix_where(7, 300, is_held),
                _ => random_matrix(seed, 16),
            };
            let problem = Problem::whole(&matrix)
                .filtered(|at| at.0 == 0 || !scramble(seed + u64::from(at.0)).is_multiple_of(4));
            let (grid, mut random) = (Grid::new(&matrix, problem.required()), Random::new(seed));
            for framed in
                [AnyRole::Lists(InLists::new(&problem)), AnyRole::Grid(InGrid::new(&problem, &grid))]
            {
                let mut widener = Widener { role: framed, ..Widener::new(&problem) };
                for _ in 0..problem.len().min(8) {
                    let (first, salt) = (Assignment(random.below(problem.len()) as u32), random.next());
                    let neighbours = Walker::new(&problem).neighbours(first, budget).to_vec();
                    let mut start = vec![first, random.pick(&neighbours)];
                    start.dedup();
                    let rank = |at: Assignment| scramble(salt ^ u64::from(at.0)) as u32 % 50;
                    let candidates = random.flip().then_some(&neighbours[..]);
                    let mut role = widener.around(&start, budget).maximal_among(candidates, rank, budget);
                    role.sort_unstable();
                    assert_eq!(role, by_definition(&problem, &start, rank), "seed {seed}");
                }
            }
        }
    }
}
