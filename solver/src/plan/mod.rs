//! The library's entry points: set aside the given roles, cover the rest, and shape the result.

mod constraints;
mod limited;
mod relay;

pub use constraints::{Conflict, Constraints};

use crate::control::{Control, with_threads};
use crate::matrix::Matrix;
use crate::monitor::{Monitor, Phase};
use crate::settings::Settings;
use crate::shape::{Given, Scope, lean};
use crate::solution::{Role, Solution, Stop};

/// Finds the fewest roles that grant exactly the matrix, or the best that the time limit allows.
///
/// The roles are lean: they have few links, and no user or permission could be taken out of one.
pub fn solve(matrix: &Matrix, settings: &Settings, monitor: &dyn Monitor) -> Solution {
    let (run, scope) = (Run::new(settings, monitor), Scope::whole(matrix));
    with_threads(settings.threads, || {
        run.lean(scope, crate::solve::run(&scope.problem(), settings, &run.control))
    })
}

/// As [`solve()`], under constraints. Roles and direct grants together still give exactly the matrix.
///
/// ```
/// use rolemin_solver::{Constraints, Matrix, Permission, Settings, User, solve_constrained};
///
/// // Three users share two permissions, and the last has one more.
/// let pairs = [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)];
/// let matrix = Matrix::from_pairs(&pairs.map(|(u, p)| (User(u), Permission(p))))?;
/// let mut constraints = Constraints::default();
/// constraints.max_roles = Some(1);
/// let solution = solve_constrained(&matrix, &constraints, &Settings::default(), &())?;
/// assert_eq!(solution.direct_grants, [(User(2), Permission(2))]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_constrained(
    matrix: &Matrix,
    constraints: &Constraints,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Solution, Conflict> {
    let run = Run::new(settings, monitor);
    with_threads(settings.threads, || {
        let given = given(matrix, constraints)?;
        let rest = (!given.roles.is_empty()).then(|| Scope::whole(matrix).left_by(&given.roles));
        let scope = Scope { allowed: matrix, required: rest.as_ref().unwrap_or(matrix) };
        let mut solution = limited::cover(scope, given.roles.len(), constraints, &run)?;
        solution.lower_bound += given.roles.len();
        solution.roles = given.assign(solution.roles);
        (solution.kept, solution.birthright) = (given.kept, given.birthright);
        Ok(solution)
    })
}

fn given<'a>(matrix: &'a Matrix, constraints: &Constraints) -> Result<Given<'a>, Conflict> {
    let mut given = Given::new(matrix, &constraints.keep, constraints.min_users.max(1));
    if constraints.birthright {
        given.add_birthright();
    }
    let roles = given.roles.len();
    match given.birthright.map(|place| &given.roles[place]) {
        Some(Role { users, .. }) if users.len() < constraints.min_users => {
            Err(Conflict::TooFewUsers { users: users.len() })
        }
        _ if constraints.max_roles.is_some_and(|most| roles > most) => Err(Conflict::TooManyGiven { roles }),
        _ => Ok(given),
    }
}

/// One call of the solver.
struct Run<'a> {
    settings: &'a Settings,
    /// Ends the searches.
    control: Control<'a>,
    /// Ends the cutting of links. That takes about linear time, so the time limit does not.
    finish: Control<'a>,
}

impl<'a> Run<'a> {
    fn new(settings: &'a Settings, monitor: &'a dyn Monitor) -> Self {
        Self {
            settings,
            control: Control::new(settings.time_limit, monitor),
            finish: Control::new(None, monitor),
        }
    }

    /// Makes an exact cover lean, which can even save a role of one that is not the minimum.
    fn lean(&self, scope: Scope, mut cover: Solution) -> Solution {
        self.control.announce(Phase::Links);
        lean(scope, &mut cover.roles, &self.finish);
        if cover.roles.len() == cover.lower_bound {
            cover.stop = Stop::Proven;
        }
        cover
    }
}
