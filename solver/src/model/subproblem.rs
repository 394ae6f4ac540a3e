//! A problem cut down to some of its assignments.
//!
//! Two assignments are compatible in the subproblem exactly when they are in the problem, since that
//! depends only on their own users and permissions. All other rows and columns are dropped.

use super::index::{Assignment, Permission};
use super::matrix::Matrix;
use super::problem::Problem;

pub(crate) struct Subproblem {
    pub(crate) problem: Problem,
    /// For each of its assignments, the one that it stands for.
    pub(crate) origins: Vec<Assignment>,
}

impl Subproblem {
    /// Requires only `kept`, which must be in rising order.
    pub(crate) fn new(parent: &Problem, kept: Vec<Assignment>) -> Self {
        let held = kept.iter().map(|&assignment| parent.permission(assignment));
        let numbering = Numbering::new(held, parent.allowed().permission_count());
        let rows: Vec<_> = kept.chunk_by(|&left, &right| parent.user(left) == parent.user(right)).collect();
        let allowed_of = |row: &&[Assignment]| {
            parent
                .allowed()
                .permissions_of(parent.user(row[0]))
                .iter()
                .filter_map(|&held| numbering.get(held))
        };
        let required = || {
            rows.iter().map(|row| row.iter().filter_map(|&at| numbering.get(parent.permission(at)))).collect()
        };
        let permissions = numbering.kept.len();
        let allowed = || Matrix::from_rows(rows.iter().map(allowed_of).collect(), permissions);
        Self { problem: Problem::build(allowed, required), origins: kept }
    }

    /// Requires only the assignments that pass a test.
    pub(crate) fn filtered(parent: &Problem, mut keep: impl FnMut(Assignment) -> bool) -> Self {
        Self::new(parent, parent.assignments().filter(|&assignment| keep(assignment)).collect())
    }

    /// The assignment of the parent that one of its own stands for.
    #[inline]
    pub(crate) fn origin(&self, assignment: Assignment) -> Assignment {
        self.origins[assignment.index()]
    }

    /// The same, with users and permissions swapped.
    pub(crate) fn transposed(self) -> Self {
        let Self { problem, origins } = self;
        let by_column = problem.allowed().permissions().flat_map(|permission| problem.column(permission));
        let origins = by_column.map(|assignment| origins[assignment.index()]).collect();
        Self { problem: problem.transposed(), origins }
    }

    /// Turns the matrix, if need be, so that bit rows over one user's permissions are the cheaper view.
    pub(crate) fn oriented(self) -> Self {
        if self.problem.allowed().is_cheaper_transposed() { self.transposed() } else { self }
    }

    /// Names the origins as those of `parent`, of whose problem this is a subproblem.
    pub(crate) fn within(mut self, parent: &Self) -> Self {
        self.origins.iter_mut().for_each(|origin| *origin = parent.origins[origin.index()]);
        self
    }
}

/// New numbers for some permissions, in the old order.
struct Numbering {
    kept: Vec<Permission>,
    /// The new number of each old one. Left empty for a few among many, which are found by search.
    table: Vec<Option<Permission>>,
}

impl Numbering {
    /// The table pays once there is an assignment for every so many of its entries.
    const SPARSE: usize = 64;

    fn new(permissions: impl ExactSizeIterator<Item = Permission>, count: usize) -> Self {
        let (mut kept, mut table) = (Vec::new(), Vec::new());
        if permissions.len() < count / Self::SPARSE {
            kept.extend(permissions);
            kept.sort_unstable();
            kept.dedup();
        } else {
            table.resize(count, None);
            permissions.for_each(|permission| table[permission.index()] = Some(permission));
            for number in table.iter_mut().flatten() {
                kept.push(std::mem::replace(number, Permission(kept.len() as u32)));
            }
        }
        Self { kept, table }
    }

    #[inline]
    fn get(&self, permission: Permission) -> Option<Permission> {
        match self.table.get(permission.index()) {
            Some(&number) => number,
            None => self.kept.binary_search(&permission).ok().map(|number| Permission(number as u32)),
        }
    }
}
