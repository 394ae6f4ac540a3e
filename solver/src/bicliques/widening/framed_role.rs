//! What the two ways of keeping a widening role have in common.

use crate::model::{Assignment, Permission, User};
use crate::run::Budget;

pub(super) type Pair = (User, Permission);

/// A role with its frame, in scratch space that serves one role after another.
pub(super) trait FramedRole {
    /// Starts from compatible assignments, of which there must be some.
    fn begin(&mut self, biclique: &[Assignment], budget: &mut Budget);

    /// Whether a cell is inside the frame.
    fn fits(&self, cell: Pair) -> bool;

    /// Whether the role grants a cell already.
    fn grants(&self, cell: Pair) -> bool;

    /// Gives the role a cell that fits.
    fn take(&mut self, cell: Pair, budget: &mut Budget);

    /// Fills an empty list with the required assignments that fit. If there are candidates, all of those are among them.
    fn contents(
        &mut self,
        candidates: Option<&[Assignment]>,
        found: &mut Vec<Assignment>,
        budget: &mut Budget,
    );
}
