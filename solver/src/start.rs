//! What an earlier search found, as a caller hands it over and as the solver may rely on it.

use crate::index::{Permission, User};
use crate::solution::{Role, Solution};

/// Roles and a certificate to [`resume`](crate::resume) from. Take a [`Solution`], or fill in the default.
///
/// Nothing in it is trusted. A role that is no biclique of the matrix is left out, and so is a certificate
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
}

impl From<Solution> for Start {
    fn from(Solution { roles, certificate, .. }: Solution) -> Self {
        Self { roles, capacity: certificate.capacity, weights: certificate.weights }
    }
}

/// The part of a start that holds.
pub(crate) struct Checked {
    /// Bicliques of the matrix.
    pub(crate) roles: Vec<Role>,
    /// Positive weights on distinct assignments, under which no biclique outweighs
    /// [`CAPACITY`](crate::incumbent::CAPACITY).
    pub(crate) weights: Vec<(User, Permission, u64)>,
}
