//! A table as the choice of columns sees it.

use crate::input::options::Options;
use crate::input::table::{Columns, Filter, TableTop};

/// What is known of a table before its rows are read.
#[derive(Clone, Copy)]
pub(crate) struct TableView<'a> {
    pub(crate) options: &'a Options,
    pub(crate) top: &'a TableTop<'a>,
    pub(crate) columns: &'a Columns,
    pub(crate) filter: &'a Filter,
}
