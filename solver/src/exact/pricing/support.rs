//! What pricing looks at: the assignments of the rows that have weight.

use std::cmp::Reverse;

use crate::base::Lists;
use crate::exact::groups::GroupRows;
use crate::model::{Assignment, Problem, Subproblem};

pub(super) struct Support {
    pub(super) assignments: Subproblem,
    /// The master's number of each group that has weight, and for each assignment its places among those.
    group_rows: Vec<usize>,
    groups_of: Lists<u32>,
    /// The weight of each assignment by itself, and of each group.
    pub(super) weights: Vec<u64>,
    pub(super) group_weights: Vec<u64>,
    /// The assignments, from the one that at first was worth most, and the place of each in that order.
    pub(super) order: Vec<Assignment>,
    ranks: Vec<u32>,
}

impl Support {
    pub(super) fn new(problem: &Problem, groups: &GroupRows, weights: &[u32]) -> Self {
        let group_rows: Vec<_> = groups.rows().filter(|&row| weights[row] > 0).collect();
        let members: Lists<_> = group_rows.iter().map(|&row| groups.assignments_of(row)).collect();
        let mut kept = problem.assignments_where(|at| weights[at.index()] > 0);
        kept.extend(members.items());
        kept.sort();
        kept.dedup();
        let members = members.map(|at| kept.partition_point(|&other| other < at) as u32);
        let mut support = Self {
            groups_of: members.transposed(kept.len()),
            assignments: Subproblem::new(problem, kept),
            group_rows,
            weights: Vec::new(),
            group_weights: Vec::new(),
            order: Vec::new(),
            ranks: Vec::new(),
        };
        support.take_weights(weights);
        let mut order: Vec<_> = support.problem().assignments().collect();
        order.sort_by_cached_key(|&at| Reverse(support.worth(at)));
        support.ranks = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(at, rank)| support.ranks[at.index()] = rank);
        Self { order, ..support }
    }

    pub(super) fn take_weights(&mut self, weights: &[u32]) {
        self.weights = self.assignments.origins.iter().map(|at| weights[at.index()].into()).collect();
        self.group_weights = self.group_rows.iter().map(|&row| weights[row].into()).collect();
    }

    #[inline]
    pub(super) fn problem(&self) -> &Problem {
        &self.assignments.problem
    }

    #[inline]
    pub(super) fn rank(&self, assignment: Assignment) -> u32 {
        self.ranks[assignment.index()]
    }

    #[inline]
    pub(super) fn groups_of(&self, assignment: Assignment) -> &[u32] {
        &self.groups_of[assignment.index()]
    }

    /// What a biclique of just this assignment weighs.
    pub(super) fn worth(&self, assignment: Assignment) -> u64 {
        let groups = self.groups_of(assignment).iter().map(|&group| self.group_weights[group as usize]);
        self.weights[assignment.index()] + groups.sum::<u64>()
    }

    /// The master's rows that make up its worth.
    pub(super) fn rows_of(&self, assignment: Assignment) -> impl Iterator<Item = usize> {
        let groups = self.groups_of(assignment).iter().map(|&group| self.group_rows[group as usize]);
        groups.chain([self.assignments.origin(assignment).index()])
    }
}

/// Adds up the weights of distinct assignments, and counts each of their groups once.
pub(super) struct Scales<'a> {
    support: &'a Support,
    /// For each group, the last weighing that met it.
    met_in: Vec<u64>,
    weighing: u64,
}

impl<'a> Scales<'a> {
    pub(super) fn new(support: &'a Support) -> Self {
        Self { support, met_in: vec![0; support.group_rows.len()], weighing: 0 }
    }

    pub(super) fn clear(&mut self) {
        self.weighing += 1;
    }

    /// What an assignment adds to those since [`Self::clear`].
    #[inline]
    pub(super) fn add(&mut self, assignment: Assignment) -> u64 {
        let mut added = self.support.weights[assignment.index()];
        for group in self.support.groups_of(assignment).iter().map(|&group| group as usize) {
            let is_new = std::mem::replace(&mut self.met_in[group], self.weighing) != self.weighing;
            added += if is_new { self.support.group_weights[group] } else { 0 };
        }
        added
    }

    /// What some assignments weigh by themselves.
    #[inline]
    pub(super) fn weigh(&mut self, assignments: impl IntoIterator<Item = Assignment>) -> u64 {
        self.clear();
        assignments.into_iter().map(|at| self.add(at)).sum()
    }
}
