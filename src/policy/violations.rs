//! The people who hold a whole conflict, and the roles through which they do.

use std::cmp::Reverse;

use foldhash::HashMap;
use rolemin_solver::User;

use super::model::Policy;

/// A person who holds at least one whole conflict.
pub(crate) struct Violator {
    pub(crate) user: User,
    /// The weight of all those conflicts.
    pub(crate) weight: u64,
    /// The gravest first.
    pub(crate) violations: Vec<Violation>,
}

pub(crate) struct Violation {
    /// Its position among the policy's conflicts.
    pub(crate) conflict: usize,
    /// The positions of the person's roles that give a part of it. `None`, which comes last, is for direct grants.
    pub(crate) through: Vec<Option<usize>>,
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

    /// The worst first: by weight, and then by the number of conflicts.
    pub(crate) fn violators(&self) -> Vec<Violator> {
        let conflicts = &self.rules.conflicts;
        if conflicts.is_empty() {
            return Vec::new();
        }
        let (conflicts_of, mut held) = (self.conflicts_by_permission(), vec![Vec::new(); self.users.len()]);
        for (place, role) in self.roles.iter().enumerate() {
            let parts: Vec<_> =
                role.gives().iter().filter(|part| !conflicts_of[part.index()].is_empty()).collect();
            for user in &role.users {
                held[user.index()].extend(parts.iter().map(|&&part| (part, Some(place))));
            }
        }
        self.direct_grants.iter().for_each(|&(user, part)| held[user.index()].push((part, None)));

        let mut violators = Vec::new();
        for (user, held) in (0..).map(User).zip(held) {
            let of_conflicts = held.into_iter().flat_map(|(part, source)| {
                conflicts_of[part.index()].iter().map(move |&conflict| (conflict, part, source))
            });
            let mut parts: Vec<_> = of_conflicts.collect();
            parts.sort_unstable();
            let mut violations = Vec::new();
            for parts in parts.chunk_by(|a, b| a.0 == b.0) {
                let conflict = parts[0].0;
                if parts.chunk_by(|a, b| a.1 == b.1).count() == conflicts[conflict].permissions.len() {
                    let mut through: Vec<_> = parts.iter().map(|part| part.2).collect();
                    through.sort_unstable_by_key(|source| source.unwrap_or(usize::MAX));
                    through.dedup();
                    violations.push(Violation { conflict, through });
                }
            }
            violations.sort_by_key(|violation| Reverse(conflicts[violation.conflict].weight));
            let weight =
                violations.iter().map(|violation| u64::from(conflicts[violation.conflict].weight)).sum();
            violators.extend((!violations.is_empty()).then_some(Violator { user, weight, violations }));
        }
        violators.sort_by_key(|one| (Reverse((one.weight, one.violations.len())), self.user(one.user)));
        violators
    }
}
