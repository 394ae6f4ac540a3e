//! The uncovered assignments of each line of one side.
//!
//! Covering one only lowers a count. It leaves its line's list once about half of that list is covered.

use fixedbitset::FixedBitSet;

use crate::base::{Lists, Random};
use crate::model::{Assignment, Problem, Side};
use crate::search::coverage::Coverage;

/// A list is left alone while it has no more covered entries than uncovered ones, and so many.
const SPARE_ENTRIES: u32 = 4;

pub(super) struct OpenCells {
    /// Room for all assignments of each line. The first `listed` include every uncovered one.
    lists: Lists<Assignment>,
    listed: Vec<u32>,
    is_listed: FixedBitSet,
    counts: Vec<u32>,
    /// The number of lines that have an uncovered assignment.
    pub(super) open_lines: usize,
}

impl OpenCells {
    pub(super) fn new(problem: &Problem, side: Side, coverage: &Coverage) -> Self {
        let lines = side.line_count(problem.allowed());
        let mut lengths = vec![0; lines];
        problem.assignments().for_each(|at| lengths[side.line_of(problem, at) as usize] += 1);
        let mut open = Self {
            lists: Lists::of_lengths(lengths.into_iter()),
            listed: vec![0; lines],
            is_listed: FixedBitSet::with_capacity(problem.len()),
            counts: vec![0; lines],
            open_lines: 0,
        };
        for assignment in coverage.uncovered_set().ones().map(|at| Assignment(at as u32)) {
            open.note_uncovered(side.line_of(problem, assignment), assignment);
        }
        open
    }

    #[inline(always)]
    pub(super) fn count(&self, line: u32) -> usize {
        self.counts[line as usize] as usize
    }

    #[inline(always)]
    pub(super) fn note_covered(&mut self, line: u32, coverage: &Coverage) {
        let line = line as usize;
        self.counts[line] -= 1;
        self.open_lines -= usize::from(self.counts[line] == 0);
        if self.listed[line] > 2 * self.counts[line] + SPARE_ENTRIES {
            self.tidy(line, coverage);
        }
    }

    fn tidy(&mut self, line: usize, coverage: &Coverage) {
        let (list, mut kept) = (&mut self.lists[line], 0);
        for at in 0..self.listed[line] as usize {
            let is_open = coverage.uncovered_set().contains(list[at].index());
            self.is_listed.set(list[at].index(), is_open);
            list[kept] = list[at];
            kept += usize::from(is_open);
        }
        self.listed[line] = kept as u32;
    }

    #[inline(always)]
    pub(super) fn note_uncovered(&mut self, line: u32, assignment: Assignment) {
        let line = line as usize;
        self.open_lines += usize::from(self.counts[line] == 0);
        self.counts[line] += 1;
        if !self.is_listed.put(assignment.index()) {
            self.lists[line][self.listed[line] as usize] = assignment;
            self.listed[line] += 1;
        }
    }

    /// The uncovered assignments of a line, in no fixed order.
    #[inline(always)]
    pub(super) fn of(&self, line: u32, coverage: &Coverage) -> impl Iterator<Item = Assignment> {
        let list = &self.lists[line as usize][..self.listed[line as usize] as usize];
        list.iter().copied().filter(|at| coverage.uncovered_set().contains(at.index()))
    }

    /// One of them, of which there must be some.
    pub(super) fn pick(&self, line: u32, coverage: &Coverage, random: &mut Random) -> Assignment {
        let list = &self.lists[line as usize][..self.listed[line as usize] as usize];
        loop {
            let assignment = random.pick(list);
            if coverage.uncovered_set().contains(assignment.index()) {
                return assignment;
            }
        }
    }
}
