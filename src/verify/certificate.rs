//! Checks a certificate, and works out the bound that it proves: the best of its weights, its counted assignments and its
//! groups.

use std::slice;

use rolemin_solver::{self as solver, Matrix, Permission, User};

use super::settings::{Settings, list};
use crate::policy::{Certificate, Policy};
use crate::proof::counting;
use crate::proof::weighing::{self, Failure, Group, Term};
use crate::wording::{number, quoted};

/// The most compatible pairs that are held, at eight bytes each: memory against refused certificates.
const MOST_PAIRS: usize = 1 << 27;

const WHOLE: &str = "is not a positive whole number of at most 64 bits";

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
    let checker = Checker { matrix, policy, settings };
    let terms = checker.terms(certificate)?;
    let singles = terms.iter().map(|(cell, weight)| Group { cells: slice::from_ref(cell), weight: *weight });
    let groups = checker.groups(&certificate.groups)?;
    checker.require_held("counts", &certificate.counted)?;

    let Some(weighed) = checker.weigh(&Vec::from_iter(singles), certificate.capacity)? else {
        return Ok(None);
    };
    let Some(grouped) = checker.weigh(&groups, solver::Group::CAPACITY)? else { return Ok(None) };
    let Some(counted) = counting::bound(matrix, &certificate.counted, settings.give_up) else {
        return Ok(None);
    };
    let bound = weighed.max(grouped).max(counted);
    if let Some(known) = settings.known {
        known.add(certificate, bound);
    }
    Ok(Some(bound))
}

struct Checker<'a> {
    matrix: &'a Matrix,
    policy: &'a Policy<'a>,
    settings: &'a Settings<'a>,
}

impl Checker<'_> {
    /// Checks each weight by itself. An assignment that stands twice has the sum of its weights.
    fn terms(&self, certificate: &Certificate) -> Result<Vec<Term>, String> {
        let capacity = certificate.capacity;
        if capacity == 0 {
            return Err(format!("its capacity {WHOLE}"));
        }
        let (mut weights, mut terms) = (certificate.weights.clone(), Vec::new());
        weights.sort_unstable();
        for repeats in weights.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (user, permission, least) = repeats[0];
            let cell = (user, permission);
            if least == 0 {
                return Err(format!("the weight of {} {WHOLE}", self.name(cell)));
            }
            self.require_held("weighs", &[cell])?;
            let sum = repeats.iter().try_fold(0u64, |sum, repeat| sum.checked_add(repeat.2));
            let Some(weight) = sum.filter(|&sum| sum <= capacity) else {
                return Err(format!("{} alone weighs more than the capacity of {capacity}", self.name(cell)));
            };
            terms.push((cell, weight));
        }
        Ok(terms)
    }

    /// Checks each group by itself.
    fn groups<'g>(&self, groups: &'g [solver::Group]) -> Result<Vec<Group<'g>>, String> {
        let (most, mut checked) = (solver::Group::CAPACITY, Vec::new());
        for (solver::Group { assignments, weight }, place) in groups.iter().zip(1..) {
            if !(1..=most).contains(weight) {
                return Err(format!(
                    "the weight of its group {place} is not a whole number from 1 to {most}"
                ));
            }
            self.require_held("weighs", assignments)?;
            checked.push(Group { cells: assignments, weight: *weight });
        }
        Ok(checked)
    }

    fn require_held(&self, verb: &str, cells: &[(User, Permission)]) -> Result<(), String> {
        match cells.iter().find(|&&(user, held)| !self.matrix.holds(user, held)) {
            Some(&cell) => Err(format!("it {verb} {}, which the input lacks", self.name(cell))),
            None => Ok(()),
        }
    }

    /// `None` if the check was given up.
    fn weigh(&self, groups: &[Group<'_>], capacity: u64) -> Result<Option<usize>, String> {
        if groups.is_empty() {
            return Ok(Some(0));
        }
        match weighing::bound(self.matrix, groups, capacity, MOST_PAIRS, &self.settings.effort()) {
            Ok(bound) => Ok(Some(bound)),
            Err(Failure::GivenUp) => Ok(None),
            Err(Failure::TooDense) => {
                Err(format!("it is too dense to check, with over {} pairs", number(MOST_PAIRS)))
            }
            Err(Failure::TooHeavy(terms)) => {
                let weight: u128 = terms.iter().map(|term| u128::from(term.1)).sum();
                let names = list(terms.iter().map(|term| self.name(term.0)), self.settings.listed);
                Err(format!(
                    "one role could grant {names}, which weigh {weight} against a capacity of {capacity}"
                ))
            }
        }
    }

    fn name(&self, (user, permission): (User, Permission)) -> String {
        format!("({}, {})", quoted(self.policy.user(user)), quoted(self.policy.permission(permission)))
    }
}
