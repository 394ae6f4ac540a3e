//! A cover that is put together from the checkpoints of nested searches.
//!
//! It serves checkpoints alone. The search never reads it, so the clock has no say in the result.

use crate::model::{Assignment, Cover};

pub(crate) struct Patchwork {
    /// Assignments with equal labels are compatible.
    labels: Vec<u32>,
    unused_label: u32,
}

impl Patchwork {
    pub(crate) fn new(cover: &Cover) -> Self {
        Self { labels: cover.labels().to_vec(), unused_label: cover.len() as u32 }
    }

    /// Takes pairwise compatible assignments out of their roles, and makes them one.
    pub(crate) fn add(&mut self, role: &[Assignment]) {
        role.iter().for_each(|assignment| self.labels[assignment.index()] = self.unused_label);
        self.unused_label += 1;
    }

    /// The cover so far. Its labels start again from 0, so that they never run out.
    pub(crate) fn cover(&mut self) -> Cover {
        let cover = Cover::from_labels(std::mem::take(&mut self.labels));
        *self = Self::new(&cover);
        cover
    }
}
