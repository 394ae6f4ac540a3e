//! Rows become a table: where it starts, what its columns are, and which rows count.

mod cell_list;
mod columns;
mod fill_down;
mod filter;
mod first_row;
pub(crate) mod grid;
pub(crate) mod header;
mod marks;
mod shape;
mod top;
pub(crate) mod vocabulary;

pub(crate) use cell_list::{ListSyntax, inside_brackets, starts_distinguished_name};
pub(crate) use columns::{Columns, name_in};
pub(crate) use fill_down::FillDown;
pub(crate) use filter::{CellTest, Filter};
pub(crate) use marks::mark;
pub(crate) use shape::RowShape;
pub(crate) use top::{Certainty, TableTop};
