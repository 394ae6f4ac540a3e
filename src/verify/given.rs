//! What the given roles add to a certified bound.
//!
//! The bound is on policies that include those roles. A given role that could grant no weighted assignment,
//! whoever had it, leaves all of them to other roles, so it comes on top of the certificate's bound.

use foldhash::HashMap;
use rolemin_solver::{Matrix, Permission, User};

use crate::policy::{Policy, Role};

/// The number of given roles that could grant no weighted assignment. The weights must be the matrix's.
pub(super) fn apart(matrix: &Matrix, policy: &Policy<'_>) -> usize {
    let mut weighted = HashMap::<Permission, Vec<User>>::default();
    for &(user, permission, _) in policy.certificate.iter().flat_map(|certificate| &certificate.weights) {
        weighted.entry(permission).or_default().push(user);
    }
    let could_grant = |role: &Role| {
        let mut users = role.gives().iter().filter_map(|permission| weighted.get(permission)).flatten();
        users.any(|&user| role.gives().iter().all(|&permission| matrix.holds(user, permission)))
    };
    policy.roles.iter().filter(|role| role.is_given && !could_grant(role)).count()
}
