//! Shares out some permissions among as few roles as the rules allow.

use std::cmp::Reverse;

use super::index::Permission;
use super::rules::Rules;

/// How often a permission in conflict is taken back, in earnest and in passing. Sharing those out is colouring, which
/// is hard.
const MOST_RETRIES: usize = 100_000;
const FEW_RETRIES: usize = 8;

/// The permissions of each of some roles.
type Packing = Vec<Vec<Permission>>;

/// Why permissions were not shared out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Misfit {
    /// There is no way.
    Proven,
    /// No way was found.
    Unproven,
}

impl Rules {
    /// At most so many roles that have all the permissions, each in rising order. They may have too few. Permissions
    /// that stand together stay together, unless they conflict.
    pub(crate) fn pack(&self, permissions: &[Permission], most: usize) -> Result<Packing, Misfit> {
        self.pack_within(permissions, most, MOST_RETRIES)
    }

    /// As [`Self::pack`], for a caller that has another way if this fails.
    pub(crate) fn pack_quickly(&self, permissions: &[Permission], most: usize) -> Result<Packing, Misfit> {
        self.pack_within(permissions, most, FEW_RETRIES)
    }

    fn pack_within(
        &self,
        permissions: &[Permission],
        most: usize,
        retries: usize,
    ) -> Result<Packing, Misfit> {
        let fewest = permissions.len().div_ceil(self.most_permissions);
        if fewest > most {
            return Err(Misfit::Proven);
        }
        let mut sorted = permissions.to_vec();
        sorted.sort_unstable();
        let is_there = |other| sorted.binary_search(&other).is_ok();
        let (mut entangled, free): (Vec<_>, Vec<_>) =
            permissions.iter().partition(|&&held| self.completed_by(held, is_there).next().is_some());
        // Those in most conflicts go first, so that a dead end shows early.
        entangled.sort_by_cached_key(|&held| Reverse(self.completed_by(held, is_there).count()));
        let mut roles = self.separated(&entangled, most, retries)?;
        roles.resize(roles.len().max(fewest), Vec::new());
        let mut free = free.into_iter();
        for role in &mut roles {
            role.extend(free.by_ref().take(self.most_permissions - role.len()));
            role.sort_unstable();
        }
        Ok(roles)
    }

    /// Puts each permission into the first role that can take it, and goes back where none can.
    fn separated(
        &self,
        entangled: &[Permission],
        most: usize,
        mut retries: usize,
    ) -> Result<Packing, Misfit> {
        let (mut roles, mut places) = (Vec::<Vec<Permission>>::new(), Vec::new());
        let mut from = 0;
        while let Some(&held) = entangled.get(places.len()) {
            let takes = |role: &Vec<Permission>| {
                role.len() < self.most_permissions
                    && self.completed_by(held, |other| role.contains(&other)).next().is_none()
            };
            if let Some(place) = (from..most.min(roles.len() + 1)).find(|&at| roles.get(at).is_none_or(takes))
            {
                roles.resize(roles.len().max(place + 1), Vec::new());
                roles[place].push(held);
                places.push(place);
                from = 0;
                continue;
            }
            let place = places.pop().ok_or(Misfit::Proven)?;
            roles[place].pop();
            roles.pop_if(|role| role.is_empty());
            (from, retries) = (place + 1, retries.checked_sub(1).ok_or(Misfit::Unproven)?);
        }
        Ok(roles)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::NO_RULES;

    fn cycle(length: u32) -> (Rules, Vec<Permission>) {
        let pairs: Vec<_> =
            (0..length).map(|at| vec![Permission(at), Permission((at + 1) % length)]).collect();
        // In this order, taking the first role that fits goes wrong.
        let order = [0, 3].into_iter().chain((1..length).filter(|&at| at != 3));
        (NO_RULES.clone().with_conflicts(&pairs, length as usize), order.map(Permission).collect())
    }

    #[test]
    fn an_even_cycle_of_conflicts_fits_two_roles_and_an_odd_one_is_proven_not_to() {
        let (rules, permissions) = cycle(6);
        let halves = [[0, 2, 4], [1, 3, 5]].map(|half| half.map(Permission).to_vec());
        assert!(rules.pack(&permissions, 2) == Ok(halves.into()));
        let (rules, permissions) = cycle(7);
        assert!(rules.pack(&permissions, 2) == Err(Misfit::Proven));
        assert!(rules.pack(&permissions, usize::MAX).is_ok_and(|roles| roles.len() == 3));
    }
}
