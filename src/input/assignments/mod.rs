//! Rows become assignments, which are then expanded, narrowed and numbered.

mod attributes;
mod collector;
mod groups;
mod layout;
mod matrix;
mod matrix_cells;
mod members;
mod named;
mod numberer;
mod pair_list;
mod pairs;
mod rows;
mod table;

pub(crate) use attributes::{Attribute, Descriptions};
pub(crate) use collector::Collector;
pub(crate) use groups::{drop_emptied_groups, expand_groups, warning_of_groups};
pub(crate) use named::Assignments;
pub(crate) use rows::read_rows;
pub(crate) use table::TableReader;
