//! The schedule.

use std::collections::BTreeMap;

use crate::{Certificate, Matrix, Monitor, Phase, Progress, Role, Settings, Solution, Stop};

/// Finds roles that grant exactly the matrix: one for each distinct user.
pub fn solve(matrix: &Matrix, _settings: &Settings, monitor: &dyn Monitor) -> Solution {
    let mut twins = BTreeMap::<_, Vec<_>>::new();
    for user in matrix.users().filter(|&user| !matrix.permissions_of(user).is_empty()) {
        twins.entry(matrix.permissions_of(user)).or_default().push(user);
    }
    let roles: Vec<_> =
        twins.into_iter().map(|(held, users)| Role { users, permissions: held.to_vec() }).collect();
    let weights: Vec<_> = matrix.pairs().take(1).map(|(user, permission)| (user, permission, 1)).collect();
    let lower_bound = weights.len();
    monitor.progress(&Progress { phase: Phase::Twins, roles: roles.len(), lower_bound });
    let stop = if roles.len() == lower_bound { Stop::Proven } else { Stop::Finished };
    Solution {
        roles,
        lower_bound,
        certificate: Certificate { capacity: 1, weights, bound: lower_bound },
        stop,
    }
}
