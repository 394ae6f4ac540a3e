//! What the given roles add to a proven bound.
//!
//! The bound is on policies that include those roles. A given role that could grant none of the assignments that a bound rests on,
//! whoever had it, leaves all of them to other roles, so it comes on top of that bound.

use foldhash::HashMap;
use rolemin_solver::{Matrix, Permission, User};

use crate::policy::{Policy, Role};

/// The number of given roles that could grant none of some assignments, which must be the matrix's.
pub(super) fn apart(
    matrix: &Matrix,
    policy: &Policy<'_>,
    cells: impl Iterator<Item = (User, Permission)>,
) -> usize {
    let mut holders = HashMap::<Permission, Vec<User>>::default();
    cells.for_each(|(user, permission)| holders.entry(permission).or_default().push(user));
    let could_grant = |role: &Role| {
        let mut users = role.gives().iter().filter_map(|permission| holders.get(permission)).flatten();
        users.any(|&user| role.gives().iter().all(|&permission| matrix.holds(user, permission)))
    };
    policy.roles.iter().filter(|role| role.is_given && !could_grant(role)).count()
}
