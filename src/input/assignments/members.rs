//! Tables with permissions across the top, and the users of each below it.

use anyhow::{Result, ensure};

use super::collector::Collector;
use crate::input::records::Record;
use crate::wording::quoted;

/// Adds the assignments of a row.
pub(super) fn read(header: &Record, row: &Record, collector: &mut Collector) -> Result<()> {
    row.check_saved(|_| true)?;
    for (column, user) in row.cells().enumerate().filter(|(_, cell)| !cell.is_empty()) {
        let permission = header.cell(column);
        ensure!(
            !permission.is_empty(),
            "line {} has {} in column {}, which has no header; add one",
            row.line,
            quoted(user),
            column + 1
        );
        collector.add_all(user, [permission])?;
    }
    Ok(())
}
