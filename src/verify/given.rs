//! What the given roles add to a certified bound.
//!
//! The bound is on policies that include those roles. A given role that could grant no weighted assignment,
//! whoever had it, leaves all of them to other roles, so it comes on top of the certificate's bound.

use foldhash::HashMap;
use rolemin_solver::{Matrix, Permission, User};

use crate::policy::{Certificate, Policy, Role};

/// The number of given roles that could grant none of the certificate's assignments, which must be the matrix's.
pub(super) fn apart(matrix: &Matrix, policy: &Policy<'_>) -> usize {
    let mut weighted = HashMap::<Permission, Vec<User>>::default();
    for Certificate { weights, counted, .. } in policy.certificate.iter() {
        for (user, permission) in
            weights.iter().map(|&(user, held, _)| (user, held)).chain(counted.iter().copied())
        {
            weighted.entry(permission).or_default().push(user);
        }
    }
    let could_grant = |role: &Role| {
        let mut users = role.gives().iter().filter_map(|permission| weighted.get(permission)).flatten();
        users.any(|&user| role.gives().iter().all(|&permission| matrix.holds(user, permission)))
    };
    policy.roles.iter().filter(|role| role.is_given && !could_grant(role)).count()
}
