//! What an earlier search found, as a caller hands it over and as the solver may rely on it.

use std::iter::repeat_n;

use super::solution::{Certificate, Solution};
use crate::base::Lists;
use crate::exact::{Effort, GroupRows, Pricer, Reach};
use crate::model::{Assignment, CAPACITY, Counted, Group, Permission, Problem, Role, User};
use crate::run::Control;
use crate::schedule::{SoundStart, required_of};

/// Roles and a certificate to [`resume`](crate::resume) from. Take a [`Solution`], or fill in the default.
///
/// By default nothing in it is trusted. A role that is no biclique of the matrix is left out, and so is a certificate
/// that does not hold. The roles need not cover the matrix.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Start {
    /// Their lists may be in any order.
    pub roles: Vec<Role>,
    /// The most that a biclique is said to weigh, as in a [`Certificate`](crate::Certificate).
    pub capacity: u64,
    /// The certificate's weights, in any order.
    pub weights: Vec<(User, Permission, u64)>,
    /// The certificate's [counted](crate::Certificate::counted) assignments, in any order. They are counted again.
    pub counted: Vec<(User, Permission)>,
    /// The certificate's [groups](crate::Certificate::groups), in any order.
    pub groups: Vec<Group>,
    /// Skips the search for a biclique that outweighs the capacity, which can take very long. Set it only if you
    /// have checked that against this matrix: otherwise the result's bound may be false.
    pub trust_certificate: bool,
    /// The roles that `proven_on` is known to need, as from a [`Proof`](crate::Proof) that has been checked against this
    /// matrix. It is taken on trust: if it is false, so is the result's bound.
    pub proven_bound: usize,
    /// The assignments of that proof.
    pub proven_on: Vec<(User, Permission)>,
}

impl From<Solution> for Start {
    /// Each role with users gets what it inherits as its own.
    fn from(Solution { roles, juniors, certificate, .. }: Solution) -> Self {
        let roles = if juniors.is_empty() { roles } else { flattened(&roles, &juniors) };
        let Certificate { capacity, weights, counted, groups, .. } = certificate;
        Self { roles, capacity, weights, counted, groups, ..Self::default() }
    }
}

fn flattened(roles: &[Role], juniors: &[Vec<usize>]) -> Vec<Role> {
    let mut seen_from = vec![usize::MAX; roles.len()];
    let flat = |top: usize| {
        let (mut permissions, mut waiting) = (Vec::new(), vec![top]);
        while let Some(role) = waiting.pop() {
            if std::mem::replace(&mut seen_from[role], top) != top {
                permissions.extend(&roles[role].permissions);
                waiting.extend(&juniors[role]);
            }
        }
        Role { users: roles[top].users.clone(), permissions }.sorted()
    };
    (0..roles.len()).filter(|&role| !roles[role].users.is_empty()).map(flat).collect()
}

impl Start {
    /// Keeps what holds. If the control stops first, the certificate is lost.
    pub(super) fn sound_part(&self, whole: &Problem, control: &Control) -> SoundStart {
        let is_biclique = |role: &Role| role.cells().all(|(user, held)| whole.allowed().holds(user, held));
        let roles = self.roles.iter().map(Role::sorted).filter(is_biclique).collect();
        let holds = |weights: &Vec<u32>| {
            self.trust_certificate || fits_capacity(whole, Lists::default(), weights, control)
        };
        let weights =
            whole.allowed().pairs().zip(self.scaled_weights(whole).filter(holds).unwrap_or_default());
        let positive = weights.filter(|&(_, weight)| weight > 0);
        SoundStart {
            roles,
            proven: (self.proven_bound, self.proven_on.clone()),
            counted: self
                .counted
                .iter()
                .copied()
                .filter(|&(user, held)| whole.allowed().holds(user, held))
                .collect(),
            groups: if self.groups_hold(whole, control) { self.groups.clone() } else { Vec::new() },
            weights: positive.map(|((user, held), weight)| (user, held, weight.into())).collect(),
        }
    }

    fn groups_hold(&self, whole: &Problem, control: &Control) -> bool {
        let makes_sense = |Group { assignments, weight }: &Group| {
            (1..=CAPACITY).contains(weight)
                && assignments.iter().all(|&(user, held)| whole.allowed().holds(user, held))
        };
        let fits = || {
            let Counted { groups, weights, .. } = required_of(&self.groups, whole);
            let weights = weights.into_iter().map(|weight| weight as u32);
            fits_capacity(whole, groups, &Vec::from_iter(repeat_n(0, whole.len()).chain(weights)), control)
        };
        !self.groups.is_empty() && self.groups.iter().all(makes_sense) && (self.trust_certificate || fits())
    }

    /// Each assignment's weight, scaled to [`CAPACITY`] and rounded down; `None` if one makes no sense by itself.
    fn scaled_weights(&self, whole: &Problem) -> Option<Vec<u32>> {
        let mut weights = vec![0u32; whole.len()];
        for &(user, permission, weight) in &self.weights {
            if !whole.allowed().holds(user, permission) {
                return None;
            }
            let sum = &mut weights[whole.find(user, permission)?.index()];
            let scaled = (u128::from(weight) * u128::from(CAPACITY)).checked_div(self.capacity.into())?;
            if scaled + u128::from(*sum) > CAPACITY.into() {
                return None;
            }
            *sum += scaled as u32;
        }
        Some(weights)
    }
}

/// Whether exact pricing shows that no biclique outweighs [`CAPACITY`]. The groups' weights follow the assignments'.
fn fits_capacity(whole: &Problem, groups: Lists<Assignment>, weights: &[u32], control: &Control) -> bool {
    let (groups, budget) = (GroupRows::new(whole.len(), groups), &mut control.unlimited());
    let pricing = Pricer::new(whole, &groups, weights, budget).overweight(Effort::Exact(u64::MAX), budget);
    pricing.reach == Reach::Exhaustive && pricing.bicliques.is_empty() && pricing.undecided.is_empty()
}
