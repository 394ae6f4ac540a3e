//! The covers that can be made of some bicliques, as a plain set cover.
//!
//! Among few bicliques, most assignments are granted whenever some other is, so the set cover has far fewer rows.

use super::cover::Cover;
use super::index::Assignment;
use super::problem::Problem;
use crate::base::Lists;

pub(crate) struct Shortlist {
    /// The rows of each column, and the columns of each row.
    pub(crate) columns: Lists<u32>,
    pub(crate) rows: Lists<u32>,
    /// Columns that cover every row.
    pub(crate) start: Vec<u32>,
    /// The biclique of each column, and those that every cover has besides.
    pub(crate) bicliques: Lists<Assignment>,
    pub(crate) forced: Lists<Assignment>,
}

impl Shortlist {
    /// The problem's cover, from columns that cover every row.
    pub(crate) fn cover(&self, problem: &Problem, columns: impl Iterator<Item = u32>) -> Cover {
        let chosen = columns.map(|column| &self.bicliques[column as usize]);
        Cover::from_bicliques(problem.len(), chosen.chain(self.forced.iter()))
    }
}
