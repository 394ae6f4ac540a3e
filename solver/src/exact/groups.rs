//! The rows of a master that stand for groups of assignments. They follow those of the single assignments.
//!
//! A biclique meets such a row if it has any assignment of the group. The row demands as many roles as the group needs.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::master::{Master, Variable};
use crate::base::Lists;
use crate::model::Assignment;

/// A group, and the roles that it needs.
pub(crate) struct Demand {
    pub(super) assignments: Vec<Assignment>,
    pub(super) roles: usize,
}

#[derive(Clone)]
pub(crate) struct GroupRows {
    /// The first of these rows, which is the number of assignments.
    first: usize,
    groups: Lists<Assignment>,
    /// The groups of each assignment. It is empty if there are no groups.
    groups_of: Lists<u32>,
}

impl GroupRows {
    /// For a problem of so many assignments.
    pub(crate) fn new(assignments: usize, groups: Lists<Assignment>) -> Self {
        let entries = groups.entries().map(|(group, at)| (at.index(), group as u32));
        let groups_of = Lists::grouped(if groups.len() == 0 { 0 } else { assignments }, entries);
        Self { first: assignments, groups, groups_of }
    }

    /// Keeps only some of these rows in their master, and adds others after them.
    pub(super) fn replace(&mut self, master: &mut Master, kept: &[usize], added: Vec<Demand>) {
        let rows = (0..self.first).chain(kept.iter().copied());
        let (mut demands, mut dual): (Vec<_>, Vec<_>) =
            rows.map(|row| (master.demands[row], master.dual[row])).unzip();
        let mut groups: Lists<_> = kept.iter().map(|&row| self.assignments_of(row)).collect();
        for Demand { assignments, roles } in added {
            groups.push(assignments);
            demands.push(roles as u32);
            dual.push(Variable::new(0.0));
        }
        *self = Self::new(self.first, groups);
        // The room to spare is for the columns of the next rounds. It takes no memory until they come.
        let mut columns = Lists::with_room_for(2 * master.columns.items().len());
        for biclique in master.columns.iter().map(|old| self.biclique_of(old)) {
            columns.push(
                biclique.iter().copied().chain(self.rows_met(biclique.iter().copied().map(Assignment))),
            );
        }
        *master = master.successor(columns, demands, master.primal.clone(), dual);
    }

    /// The numbers of these rows.
    pub(super) fn rows(&self) -> Range<usize> {
        self.first..self.first + self.groups.len()
    }

    /// The assignments of any row of the master.
    pub(super) fn assignments_of(&self, row: usize) -> impl Iterator<Item = Assignment> {
        let group = row.checked_sub(self.first).map(|group| &self.groups[group]);
        group.into_iter().flatten().copied().chain(group.is_none().then_some(Assignment(row as u32)))
    }

    /// The column of a biclique, which is in rising order: all rows that it meets.
    pub(super) fn column_of(&self, biclique: impl Iterator<Item = Assignment> + Clone) -> Vec<u32> {
        biclique.clone().map(|at| at.0).chain(self.rows_met(biclique)).collect()
    }

    /// Those of these rows that a biclique meets, in rising order.
    fn rows_met(&self, biclique: impl Iterator<Item = Assignment>) -> impl Iterator<Item = u32> {
        let mut met = FixedBitSet::with_capacity(self.groups.len());
        if self.groups.len() > 0 {
            for at in biclique {
                self.groups_of[at.index()].iter().for_each(|&group| met.insert(group as usize));
            }
        }
        met.into_ones().map(|group| (self.first + group) as u32)
    }

    /// Undoes [`Self::column_of`].
    pub(super) fn biclique_of<'a>(&self, column: &'a [u32]) -> &'a [u32] {
        &column[..column.partition_point(|&row| (row as usize) < self.first)]
    }
}
