//! Excel workbooks.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};

use crate::advice::Export;
use crate::reading::{USUAL, owned, read};

/// A sheet of text cells, from rows of comma-separated ones.
fn sheet(name: &str, text: &str) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.set_name(name).unwrap();
    for (line, row) in text.lines().zip(0..) {
        sheet.write_row(row, 0, line.split(',')).unwrap();
    }
    sheet
}

pub(crate) fn workbook(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut workbook = Workbook::new();
    sheets.into_iter().for_each(|sheet| workbook.push_worksheet(sheet));
    workbook.save_to_buffer().unwrap()
}

const TABLE: &str = "user,group\nann,mail\nann,vpn\nbob,mail";

#[test]
fn several_tables_need_a_choice() {
    let bytes = workbook([sheet("Old", "user,group\ncat,git"), sheet("New", TABLE)]);
    read(&bytes, "").fails_with(r#"several sheets: "Old", "New""#).notes("--sheet");
    Export::new(&bytes).is_offered_as("", &owned(&USUAL));
    read(&bytes, "--sheet new").gives(&USUAL);
    read(&bytes, "--sheet 1 --sheet New").gives(&[USUAL[0], USUAL[1], USUAL[2], ("cat", "git")]);
    read(&bytes, "--sheet Next").fails_with(r#"no sheet "Next""#);
}

#[test]
fn sheets_that_are_empty_hidden_or_notes_need_no_choice() {
    let mut hidden = sheet("Old", "user,group\ncat,git");
    hidden.set_hidden(true);
    read(workbook([sheet("Empty", ""), hidden, sheet("Data", TABLE)]), "").gives(&USUAL).without_warning();
    read(workbook([sheet("Read me", "Made by,IT"), sheet("Data", TABLE)]), "").gives(&USUAL).warns("Read me");
    read(workbook([sheet("Empty", "")]), "").fails_with("all empty");
}

#[test]
fn numbers_dates_and_truth_values_read_as_they_are_shown() {
    let mut cells = sheet("Data", "user,group,keep\n,,true\n,,true\n007,1e3");
    let date = ExcelDateTime::from_ymd(2024, 2, 29).unwrap();
    cells.write(1, 0, 123_456_789_012_i64).unwrap().write(1, 1, 1.5).unwrap().write(3, 2, true).unwrap();
    cells.write_with_format(2, 0, 42, &Format::new().set_num_format("00000")).unwrap();
    cells.write_with_format(2, 1, &date, &Format::new().set_num_format("d/m/yy")).unwrap();
    read(workbook([cells]), "--where keep=True").gives(&[
        ("123456789012", "1.5"),
        ("00042", "2024-02-29"),
        ("007", "1e3"),
    ]);
}

#[test]
fn a_merged_cell_counts_in_each_of_its_rows() {
    let mut cells = sheet("Data", "user,group\n,mail\n,vpn\nbob,mail\n,git");
    cells.merge_range(1, 0, 2, 0, "ann", &Format::new()).unwrap();
    read(workbook([cells]), "").gives(&USUAL).warns("1 row without a user (line 5)");
}

#[test]
fn a_cell_merged_across_counts_under_each_header_of_a_matrix_and_once_elsewhere() {
    let mut matrix = sheet("Data", "\nuser,mail,vpn\nann\nbob,X");
    matrix.merge_range(0, 0, 0, 2, "Access", &Format::new()).unwrap();
    matrix.merge_range(2, 1, 2, 2, "X", &Format::new()).unwrap();
    read(workbook([matrix]), "").gives(&USUAL);
    let mut pairs = sheet("Data", TABLE);
    pairs.merge_range(4, 0, 4, 1, "End of the list", &Format::new()).unwrap();
    read(workbook([pairs]), "").gives(&USUAL);
}

#[test]
fn a_formula_without_a_result_is_refused_by_its_cell() {
    let bytes = include_bytes!("../fixtures/tricky/formula_without_result.xlsx");
    read(bytes, "").fails_with("cell B3 has a formula with no saved result");
    let mut cells = sheet("Data", "user,group\nann,mail\nann,vpn\nbob");
    cells.write(3, 1, Formula::new("=B2").set_result("mail")).unwrap();
    read(workbook([cells]), "").gives(&USUAL);
}

#[test]
fn cells_far_apart_cost_nothing() {
    let mut cells = sheet("Data", TABLE);
    cells.write(1_048_575, 16_383, "note").unwrap();
    read(workbook([cells]), "").gives(&USUAL);
}

#[test]
fn a_truncated_workbook_and_another_archive_are_refused() {
    let bytes = workbook([sheet("Data", TABLE)]);
    read(&bytes[..bytes.len() / 2], "").fails_with("truncated or damaged workbook");
    read(archive("access.csv", 1), "").fails_with("no .xlsx workbook");
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    read(archive("xl/_rels/workbook.xml.rels", 65), "").fails_with("250 times its size");
}

/// A zip archive of one file of spaces.
fn archive(name: &str, mebibytes: usize) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&vec![b' '; mebibytes << 20]).unwrap();
    archive.finish().unwrap().into_inner()
}
