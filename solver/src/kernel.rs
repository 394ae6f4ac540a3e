//! What the dominance reduction leaves of a matrix.

use crate::control::Control;
use crate::index::{Permission, User};
use crate::matrix::Matrix;
use crate::problem::Problem;
use crate::reduce::{Reduction, components};

/// The assignments that still need a role once no assignment dominates another.
///
/// The minimum for the matrix is the minimum for the kernel plus the forced roles.
#[derive(Clone, Debug)]
pub struct Kernel {
    assignments: Vec<(User, Permission)>,
    forced_roles: usize,
}

impl Kernel {
    /// The assignments, by user and then by permission. Which of two that dominate each other stays
    /// may vary from run to run; the kernel's shape does not.
    pub fn assignments(&self) -> &[(User, Permission)] {
        &self.assignments
    }

    /// The number of assignments.
    pub fn assignment_count(&self) -> usize {
        self.assignments.len()
    }

    /// The number of roles that the reduction fixes.
    pub fn forced_roles(&self) -> usize {
        self.forced_roles
    }
}

/// Runs the dominance reduction of Ene et al. to its end, on the current rayon pool.
pub fn reduce(matrix: &Matrix) -> Kernel {
    let (whole, control) = (Problem::whole(matrix), Control::new(None, &()));
    let mut reduction = Reduction::new(&whole);
    reduction.remove_inclusions(&control);
    reduction.remove_dominators(&control);
    let remainder = reduction.remainder();
    let components =
        components(&remainder.problem, &mut control.unlimited()).expect("nothing stops this search");
    let (forced, others): (Vec<_>, Vec<_>) = components.iter().partition(|component| component.len() == 1);
    let mut assignments: Vec<_> =
        others.concat().iter().map(|at| whole.pair(remainder.origins[at.index()])).collect();
    assignments.sort_unstable();
    Kernel { assignments, forced_roles: forced.len() }
}
