//! Maximal bicliques for callers: counted, or streamed one at a time.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use super::kernel::Kernel;
use super::monitor::{Monitor, watched_by};
use crate::bicliques::{MaximalBiclique, Visitor, count_bicliques, enumerate};
use crate::model::{Matrix, Permission, Problem, Role, Subproblem, User};
use crate::run::with_threads;

/// The maximal bicliques of a matrix or of its kernel. Both sides of each are non-empty.
///
/// ```
/// use rolemin_solver::{Bicliques, Matrix, Permission, User};
///
/// let pairs = [(0, 0), (0, 1), (1, 1), (1, 2)].map(|(u, p)| (User(u), Permission(p)));
/// let matrix = Matrix::from_pairs(&pairs)?;
/// assert_eq!(Bicliques::of(&matrix).count(u64::MAX, &()), Some(3));
/// # Ok::<(), rolemin_solver::TooLarge>(())
/// ```
pub struct Bicliques {
    problem: Problem,
    /// The caller's index for each of the problem's users, and for each of its permissions.
    indices: (Vec<u32>, Vec<u32>),
    is_transposed: bool,
    threads: Option<NonZeroUsize>,
}

impl Bicliques {
    /// The bicliques to which no user and no permission can be added.
    pub fn of(matrix: &Matrix) -> Self {
        let whole = Problem::whole(matrix);
        Self::new(&whole, Subproblem::new(&whole, whole.assignments().collect()))
    }

    /// The maximal sets of the kernel's assignments that one role can grant, each given as the users and
    /// permissions that it spans. The kernel must be that of this matrix.
    pub fn of_kernel(matrix: &Matrix, kernel: &Kernel) -> Self {
        let whole = Problem::whole(matrix);
        Self::new(&whole, kernel.within(&whole))
    }

    fn new(whole: &Problem, subproblem: Subproblem) -> Self {
        let is_transposed = subproblem.problem.allowed().is_cheaper_transposed();
        let Subproblem { problem, origins } =
            if is_transposed { subproblem.transposed() } else { subproblem };
        let mut indices =
            (vec![0; problem.allowed().user_count()], vec![0; problem.allowed().permission_count()]);
        for (assignment, origin) in problem.assignments().zip(origins) {
            let (User(user), Permission(held)) = whole.pair(origin);
            let (row, column) = problem.pair(assignment);
            (indices.0[row.index()], indices.1[column.index()]) =
                if is_transposed { (held, user) } else { (user, held) };
        }
        Self { problem, indices, is_transposed, threads: None }
    }

    /// Sets the number of threads. The default, `None`, uses every core.
    #[must_use]
    pub fn threads(self, threads: Option<NonZeroUsize>) -> Self {
        Self { threads, ..self }
    }

    /// Their number; `None` if it is above `most`, or if the monitor stops the count.
    pub fn count(&self, most: u64, monitor: &dyn Monitor) -> Option<u64> {
        with_threads(self.threads, || count_bicliques(&self.problem, most, &watched_by(monitor)))
    }

    /// Calls `visit` once for each, from any thread and in no fixed order. Returns whether it reached the
    /// end, which it does not once `visit` breaks or the monitor stops it.
    pub fn for_each(&self, monitor: &dyn Monitor, visit: impl Fn(&Role) -> ControlFlow<()> + Sync) -> bool {
        let control = watched_by(monitor);
        let start = || Speller { bicliques: self, role: Role::default(), visit: &visit };
        with_threads(self.threads, || enumerate(&self.problem, &mut control.unlimited(), start).is_complete)
    }
}

/// Spells bicliques out in the caller's indices.
struct Speller<'a> {
    bicliques: &'a Bicliques,
    role: Role,
    visit: &'a (dyn Fn(&Role) -> ControlFlow<()> + Sync),
}

impl Visitor for Speller<'_> {
    fn visit(&mut self, found: MaximalBiclique) -> ControlFlow<()> {
        let (Bicliques { indices, is_transposed, .. }, Role { users, permissions }) =
            (self.bicliques, &mut self.role);
        let rows = found.users().map(|row| indices.0[row.index()]);
        let columns = found.permissions.iter().map(|column| indices.1[column.index()]);
        users.clear();
        permissions.clear();
        if *is_transposed {
            users.extend(columns.map(User));
            permissions.extend(rows.map(Permission));
        } else {
            users.extend(rows.map(User));
            permissions.extend(columns.map(Permission));
        }
        users.sort_unstable();
        permissions.sort_unstable();
        (self.visit)(&self.role)
    }
}
