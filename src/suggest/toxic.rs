//! Finds the grants that would complete a conflict.

use foldhash::{HashMap, HashSet};
use rolemin_solver::{Action, Lead, Matrix, Permission};

/// Takes out each grant that completes one of the sets, by itself or with the grants before it. A revocation makes no
/// room, since it may not be approved. Returns how many went.
pub(super) fn remove_completing(leads: &mut Vec<Lead>, matrix: &Matrix, sets: &[Vec<Permission>]) -> usize {
    let mut sets_of = HashMap::<Permission, Vec<&[Permission]>>::default();
    sets.iter().for_each(|set| set.iter().for_each(|&part| sets_of.entry(part).or_default().push(set)));
    let (before, mut granted) = (leads.len(), HashSet::default());
    leads.retain(|&Lead { action, user, permission, .. }| {
        let Some(sets) = sets_of.get(&permission).filter(|_| action == Action::Grant) else { return true };
        let would_hold = |&part: &Permission| {
            part == permission || matrix.holds(user, part) || granted.contains(&(user, part))
        };
        !sets.iter().any(|set| set.iter().all(would_hold)) && granted.insert((user, permission))
    });
    before - leads.len()
}
