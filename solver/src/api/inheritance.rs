//! Lets the roles of a solution inherit from each other.

use super::call::Call;
use super::constraints::{Constraints, Objective};
use super::solution::Solution;
use crate::model::{Matrix, Rules};
use crate::run::Phase;
use crate::shape::{Hierarchy, HierarchyLimits, with_inheritance};

/// The smallest hierarchy from any of some flat solutions, with the bounds of the first. They begin with `given` roles.
///
/// Those bounds hold for it too, since each role could have as its own what it inherits.
pub(super) fn add(
    mut flat: Vec<Solution>,
    matrix: &Matrix,
    given: usize,
    constraints: &Constraints,
    rules: &Rules,
    call: &Call,
) -> Solution {
    let is_by_size = constraints.objective == Objective::Size;
    let limits = HierarchyLimits {
        matrix,
        rules,
        given,
        fewest_users: constraints.min_users.max(1),
        most_roles: constraints.max_roles.unwrap_or(usize::MAX),
        most_levels: constraints.max_depth.unwrap_or(usize::MAX),
        is_by_size,
        allows_direct: is_by_size && constraints.max_direct.is_none(),
    };
    let start = |solution: &mut Solution| Hierarchy {
        roles: std::mem::take(&mut solution.roles),
        juniors: Vec::new(),
        direct_grants: std::mem::take(&mut solution.direct_grants),
    };
    let starts: Vec<_> = flat.iter_mut().map(start).collect();
    call.control.announce(Phase::Hierarchy);
    let Hierarchy { roles, juniors, direct_grants } =
        with_inheritance(limits, &starts, call.settings.seed, [&call.control, &call.finish]);
    let first = flat.swap_remove(0);
    let stop = if is_by_size { call.control.why_unproven() } else { first.stop };
    Solution { roles, juniors, direct_grants, stop, ..first }
}
