//! How the cuts at a root were made. A later root, with further rows and other columns, makes them again at once.
//!
//! Any rows sum to a valid cut, so the book only saves the rounds that it took to find good ones.

use crate::model::Assignment;

/// What a row is called at each root of one problem.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum RowName {
    Assignment(Assignment),
    /// Its place in the book.
    Cut(usize),
}

#[derive(Clone, Default)]
pub(crate) struct CutBook {
    cuts: Vec<Recipe>,
    rounds: usize,
    /// The rows of the present root. Their names are in rising order.
    rows: Vec<RowName>,
}

#[derive(Clone)]
struct Recipe {
    /// It sums only assignments, and cuts of earlier rounds.
    round: usize,
    rows: Vec<RowName>,
    /// Whether a root has found that it carries no weight.
    is_idle: bool,
}

impl CutBook {
    /// Turns to a new root, whose rows are these assignments, in rising order.
    pub(crate) fn begin_root(&mut self, assignments: &[Assignment]) {
        self.rows = assignments.iter().copied().map(RowName::Assignment).collect();
    }

    /// Keeps these rows, in this order.
    pub(super) fn keep_rows(&mut self, rows: impl Iterator<Item = usize>) {
        self.rows = rows.map(|row| self.rows[row]).collect();
    }

    /// Notes a round, in which the root has got a cut for each of these sets of rows.
    pub(super) fn note_round(&mut self, sets: &[Vec<usize>]) {
        for set in sets {
            let rows = set.iter().map(|&row| self.rows[row]).collect();
            self.rows.push(RowName::Cut(self.cuts.len()));
            self.cuts.push(Recipe { round: self.rounds, rows, is_idle: false });
        }
        self.rounds += 1;
    }

    pub(super) fn note_idle(&mut self, row: usize) {
        if let RowName::Cut(place) = self.rows[row] {
            self.cuts[place].is_idle = true;
        }
    }

    /// The root's cuts that were once found idle.
    pub(super) fn idle_rows(&self) -> Vec<usize> {
        let is_idle =
            |&row: &usize| matches!(self.rows[row], RowName::Cut(place) if self.cuts[place].is_idle);
        (0..self.rows.len()).filter(is_idle).collect()
    }

    /// Offers a new root each cut that was never idle, and all that those are made from, if it has their rows. `add` gets
    /// the rows, and returns whether the root took the cut. Returns the rows of those that it took, round by round.
    pub(super) fn repeat(&mut self, mut add: impl FnMut(&[usize]) -> bool) -> Vec<Vec<Vec<usize>>> {
        let mut rounds = vec![Vec::new(); self.rounds];
        for place in self.needed() {
            let Recipe { round, rows, .. } = &self.cuts[place];
            let set: Option<Vec<_>> = rows.iter().map(|name| self.rows.binary_search(name).ok()).collect();
            if let Some(set) = set.filter(|set| add(set)) {
                self.rows.push(RowName::Cut(place));
                rounds[*round].push(set);
            }
        }
        rounds
    }

    /// The places of those cuts, in rising order.
    fn needed(&self) -> Vec<usize> {
        let mut is_needed = Vec::from_iter(self.cuts.iter().map(|cut| !cut.is_idle));
        for (place, cut) in self.cuts.iter().enumerate().rev() {
            for &row in &cut.rows {
                if let RowName::Cut(earlier) = row {
                    is_needed[earlier] |= is_needed[place];
                }
            }
        }
        (0..self.cuts.len()).filter(|&place| is_needed[place]).collect()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.cuts.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_root_gets_the_cuts_of_use_whose_rows_it_has_with_those_that_they_are_made_from() {
        let mut book = CutBook::default();
        book.begin_root(&[10, 20, 30, 40].map(Assignment));
        book.note_round(&[vec![0, 1], vec![1, 2], vec![2, 3]]);
        // This is made from the first cut, which is then idle, as is the second.
        book.note_round(&[vec![2, 4]]);
        [4, 5].into_iter().for_each(|row| book.note_idle(row));

        book.begin_root(&[5, 10, 20, 30].map(Assignment));
        assert_eq!(book.repeat(|_| true), [[[1, 2]], [[3, 4]]]);
        assert_eq!(book.idle_rows(), [4]);
    }
}
