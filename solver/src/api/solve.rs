//! The library's entry points: set aside the given roles, cover the rest, and shape the result.

use super::call::Call;
use super::claims::least_size;
use super::constraints::{Conflict, Constraints, Objective};
use super::flat::FlatQuestion;
use super::monitor::Monitor;
use super::solution::Solution;
use super::start::Start;
use super::{given, inheritance};
use crate::model::{Matrix, Problem};
use crate::run::{Settings, Stop, with_threads};
use crate::schedule::CERTIFICATE_GRACE;

/// The tenths of the time for the flat policy, where its roles then inherit, and where new ones go between them too.
const TENTHS_BEFORE_INHERITANCE: u32 = 9;
const TENTHS_BEFORE_NEW_ROLES: u32 = 4;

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
/// which only branching proved must be proven again. A certificate whose check is not over a second after the
/// search would have stopped is left out.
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
    let call = Call::new(settings, settings.time_limit, monitor);
    with_threads(settings.threads, || {
        let whole = Problem::whole(matrix);
        let mut rules = constraints.rules(matrix);
        let fitting = given::given_roles(&whole, constraints, &rules)?;
        let given = given::rationed(&fitting, &mut rules)?;
        let checking = call.control.with_grace(CERTIFICATE_GRACE);
        let starts: Vec<_> = starts.iter().map(|start| start.sound_part(&whole, &checking)).collect();
        drop(checking);
        let call = Call { starts: &starts, ..call };
        let with_bound = |mut solution: Solution| {
            if constraints.objective == Objective::Size {
                let most_direct = constraints.max_direct.unwrap_or(usize::MAX);
                solution.objective_bound = least_size(matrix, solution.lower_bound, most_direct);
                solution.stop =
                    if solution.size() == solution.objective_bound { Stop::Proven } else { solution.stop };
            }
            solution
        };
        let keep = |solution| monitor.checkpoint(with_bound(solution));
        let tenths = match (constraints.hierarchy, constraints.objective) {
            (false, _) => 10,
            (true, Objective::Roles) => TENTHS_BEFORE_INHERITANCE,
            (true, Objective::Size) => TENTHS_BEFORE_NEW_ROLES,
        };
        let flat_call = call.part(tenths, 10);
        let question = FlatQuestion { whole: &whole, constraints, rules: &rules, call: &flat_call };
        let mut flat = match &given {
            Some(rationed) => question.answer_with_fewer_members(&fitting, rationed, &keep)?,
            None => question.answer(&fitting, &keep)?,
        };
        Ok(with_bound(if constraints.hierarchy {
            inheritance::add(flat, matrix, fitting.roles.len(), constraints, &rules, &call)
        } else {
            flat.swap_remove(0)
        }))
    })
}
