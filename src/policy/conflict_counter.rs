//! Finds the conflicts that a role or a person holds whole.

use rolemin_solver::Permission;

use super::rules::ConflictSet;

pub(crate) struct ConflictCounter<'a> {
    sets: &'a [ConflictSet],
    /// For each permission, the positions of the conflicts that have it.
    conflicts_of: &'a [Vec<usize>],
    /// The parts seen of each conflict. All are zero between calls.
    counts: Vec<usize>,
}

impl<'a> ConflictCounter<'a> {
    pub(crate) fn new(sets: &'a [ConflictSet], conflicts_of: &'a [Vec<usize>]) -> Self {
        Self { sets, conflicts_of, counts: vec![0; sets.len()] }
    }

    /// The positions of the conflicts that these distinct permissions complete, in the order in which they do.
    pub(crate) fn whole_in(&mut self, held: impl Iterator<Item = Permission> + Clone) -> Vec<usize> {
        let met = held.flat_map(|permission| &self.conflicts_of[permission.index()]);
        let mut whole = Vec::new();
        for &conflict in met.clone() {
            self.counts[conflict] += 1;
            if self.counts[conflict] == self.sets[conflict].permissions.len() {
                whole.push(conflict);
            }
        }
        met.for_each(|&conflict| self.counts[conflict] = 0);
        whole
    }
}
