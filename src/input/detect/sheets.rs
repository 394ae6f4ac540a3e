//! Chooses among the sheets of a workbook.

use anyhow::{Result, bail};

use crate::input::options::{Doubt, Options};
use crate::input::records::{SheetNotes, Workbook, first_rows};
use crate::input::report::Report;
use crate::input::table::header::{has_known_header, is_matrix};
use crate::wording::quoted_list;

/// The most rows of several cells on a sheet that is taken for notes, and passed over with a warning.
const ROWS_OF_NOTES: usize = 10;

/// The one visible sheet with content, or the one that clearly holds access data while the others hold notes.
pub(crate) fn only_sheet(workbook: &mut Workbook, options: &Options, report: &mut Report) -> Result<String> {
    let (mut tables, mut notes) = (Vec::new(), Vec::new());
    let mut clear = false;
    for sheet in workbook.visible_sheets() {
        let rows = first_rows(&mut workbook.rows(&sheet, &SheetNotes::default())?)?;
        let known = has_known_header(&rows, options) || is_matrix(&rows, options);
        clear |= known;
        if known || rows.iter().filter(|row| row.filled().nth(1).is_some()).count() > ROWS_OF_NOTES {
            tables.push(sheet);
        } else if !rows.is_empty() {
            notes.push(sheet);
        }
    }
    match (&tables[..], &notes[..]) {
        ([], []) => bail!("its visible sheets are all empty; a hidden one can be read with --sheet"),
        ([sheet], []) | ([], [sheet]) => Ok(sheet.clone()),
        ([sheet], _) if clear => {
            report
                .warnings
                .push(format!("other sheets were not read: {}; --sheet chooses", quoted_list(&notes)));
            Ok(sheet.clone())
        }
        _ => {
            let all = quoted_list(tables.iter().chain(&notes));
            let mut doubt =
                Doubt::new(format!("it has several sheets: {all}; choose one or more with --sheet"));
            let together = (tables.len() > 1).then_some(&tables[..]);
            for sheets in together.into_iter().chain(tables.chunks(1)).chain(notes.chunks(1)) {
                doubt = doubt.offer(options.with(|options| options.sheet = sheets.to_vec()), "");
            }
            bail!(doubt)
        }
    }
}
