//! The uncovered assignments of each line of one side.
//!
//! Covering one only lowers a count. It leaves its line's list when that is next read.

use fixedbitset::FixedBitSet;

use crate::base::Lists;
use crate::model::{Assignment, Problem, Side};
use crate::search::coverage::Coverage;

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
    /// Everything is uncovered.
    pub(super) fn new(problem: &Problem, side: Side) -> Self {
        let allowed = problem.allowed();
        let lists: Lists<_> = match side {
            Side::Users => allowed.users().map(|user| problem.row(user)).collect(),
            Side::Permissions => {
                allowed.permissions().map(|held| problem.column(held).iter().copied()).collect()
            }
        };
        let counts: Vec<_> = lists.iter().map(|line| line.len() as u32).collect();
        let mut is_listed = FixedBitSet::with_capacity(problem.len());
        is_listed.insert_range(..);
        let open_lines = counts.iter().filter(|&&count| count > 0).count();
        Self { lists, listed: counts.clone(), is_listed, counts, open_lines }
    }

    #[inline(always)]
    pub(super) fn count(&self, line: u32) -> usize {
        self.counts[line as usize] as usize
    }

    #[inline(always)]
    pub(super) fn note_covered(&mut self, line: u32) {
        self.counts[line as usize] -= 1;
        self.open_lines -= usize::from(self.counts[line as usize] == 0);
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
    #[inline]
    pub(super) fn of(&mut self, line: u32, coverage: &Coverage) -> &[Assignment] {
        let line = line as usize;
        let (list, count) = (&mut self.lists[line], self.counts[line] as usize);
        if self.listed[line] as usize > count {
            let mut kept = 0;
            for at in 0..self.listed[line] as usize {
                let is_open = coverage.uncovered_set().contains(list[at].index());
                self.is_listed.set(list[at].index(), is_open);
                list[kept] = list[at];
                kept += usize::from(is_open);
            }
            self.listed[line] = count as u32;
        }
        &list[..count]
    }
}
