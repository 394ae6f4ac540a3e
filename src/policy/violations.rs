//! The people who hold a whole conflict, and the roles through which they do.

use std::cmp::Reverse;

use foldhash::HashMap;
use rayon::prelude::*;
use rolemin_solver::{Permission, User};

use super::conflict_counter::ConflictCounter;
use super::model::Policy;

/// The position of the role that gives a permission. `None` is a direct grant.
type Source = Option<usize>;

/// Who holds a whole conflict. Everybody may hold dozens, so the roles behind one are found only on request.
#[derive(Default)]
pub(crate) struct Violations {
    /// The worst first: by weight, and then by the number of conflicts.
    pub(crate) violators: Vec<Violator>,
    conflicts_of: Vec<Vec<usize>>,
}

/// A person who holds at least one whole conflict.
pub(crate) struct Violator {
    pub(crate) user: User,
    /// The weight of all those conflicts.
    pub(crate) weight: u64,
    /// Their positions among the policy's, the gravest first.
    pub(crate) conflicts: Vec<usize>,
    /// The person's permissions that are in any conflict, in rising order, once for each source.
    parts: Vec<(Permission, Source)>,
}

impl Violations {
    /// What gives a person a part of a conflict. A direct grant comes last.
    pub(crate) fn through(&self, violator: &Violator, conflict: usize) -> Vec<Source> {
        let is_in = |part: Permission| self.conflicts_of[part.index()].binary_search(&conflict).is_ok();
        let parts = violator.parts.iter().filter(|&&(part, _)| is_in(part));
        let mut sources: Vec<_> = parts.map(|&(_, source)| source).collect();
        sources.sort_unstable_by_key(|source| source.unwrap_or(usize::MAX));
        sources.dedup();
        sources
    }
}

impl Policy<'_> {
    /// For each permission, the positions of the conflicts that have it.
    pub(crate) fn conflicts_by_permission(&self) -> Vec<Vec<usize>> {
        let mut by_name = HashMap::<&str, Vec<usize>>::default();
        for (place, conflict) in self.rules.conflicts.iter().enumerate() {
            conflict.permissions.iter().for_each(|name| by_name.entry(name).or_default().push(place));
        }
        self.permissions.iter().map(|name| by_name.remove(name.as_str()).unwrap_or_default()).collect()
    }

    pub(crate) fn violations(&self) -> Violations {
        let sets = &self.rules.conflicts;
        if sets.is_empty() {
            return Violations::default();
        }
        let conflicts_of = self.conflicts_by_permission();
        let held = self.parts_of_users(&conflicts_of).into_par_iter().enumerate();
        let found = held.map_init(
            || ConflictCounter::new(sets, &conflicts_of),
            |counter, (user, parts)| {
                let distinct = parts.chunk_by(|a, b| a.0 == b.0).map(|same| same[0].0);
                let mut conflicts = counter.whole_in(distinct);
                conflicts.sort_unstable_by_key(|&conflict| (Reverse(sets[conflict].weight), conflict));
                let weight = conflicts.iter().map(|&conflict| u64::from(sets[conflict].weight)).sum();
                Violator { user: User(user as u32), weight, conflicts, parts }
            },
        );
        let mut violators: Vec<_> = found.filter(|one| !one.conflicts.is_empty()).collect();
        violators.sort_by_key(|one| (Reverse((one.weight, one.conflicts.len())), self.user(one.user)));
        Violations { violators, conflicts_of }
    }

    fn parts_of_users(&self, conflicts_of: &[Vec<usize>]) -> Vec<Vec<(Permission, Source)>> {
        let is_part = |permission: &Permission| !conflicts_of[permission.index()].is_empty();
        let mut held = vec![Vec::new(); self.users.len()];
        for (place, role) in self.roles.iter().enumerate() {
            let parts: Vec<_> = role.gives().iter().copied().filter(is_part).collect();
            for user in &role.users {
                held[user.index()].extend(parts.iter().map(|&part| (part, Some(place))));
            }
        }
        for &(user, part) in self.direct_grants.iter().filter(|(_, part)| is_part(part)) {
            held[user.index()].push((part, None));
        }
        held.par_iter_mut().for_each(|parts| parts.sort_unstable_by_key(|&(part, _)| part));
        held
    }
}
