//! Opens an .xlsx workbook within the limits, and finds its sheets.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, anyhow, ensure};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use memchr::memmem;

use super::rows::{SheetNotes, SheetRows, damaged};
use crate::input::bytes::Source;
use crate::input::limits::{self, MIB};
use crate::input::names::alike;
use crate::wording::{quoted, quoted_list};

/// An opened workbook.
pub(crate) struct Workbook {
    sheets: Xlsx<Cursor<Vec<u8>>>,
    /// If not, the search for formulas, which costs a pass over the sheet, is spared.
    may_have_formulas: bool,
}

impl Workbook {
    pub(crate) fn open(source: Source) -> Result<Self> {
        let mut bytes = Vec::new();
        source.bytes.take(limits::UNPACKED).read_to_end(&mut bytes)?;
        let may_have_formulas = scan_archive(&bytes)?;
        Ok(Self { sheets: Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, may_have_formulas })
    }

    /// The name of the sheet with a name in any letter case, or else at a position counted from 1.
    pub(crate) fn find(&self, wanted: &str) -> Result<String> {
        let names = self.sheets.sheet_names();
        let at_position = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        names
            .iter()
            .find(|name| alike(name.trim(), wanted.trim()))
            .or_else(at_position)
            .cloned()
            .with_context(|| {
                format!("there is no sheet {}; --sheet takes one of {}", quoted(wanted), quoted_list(&names))
            })
    }

    /// The names of the worksheets that are not hidden.
    pub(crate) fn visible_sheets(&self) -> Vec<String> {
        let sheets = self.sheets.sheets_metadata().iter();
        let visible = sheets
            .filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet);
        visible.map(|sheet| sheet.name.clone()).collect()
    }

    /// What changes the meaning of a sheet's cells. Finding it takes a pass or two over the sheet.
    pub(crate) fn notes(&mut self, sheet: &str) -> Result<SheetNotes> {
        let mut merges = self.sheets.merge_cells_by_sheet_name(sheet).map_err(damaged)?;
        merges.sort_by_key(|merge| merge.start);
        let unsaved = if self.may_have_formulas { self.unsaved_formulas(sheet)? } else { Vec::new() };
        Ok(SheetNotes { merges, unsaved })
    }

    pub(crate) fn rows<'a>(&'a mut self, sheet: &str, notes: &'a SheetNotes) -> Result<SheetRows<'a>> {
        SheetRows::new(self.sheets.worksheet_cells_reader(sheet).map_err(damaged)?, notes)
    }

    /// The row and column of each formula that has no saved result, as scripts write them.
    fn unsaved_formulas(&mut self, sheet: &str) -> Result<Vec<(u32, u32)>> {
        let mut cells = self.sheets.worksheet_cells_reader(sheet).map_err(damaged)?;
        let mut unsaved = Vec::new();
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                unsaved.push(cell.pos);
            }
        }
        Ok(unsaved)
    }
}

/// Refuses other zip archives, and those that unpack past the limits, whatever sizes they declare.
/// Returns whether there may be a formula in it.
fn scan_archive(bytes: &[u8]) -> Result<bool> {
    let check = |size| {
        limits::check_unpacked(bytes.len() as u64, size)
            .map_err(|error| anyhow!("{error}; save the sheet as CSV"))
    };
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    ensure!(
        archive
            .file_names_raw()
            .any(|name| name.to_ascii_lowercase().ends_with(b".xml.rels") && name.starts_with(b"xl")),
        "it is a zip archive but no .xlsx workbook; unpack it, or save it as .xlsx or CSV"
    );
    check(archive.decompressed_size().map_or(0, |size| size.try_into().unwrap_or(u64::MAX)))?;
    let (mut size, mut block, mut may_have_formulas) = (0, Vec::new(), false);
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?;
        while entry.by_ref().take(MIB as u64).read_to_end(&mut block).map_err(damaged)? > 0 {
            size += block.len() as u64;
            check(size)?;
            // The end of a block cannot cut both the tag that opens a formula and the one that closes it.
            let tags = ["<f>", "<f ", "</f>", ":f>", ":f "];
            may_have_formulas |= tags.iter().any(|tag| memmem::find(&block, tag.as_bytes()).is_some());
            block.clear();
        }
    }
    Ok(may_have_formulas)
}
