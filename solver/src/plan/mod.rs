//! The library's entry points: set aside the given roles, cover the rest, and shape the result.

mod constraints;
mod limited;
mod relay;

pub use constraints::{Conflict, Constraints};

use std::time::Duration;

use crate::control::{Control, with_threads};
use crate::matrix::Matrix;
use crate::monitor::{Monitor, Phase};
use crate::settings::Settings;
use crate::shape::{Given, Scope, lean};
use crate::solution::{Role, Solution, Stop};
use crate::solve::resume::check;
use crate::start::{Checked, Start};

/// Finds the fewest roles that grant exactly the matrix, or the best that the time limit allows.
///
/// The roles are lean: they have few links, and no user or permission could be taken out of one.
pub fn solve(matrix: &Matrix, settings: &Settings, monitor: &dyn Monitor) -> Solution {
    solve_constrained(matrix, &Constraints::default(), settings, monitor)
        .expect("there is no constraint to break")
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
    resume(matrix, &[], constraints, settings, monitor)
}

/// As [`solve_constrained`], but going on from what earlier searches found.
///
/// Each component of the kernel takes the best cover and the best certificate that any start has for it. The
/// result is no worse than a start that was found for the same matrix and constraints, except that a bound
/// which only branching proved must be proven again. The time limit does not cut the starts' check short.
///
/// ```
/// use rolemin_solver::{Constraints, Matrix, Permission, Settings, User, resume, solve};
///
/// let pairs = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)];
/// let matrix = Matrix::from_pairs(&pairs.map(|(u, p)| (User(u), Permission(p))))?;
/// let mut settings = Settings::default();
/// let earlier = solve(&matrix, &settings, &());
/// settings.time_limit = Some(std::time::Duration::ZERO);
/// assert!(resume(&matrix, &[earlier.into()], &Constraints::default(), &settings, &())?.is_optimal());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn resume(
    matrix: &Matrix,
    starts: &[Start],
    constraints: &Constraints,
    settings: &Settings,
    monitor: &dyn Monitor,
) -> Result<Solution, Conflict> {
    let run = Run::new(settings, settings.time_limit, monitor);
    with_threads(settings.threads, || {
        let given = given(matrix, constraints)?;
        let untimed = Control::new(None, monitor);
        let starts: Vec<_> = starts.iter().map(|start| check(start, matrix, &untimed)).collect();
        let rest = (!given.roles.is_empty()).then(|| Scope::whole(matrix).left_by(&given.roles));
        let scope = Scope { allowed: matrix, required: rest.as_ref().unwrap_or(matrix) };
        let with_given = |mut solution: Solution| {
            solution.lower_bound += given.roles.len();
            solution.roles = given.assign(solution.roles);
            (solution.kept, solution.birthright) = (given.kept.clone(), given.birthright);
            solution
        };
        let (run, keep) =
            (Run { starts: &starts, ..run }, |solution| monitor.checkpoint(with_given(solution)));
        limited::cover(scope, given.roles.len(), constraints, &run, &keep).map(with_given)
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

/// Enough to make the roles of all but the largest inputs lean after the time limit.
const OVERTIME: Duration = Duration::from_millis(500);

/// One call of the solver.
struct Run<'a> {
    settings: &'a Settings,
    monitor: &'a dyn Monitor,
    starts: &'a [Checked],
    /// Ends the searches.
    control: Control<'a>,
    /// Ends the cutting of links. It may outlast the time limit by [`OVERTIME`].
    finish: Control<'a>,
}

impl<'a> Run<'a> {
    fn new(settings: &'a Settings, time_limit: Option<Duration>, monitor: &'a dyn Monitor) -> Self {
        Self {
            settings,
            monitor,
            starts: &[],
            control: Control::new(time_limit, monitor),
            finish: Control::new(time_limit.map(|limit| limit.saturating_add(OVERTIME)), monitor),
        }
    }

    /// The same call with its time up and nobody watching: it makes of a cover what a time limit would.
    fn out_of_time(&self) -> Self {
        Self { starts: self.starts, ..Self::new(self.settings, Some(Duration::ZERO), &()) }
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
