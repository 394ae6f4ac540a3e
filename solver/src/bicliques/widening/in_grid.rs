//! A widening role as bit rows, for a problem that has a grid. A further line narrows the frame by one intersection.

use super::framed_role::{FramedRole, Pair};
use crate::base::bits::{self, Word};
use crate::base::sift_into;
use crate::model::{Assignment, Grid, Problem, User};
use crate::run::Budget;

/// A step intersects so many words.
const WORDS_PER_STEP: usize = 4;

pub(super) struct InGrid<'a> {
    problem: &'a Problem,
    grid: &'a Grid,
    users: Lines,
    permissions: Lines,
    /// Room for the words in which the frame has permissions.
    words: Vec<u32>,
}

/// The users or the permissions.
struct Lines {
    taken: Vec<Word>,
    /// Those of the frame, with the role's.
    fitting: Vec<Word>,
}

impl Lines {
    fn new(width: usize) -> Self {
        Self { taken: vec![0; width], fitting: vec![0; width] }
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.taken.fill(0);
        self.fitting.fill(Word::MAX);
    }

    /// Gives the role a line, which narrows the other side to those that cross it.
    #[inline(always)]
    fn take(&mut self, line: usize, crossing: &[Word], other: &mut Self, budget: &mut Budget) {
        if !bits::contains(&self.taken, line) {
            bits::insert(&mut self.taken, line);
            bits::intersect(&mut other.fitting, crossing);
            budget.spend(8 + crossing.len() / WORDS_PER_STEP);
        }
    }
}

impl<'a> InGrid<'a> {
    pub(super) fn new(problem: &'a Problem, grid: &'a Grid) -> Self {
        let (users, permissions) = (Lines::new(grid.holders.width()), Lines::new(grid.held.width()));
        Self { problem, grid, users, permissions, words: Vec::new() }
    }
}

impl FramedRole for InGrid<'_> {
    #[inline(always)]
    fn begin(&mut self, biclique: &[Assignment], budget: &mut Budget) {
        self.users.clear();
        self.permissions.clear();
        let pair = self.problem.pair_reader();
        for &assignment in biclique {
            self.take(pair(assignment), budget);
        }
        budget.spend(4 * biclique.len());
    }

    #[inline(always)]
    fn fits(&self, (user, held): Pair) -> bool {
        bits::contains(&self.users.fitting, user.index())
            & bits::contains(&self.permissions.fitting, held.index())
    }

    #[inline(always)]
    fn grants(&self, (user, held): Pair) -> bool {
        bits::contains(&self.users.taken, user.index())
            & bits::contains(&self.permissions.taken, held.index())
    }

    #[inline(always)]
    fn take(&mut self, (user, held): Pair, budget: &mut Budget) {
        let Self { grid, users, permissions, .. } = self;
        users.take(user.index(), &grid.held[user.index()], permissions, budget);
        permissions.take(held.index(), &grid.holders[held.index()], users, budget);
    }

    #[inline(always)]
    fn contents(&mut self, _: Option<&[Assignment]>, found: &mut Vec<Assignment>, budget: &mut Budget) {
        let Self { grid, users, permissions: Lines { fitting, .. }, words, .. } = self;
        words.clear();
        sift_into(words, 0..fitting.len() as u32, |word| fitting[word as usize] != 0);
        for user in bits::ones(&users.fitting) {
            let row = grid.required_of(User(user as u32));
            for word in words.iter().map(|&word| word as usize) {
                row[word].list(fitting[word], found);
            }
            budget.spend(8 + 2 * words.len());
        }
    }
}
