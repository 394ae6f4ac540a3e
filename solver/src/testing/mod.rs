//! What the tests of every layer share.

mod matrices;
pub(crate) mod oracle;
mod runs;

pub(crate) use matrices::{
    crown, dented_crown, matrix_where, polygon, random_groups, random_matrix, rings, side_by_side,
};
pub(crate) use oracle::{Cells, cells};
pub(crate) use runs::{Watch, settings, solve_problem, solve_with};
