//! Who holds what, by name.

use rolemin_solver::Matrix;

/// An access matrix with the names of its rows and columns.
///
/// Every user and permission has an assignment. Indices follow the order of the names, so that
/// nothing downstream depends on the order of the input's rows.
pub(crate) struct Access {
    pub(crate) users: Vec<String>,
    pub(crate) permissions: Vec<String>,
    pub(crate) matrix: Matrix,
}
