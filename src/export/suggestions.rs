//! The table of suggestions, as CSV or as a workbook. As in every export, each name arrives intact or none does.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::csv;
use super::names::{Kind, Names, refuse_if};
use super::sheet::{self, Cell, SHEET_ROWS, SheetWriter, new_workbook};
use crate::input::NumericNames;
use crate::suggest::{COLUMNS, Suggestions};
use crate::wording::{number, quoted};

const CSV_CURE: &str = "Give -o a name that ends in .xlsx: a workbook stores every name as text.";

/// The format of the table.
#[derive(Clone, Copy)]
pub(crate) enum SuggestionTable {
    Csv,
    Workbook,
}

impl SuggestionTable {
    /// The format that a file's name asks for.
    pub(crate) fn for_path(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "xlsx" => Ok(Self::Workbook),
            "json" | "html" | "xls" | "ods" | "tsv" | "gz" => bail!(
                "cannot write {}: the table is CSV or a workbook, so end its name in .csv or .xlsx; \
                 --json prints JSON, and --report saves a page",
                path.display()
            ),
            _ => Ok(Self::Csv),
        }
    }

    /// The bytes of the file.
    pub(crate) fn content(self, suggestions: &Suggestions<'_>) -> Result<Vec<u8>> {
        self.check(suggestions)?;
        match self {
            Self::Csv => as_csv(suggestions),
            Self::Workbook => as_workbook(suggestions),
        }
    }

    /// Refuses what the format cannot hold.
    pub(crate) fn check(self, suggestions: &Suggestions<'_>) -> Result<()> {
        match self {
            Self::Csv => check_csv(suggestions),
            Self::Workbook => {
                ensure!(
                    suggestions.listed.len() <= SHEET_ROWS,
                    "a sheet holds {} suggestions, so nothing was written; raise --min-confidence, or save CSV",
                    number(SHEET_ROWS)
                );
                names(suggestions)
                    .check("a workbook", "Rename them in the input.", |_, name| sheet::rule(name))
            }
        }
    }
}

fn names<'a>(suggestions: &Suggestions<'a>) -> Names<'a> {
    let rows = suggestions.listed.iter().map(|suggestion| suggestions.cells(suggestion));
    let (users, permissions): (Vec<_>, Vec<_>) = rows.map(|[_, user, permission]| (user, permission)).unzip();
    Names {
        roles: [].into(),
        users: users.into_iter().collect(),
        permissions: permissions.into_iter().collect(),
    }
}

/// This table comes back from a spreadsheet. If `007` came back as `7`, and that is a name too, the change would
/// hit the wrong one.
fn check_csv(suggestions: &Suggestions<'_>) -> Result<()> {
    let access = suggestions.access;
    let (users, permissions) = (NumericNames::new(&access.users), NumericNames::new(&access.permissions));
    names(suggestions).check("CSV", CSV_CURE, |kind, name| {
        csv::rule(name)?;
        let numeric = if kind == Kind::User { &users } else { &permissions };
        refuse_if(numeric.like(name).len() > 1, "is the same number as another name, for a spreadsheet")
    })?;
    for suggestion in &suggestions.listed {
        if let Err(refusal) = csv::is_safe_to_split(&suggestion.reason) {
            let reason = quoted(&suggestion.reason);
            bail!(
                "CSV cannot hold the reason {reason}, which {refusal}, so nothing was written.\n{CSV_CURE}"
            );
        }
    }
    Ok(())
}

fn as_csv(suggestions: &Suggestions<'_>) -> Result<Vec<u8>> {
    let mut writer = csv::writer();
    writer.write_record(COLUMNS)?;
    for suggestion in &suggestions.listed {
        let [action, user, permission] = suggestions.cells(suggestion);
        writer.serialize((action, user, permission, suggestion.confidence, &suggestion.reason))?;
    }
    Ok(writer.into_inner()?)
}

fn as_workbook(suggestions: &Suggestions<'_>) -> Result<Vec<u8>> {
    let mut workbook = new_workbook()?;
    let mut writer = SheetWriter::new(workbook.add_worksheet().set_name("changes")?, &COLUMNS)?;
    for suggestion in &suggestions.listed {
        let evidence = [Cell::Number(suggestion.confidence), Cell::Text(&suggestion.reason)];
        writer.write_row(suggestions.cells(suggestion).map(Cell::Text).into_iter().chain(evidence))?;
    }
    writer.finish()?;
    Ok(workbook.save_to_buffer()?)
}
