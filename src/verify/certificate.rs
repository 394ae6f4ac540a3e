//! Checks a certificate, and works out the bound that it proves.
//!
//! The assignments of a role are pairwise compatible, and any pairwise compatible assignments fit in
//! one role. So no role outweighs the capacity exactly when no clique of compatible entries does.
//! A role then lies within one connected group of entries, and carries at most the capacity of it.

use rolemin_solver::{Matrix, Permission, User};

use super::settings::{Settings, list};
use crate::policy::{Certificate, Policy};
use crate::proof::clique::Graph;
use crate::proof::compatibility::for_each_neighbourhood;
use crate::proof::{Outcome, counting};
use crate::wording::{number, quoted};

/// The most compatible pairs that are held, at eight bytes each: memory against refused certificates.
const MOST_PAIRS: usize = 1 << 27;

/// The certified bound, `None` if the check was given up, or why the certificate fails.
pub(super) fn bound(
    matrix: &Matrix,
    policy: &Policy<'_>,
    settings: &Settings<'_>,
) -> Result<Option<usize>, String> {
    let Some(certificate) = &policy.certificate else { return Ok(Some(0)) };
    if let Some(bound) = settings.known.and_then(|known| known.bound_of(certificate)) {
        return Ok(Some(bound));
    }
    let checker = Checker::new(matrix, policy, certificate, settings)?;
    let neighbours = match checker.neighbours(matrix) {
        Ok(neighbours) => neighbours,
        Err(Abort::GivenUp) => return Ok(None),
        Err(Abort::Fault(reason)) => return Err(reason),
    };
    let mut bound = checker.roles_needed(&neighbours);
    if let Some(&(user, permission)) =
        certificate.counted.iter().find(|&&(user, held)| !matrix.holds(user, held))
    {
        return Err(format!(
            "it counts {}, which the input lacks",
            checker.name(&Entry { user, permission, weight: 1 })
        ));
    }
    match counting::bound(matrix, &certificate.counted, settings.give_up) {
        Some(counted) => bound = bound.max(counted),
        None => return Ok(None),
    }
    let graph = Graph::new(checker.entries.iter().map(|entry| entry.weight).collect(), neighbours);
    match graph.heavier_than(checker.capacity, &settings.effort()) {
        Outcome::None => {
            if let Some(known) = settings.known {
                known.add(certificate, bound);
            }
            Ok(Some(bound))
        }
        Outcome::Stopped => Ok(None),
        Outcome::Found(clique) => Err(checker.too_heavy(clique)),
    }
}

/// Why the search for compatible entries ends early.
enum Abort {
    GivenUp,
    Fault(String),
}

/// A weighted assignment of the matrix.
#[derive(Clone, Copy)]
struct Entry {
    user: User,
    permission: Permission,
    weight: u64,
}

struct Checker<'a> {
    policy: &'a Policy<'a>,
    settings: &'a Settings<'a>,
    capacity: u64,
    /// Distinct assignments of the matrix, each with a weight from 1 to the capacity.
    entries: Vec<Entry>,
}

impl<'a> Checker<'a> {
    /// Checks each entry by itself. An assignment that stands twice has the sum of its weights.
    fn new(
        matrix: &Matrix,
        policy: &'a Policy<'a>,
        certificate: &Certificate,
        settings: &'a Settings<'a>,
    ) -> Result<Self, String> {
        const WHOLE: &str = "is not a positive whole number of at most 64 bits";
        let capacity = certificate.capacity;
        if capacity == 0 {
            return Err(format!("its capacity {WHOLE}"));
        }
        let mut checker = Self { policy, settings, capacity, entries: Vec::new() };
        let mut weights = certificate.weights.clone();
        weights.sort_unstable();
        for repeats in weights.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (user, permission, least) = repeats[0];
            let mut entry = Entry { user, permission, weight: least };
            if least == 0 {
                return Err(format!("the weight of {} {WHOLE}", checker.name(&entry)));
            }
            if !matrix.holds(user, permission) {
                return Err(format!("it weighs {}, which the input lacks", checker.name(&entry)));
            }
            let sum = repeats.iter().try_fold(0u64, |sum, repeat| sum.checked_add(repeat.2));
            entry.weight = sum.filter(|&sum| sum <= capacity).ok_or_else(|| {
                format!("{} alone weighs more than the capacity of {capacity}", checker.name(&entry))
            })?;
            checker.entries.push(entry);
        }
        Ok(checker)
    }

    /// The entries compatible with each. A forged isolated set fails here, at its first pair.
    fn neighbours(&self, matrix: &Matrix) -> Result<Vec<Vec<u32>>, Abort> {
        let (mut neighbours, mut ends) = (vec![Vec::new(); self.entries.len()], 0);
        let pairs: Vec<_> = self.entries.iter().map(|entry| (entry.user, entry.permission)).collect();
        for_each_neighbourhood(matrix, &pairs, |entry, others| {
            if (self.settings.give_up)() {
                return Err(Abort::GivenUp);
            }
            let room = self.capacity - self.entries[entry].weight;
            if let Some(&other) = others.iter().find(|&&other| self.entries[other as usize].weight > room) {
                return Err(Abort::Fault(self.too_heavy(vec![entry as u32, other])));
            }
            ends += others.len();
            if ends / 2 > MOST_PAIRS {
                let reason = format!("it is too dense to check, with over {} pairs", number(MOST_PAIRS));
                return Err(Abort::Fault(reason));
            }
            neighbours[entry] = others.to_vec();
            Ok(())
        })?;
        Ok(neighbours)
    }

    /// The sum, over the connected groups, of weight over capacity rounded up.
    fn roles_needed(&self, neighbours: &[Vec<u32>]) -> usize {
        let (mut is_reached, mut open, mut roles) = (vec![false; neighbours.len()], Vec::new(), 0);
        let mut reach = |entry: &usize| !std::mem::replace(&mut is_reached[*entry], true);
        for first in 0..neighbours.len() {
            open.extend(Some(first).filter(&mut reach));
            let mut weight = 0u128;
            while let Some(entry) = open.pop() {
                weight += u128::from(self.entries[entry].weight);
                open.extend(neighbours[entry].iter().map(|&other| other as usize).filter(&mut reach));
            }
            // No entry outweighs the capacity, so this is at most the size of the group.
            roles += weight.div_ceil(self.capacity.into()) as usize;
        }
        roles
    }

    fn too_heavy(&self, mut clique: Vec<u32>) -> String {
        clique.sort_unstable();
        let entries = clique.iter().map(|&entry| &self.entries[entry as usize]);
        let weight: u128 = entries.clone().map(|entry| u128::from(entry.weight)).sum();
        let names = list(entries.map(|entry| self.name(entry)), self.settings.listed);
        format!("one role could grant {names}, which weigh {weight} against a capacity of {}", self.capacity)
    }

    fn name(&self, entry: &Entry) -> String {
        let (user, permission) = (self.policy.user(entry.user), self.policy.permission(entry.permission));
        format!("({}, {})", quoted(user), quoted(permission))
    }
}
