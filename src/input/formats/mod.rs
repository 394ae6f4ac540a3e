//! The formats that are no tables. Each hands its assignments to the collector.

pub(crate) mod cxt;
pub(crate) mod json;
pub(crate) mod ldif;
pub(crate) mod mtx;
pub(crate) mod python_lists;
pub(crate) mod rmp;
