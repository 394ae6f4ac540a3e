//! Reads the sheets of an .xlsx workbook as records, each cell as the text that it stands for.

use std::io::{self, Cursor, Read};

use anyhow::{Context, Result, anyhow, ensure};
use calamine::{Cell, DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx, XlsxCellReader};

use super::limits::{self, MIB};
use super::record::{Record, Records};
use super::report::{quoted, quoted_list};
use super::source::Source;
use super::spelling::alike;

/// An opened workbook.
pub(super) struct Workbook(Xlsx<Cursor<Vec<u8>>>);

fn damaged(error: impl std::fmt::Display) -> anyhow::Error {
    let cause = quoted(&error.to_string());
    anyhow!("it is a truncated or damaged workbook ({cause}); copy it again, or save it as CSV")
}

impl Workbook {
    pub(super) fn open(source: Source<'_>) -> Result<Self> {
        let mut bytes = Vec::new();
        source.bytes.take(limits::UNPACKED).read_to_end(&mut bytes)?;
        check_archive(&bytes)?;
        Ok(Self(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?))
    }

    /// The name of the sheet with a name in any letter case, or else at a position counted from 1.
    pub(super) fn find(&self, wanted: &str) -> Result<String> {
        let names = self.0.sheet_names();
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
    pub(super) fn visible_sheets(&self) -> Vec<String> {
        let sheets = self.0.sheets_metadata().iter();
        let visible = sheets
            .filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet);
        visible.map(|sheet| sheet.name.clone()).collect()
    }

    /// The merged ranges of a sheet that span several rows, by their first cell.
    pub(super) fn tall_merges(&mut self, sheet: &str) -> Result<Vec<Dimensions>> {
        let mut merges = self.0.merge_cells_by_sheet_name(sheet).map_err(damaged)?;
        merges.retain(|merge| merge.end.0 > merge.start.0);
        merges.sort_by_key(|merge| merge.start);
        Ok(merges)
    }

    /// The rows of a sheet. A cell that is merged down over several rows counts in each of them.
    pub(super) fn rows<'a>(&'a mut self, sheet: &str, merges: &'a [Dimensions]) -> Result<Rows<'a>> {
        let cells = self.0.worksheet_cells_reader(sheet).map_err(damaged)?;
        let mut rows = Rows { cells, next: None, merges, carried: Vec::new() };
        rows.advance()?;
        Ok(rows)
    }
}

/// Refuses other zip archives, and those that unpack past the limits, whatever sizes they declare.
fn check_archive(bytes: &[u8]) -> Result<()> {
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
    let mut size = 0;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?;
        while let more @ 1.. =
            io::copy(&mut entry.by_ref().take(MIB as u64), &mut io::sink()).map_err(damaged)?
        {
            size += more;
            check(size)?;
        }
    }
    Ok(())
}

/// The records of one sheet.
pub(super) struct Rows<'a> {
    cells: XlsxCellReader<'a, Cursor<Vec<u8>>>,
    /// The next filled cell: its row, its column and its text.
    next: Option<(u32, u32, String)>,
    merges: &'a [Dimensions],
    /// For each column, the last row of its latest merged cell, and that cell's text.
    carried: Vec<(u32, String)>,
}

impl Rows<'_> {
    /// Returns the next filled cell, and looks ahead to the one after it.
    fn advance(&mut self) -> Result<Option<(u32, u32, String)>> {
        let current = self.next.take();
        while let Some((cell, style)) = self.cells.next_cell_with_style_id().map_err(damaged)? {
            let format = self.cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let text = text_of(&cell, format.map_or("", |format| &format.format_code));
            let (row, column) = cell.get_position();
            if !text.is_empty() {
                let in_order = current.as_ref().is_none_or(|before| (before.0, before.1) < (row, column));
                ensure!(in_order && column < limits::SHEET_COLUMNS, damaged("a cell is out of place"));
                self.next = Some((row, column, text));
                break;
            }
        }
        Ok(current)
    }

    /// Appends the cells before `column` that the sheet leaves out.
    fn pad(&self, record: &mut Record, row: u32, column: usize) -> Result<()> {
        while record.len() < column {
            let carried = self.carried.get(record.len()).filter(|(last, _)| row <= *last);
            record.push(carried.map_or("", |(_, text)| text));
            record.check_size()?;
        }
        Ok(())
    }
}

impl Records for Rows<'_> {
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        while let Some((row, ..)) = self.next {
            record.start(u64::from(row) + 1);
            while self.next.as_ref().is_some_and(|next| next.0 == row)
                && let Some((_, column, text)) = self.advance()?
            {
                self.pad(record, row, column as usize)?;
                record.push(&text);
                record.check_size()?;
                if let Ok(merge) = self.merges.binary_search_by_key(&(row, column), |merge| merge.start) {
                    self.carried.resize(self.carried.len().max(record.len()), (0, String::new()));
                    self.carried[column as usize] = (self.merges[merge].end.0, text);
                }
            }
            self.pad(record, row, self.carried.len())?;
            if record.extent() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A cell as text. A number keeps the leading zeros that a format such as `000` shows.
fn text_of(cell: &Cell<DataRef<'_>>, format: &str) -> String {
    let digits = if format.bytes().all(|byte| byte == b'0') { format.len().min(64) } else { 0 };
    match cell.get_value() {
        DataRef::Empty => String::new(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Int(number) => format!("{number:0digits$}"),
        DataRef::Float(number) => format!("{number:0digits$}"),
        DataRef::Bool(value) => value.to_string().to_uppercase(),
        DataRef::Error(error) => error.to_string(),
        // Excel's calendar ends with the year 9999.
        DataRef::DateTime(time) if time.is_duration() || !(0.0..2_958_466.0).contains(&time.as_f64()) => {
            time.as_f64().to_string()
        }
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
    }
}
