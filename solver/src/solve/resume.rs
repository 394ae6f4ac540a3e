//! Checks a caller's start, and offers it to the incumbents.

use crate::control::Control;
use crate::cover::Cover;
use crate::exact::pricing::{Effort, overweight};
use crate::incumbent::{CAPACITY, Incumbent};
use crate::index::{Assignment, Permission, User};
use crate::matrix::Matrix;
use crate::monitor::Phase;
use crate::problem::Problem;
use crate::solution::{Certificate, Role};
use crate::start::{Checked, Start};
use crate::subproblem::Subproblem;

/// Keeps what holds of a start. If the control stops first, the certificate is lost.
pub(crate) fn check(start: &Start, matrix: &Matrix, control: &Control) -> Checked {
    let is_biclique = |role: &Role| role.cells().all(|(user, held)| matrix.holds(user, held));
    let roles = start.roles.iter().map(Role::sorted).filter(is_biclique).collect();
    Checked { roles, weights: sound_weights(start, matrix, control).unwrap_or_default() }
}

/// The weights, scaled to [`CAPACITY`] and rounded down, if exact pricing finds no biclique above it.
fn sound_weights(start: &Start, matrix: &Matrix, control: &Control) -> Option<Vec<(User, Permission, u64)>> {
    let whole = Problem::whole(matrix);
    let mut weights = vec![0u32; whole.len()];
    for &(user, permission, weight) in &start.weights {
        let at = matrix.holds(user, permission).then(|| whole.find(user, permission))??.index();
        let scaled = (u128::from(weight) * u128::from(CAPACITY)).checked_div(start.capacity.into())?;
        let sum = scaled + u128::from(weights[at]);
        weights[at] = (sum <= CAPACITY.into()).then_some(sum as u32)?;
    }
    let priced = overweight(&whole, &weights, Effort::Exact(u64::MAX), &mut control.unlimited());
    let weighted = matrix.pairs().zip(weights).filter(|&(_, weight)| weight > 0);
    (priced.is_exhaustive && priced.bicliques.is_empty())
        .then(|| weighted.map(|((user, permission), weight)| (user, permission, weight.into())).collect())
}

/// A checked start, in the assignments of a problem that has been reduced.
pub(super) struct Offer {
    /// The role of each assignment. What the start leaves uncovered has a role for each user.
    labels: Vec<u32>,
    /// The weight that each required assignment represents.
    weights: Vec<u32>,
    /// The start's own certificate, as far as it weighs the problem's assignments.
    pub(super) certificate: Certificate,
}

impl Offer {
    /// A weight passes to its assignment's representative. That overloads no biclique, since the assignments
    /// that compatible representatives stand for are compatible too.
    pub(super) fn new(start: &Checked, whole: &Problem, representatives: &[Assignment]) -> Self {
        let spare = start.roles.len() as u32;
        let mut labels: Vec<_> = whole.assignments().map(|at| spare + whole.user(at).0).collect();
        for (role, label) in start.roles.iter().zip(0..) {
            let granted = role.cells().filter_map(|(user, held)| whole.find(user, held));
            granted.for_each(|assignment| labels[assignment.index()] = label);
        }
        let find = |&(user, held, weight): &(User, Permission, u64)| Some((whole.find(user, held)?, weight));
        let (own, mut weights) =
            (Vec::from_iter(start.weights.iter().filter_map(find)), vec![0; whole.len()]);
        own.iter().for_each(|&(at, weight)| weights[representatives[at.index()].index()] += weight as u32);
        Self { labels, weights, certificate: crate::certificate::of(whole, own) }
    }

    /// Offers a subproblem of the reduced problem its share of the cover and of the weights.
    pub(super) fn make(&self, Subproblem { problem, origins }: &Subproblem, incumbent: &Incumbent) {
        let labels = origins.iter().map(|origin| self.labels[origin.index()]);
        incumbent.offer_cover(Cover::from_labels(labels.collect()), Phase::Resuming);
        let weights = origins.iter().map(|origin| u64::from(self.weights[origin.index()]));
        let weights: Vec<_> = problem.assignments().zip(weights).filter(|&(_, weight)| weight > 0).collect();
        let full = weights.iter().filter(|&&(_, weight)| weight == CAPACITY);
        incumbent.offer_isolated(full.map(|&(assignment, _)| assignment).collect(), Phase::Resuming);
        incumbent.offer_weights(weights, Phase::Resuming);
    }
}
