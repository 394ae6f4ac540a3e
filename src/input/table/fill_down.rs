//! `--fill-down`: a name that stands only on the first of its rows counts in all of them.

use crate::input::records::Record;

/// Fills in the empty cells of some columns. A new name in one of them ends the names of those given after it.
pub(crate) struct FillDown {
    /// Each column, with its latest name.
    latest: Vec<(usize, String)>,
}

impl FillDown {
    pub(crate) fn new(columns: Vec<usize>) -> Self {
        Self { latest: columns.into_iter().map(|column| (column, String::new())).collect() }
    }

    #[inline]
    pub(crate) fn apply(&mut self, row: &mut Record) {
        let mut is_new = false;
        for (column, name) in &mut self.latest {
            is_new |= !row.cell(*column).is_empty();
            if is_new {
                row.cell(*column).clone_into(name);
            } else {
                row.set(*column, name);
            }
        }
    }
}
