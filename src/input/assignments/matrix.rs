//! Tables with users down the side, permissions across the top, and a mark where a user holds one.

use anyhow::{Result, bail, ensure};
use foldhash::HashMap;

use super::collector::Collector;
use super::matrix_cells::{MatrixSide, grants};
use crate::input::choice::TableView;
use crate::input::names::key;
use crate::input::options::{Doubt, Format, Options};
use crate::input::records::Record;
use crate::input::report::{Report, Skip};
use crate::wording::{quoted, quoted_list};

/// Reads the rows of a matrix.
pub(super) struct MatrixReader<'a> {
    options: &'a Options,
    /// The columns that name a row. If there are none, it goes by its number.
    pub(super) side: Vec<usize>,
    rows_read: usize,
    /// Whether each column holds something other than marks.
    passed_over: Vec<bool>,
    /// The parts of each column's name, one from each header row. None if its header is empty.
    headings: Vec<Vec<String>>,
    /// Working space for the two names of a pair, and for a row's granting cells: each one's column, and the
    /// column that has its text.
    names: (String, String),
    held: Vec<(usize, usize)>,
}

impl<'a> MatrixReader<'a> {
    pub(super) fn new(view: TableView<'_>, options: &'a Options, report: &mut Report) -> Result<Self> {
        ensure!(
            !options.expects_pairs(),
            "a matrix has no lists and no ranges of names; drop --split and the like"
        );
        let MatrixSide { naming, describing } = MatrixSide::find(view)?;
        let width = view.top.body.iter().map(Record::len).fold(view.columns.header.len(), usize::max);
        let is_passed_over =
            |column| naming.contains(&column) || describing.contains(&column) || view.filter.uses(column);
        let passed_over: Vec<_> = (0..width).map(is_passed_over).collect();
        let reader = Self {
            options,
            headings: headings(view, &passed_over),
            side: naming,
            rows_read: 0,
            passed_over,
            names: Default::default(),
            held: Vec::new(),
        };
        reader.refuse_twins()?;
        report.unused_columns = view.columns.names(&describing);
        if !describing.is_empty() {
            let names = quoted_list(&report.unused_columns);
            report
                .warnings
                .push(format!("these columns hold text rather than marks, and grant nothing: {names}"));
        }
        reader.note_parts(view.columns.names(&reader.side), report);
        Ok(reader)
    }

    /// Whether the rows are permissions and the columns users.
    pub(super) fn is_transposed(&self) -> bool {
        !self.options.permission.is_empty()
    }

    /// Notes what the names are made of. Several parts make a key.
    fn note_parts(&self, side: Vec<String>, report: &mut Report) {
        let Options { two_headers, levels, .. } = *self.options;
        let across = match (two_headers, levels && !self.is_transposed()) {
            (true, _) => vec!["upper header".to_owned(), "header".to_owned()],
            (false, true) => vec!["header".to_owned()],
            (false, false) => Vec::new(),
        };
        (report.user_columns, report.permission_columns) =
            if self.is_transposed() { (across, side) } else { (side, across) };
        report.permission_columns.extend(levels.then(|| "level".to_owned()));
    }

    fn refuse_twins(&self) -> Result<()> {
        let mut seen = HashMap::default();
        for (column, parts) in self.headings.iter().enumerate().filter(|(_, parts)| !parts.is_empty()) {
            if let Some(earlier) = seen.insert(parts, column) {
                let (name, first, second) = (quoted(&parts.join(" ")), earlier + 1, column + 1);
                let reason = format!(
                    "columns {first} and {second} are both named {name}; each needs a name of its own"
                );
                bail!(self.with_two_headers(Doubt::new(reason)));
            }
        }
        Ok(())
    }

    fn with_two_headers(&self, doubt: Doubt) -> Doubt {
        if self.options.two_headers || self.options.no_header {
            return doubt;
        }
        let options =
            self.options.with(|options| (options.format, options.two_headers) = (Format::Matrix, true));
        doubt.offer(options, "two header rows name the columns")
    }

    /// Adds the assignments of a row, or says why it has none.
    pub(super) fn read(&mut self, row: &Record, collector: &mut Collector) -> Result<Option<Skip>> {
        row.check_saved(|column| self.side.contains(&column) || self.passed_over.get(column) != Some(&true))?;
        self.rows_read += 1;
        self.find_held(row)?;
        if self.held.is_empty() {
            return Ok(Some(Skip::NoPermission));
        }
        let number = self.rows_read.to_string();
        let side =
            self.side.iter().map(|&column| row.cell(column)).chain(self.side.is_empty().then_some(&*number));
        if side.clone().all(str::is_empty) {
            return Ok(Some(Skip::NoUser));
        }
        let is_transposed = self.is_transposed();
        let (user, permission) = &mut self.names;
        for &(column, written) in &self.held {
            let across = self.headings[column].iter().map(String::as_str);
            let level = self.options.levels.then(|| row.cell(written));
            if is_transposed {
                key::compose(across, user);
                key::compose(side.clone().chain(level), permission);
            } else {
                key::compose(side.clone(), user);
                key::compose(across.chain(level), permission);
            }
            collector.add_all(user, [permission.as_str()])?;
        }
        Ok(None)
    }

    /// Finds the cells that grant access. One that is merged across counts under each of its headers.
    fn find_held(&mut self, row: &Record) -> Result<()> {
        self.held.clear();
        let is_headed = |column: usize| self.headings.get(column).is_some_and(|parts| !parts.is_empty());
        for (column, cell) in row.cells().enumerate() {
            let verdict = grants(cell, self.options);
            if verdict == Some(false) || self.passed_over.get(column) == Some(&true) {
                continue;
            }
            ensure!(
                is_headed(column),
                "line {} has {} in column {}, which has no header",
                row.line,
                quoted(cell),
                column + 1
            );
            if verdict.is_none() {
                bail!(self.unknown_mark(row, column));
            }
            let merged = row.merged.iter().find(|merged| merged.start == column).cloned();
            let covered = merged.unwrap_or(column..column + 1).filter(|&covered| is_headed(covered));
            self.held.extend(covered.map(|covered| (covered, column)));
        }
        Ok(())
    }

    fn unknown_mark(&self, row: &Record, column: usize) -> Doubt {
        let doubt = Doubt::new(format!(
            "line {} has {} under {}, which is no mark; write X, 1, yes or true for access, and nothing, 0, no or \
             false for none, or name each mark that grants access with --mark",
            row.line,
            quoted(row.cell(column)),
            quoted(&self.headings[column].join(" "))
        ));
        let doubt = if self.rows_read == 1 { self.with_two_headers(doubt) } else { doubt };
        doubt.offer(
            self.options.with(|options| options.levels = true),
            "such a cell is part of the permission",
        )
    }
}

/// The parts of each column's name. An upper header reaches to the right as far as the next, and without any
/// header a column goes by its number among the marks.
fn headings(view: TableView<'_>, passed_over: &[bool]) -> Vec<Vec<String>> {
    let (mut upper, mut number) = ("", 0);
    let heading = |(column, &is_passed_over): (usize, &bool)| {
        let name = view.columns.header.cell(column);
        if is_passed_over || (name.is_empty() && view.columns.has_header()) {
            return Vec::new();
        }
        number += 1;
        match view.top.upper_header.map(|row| row.cell(column)) {
            None if name.is_empty() => vec![number.to_string()],
            None => vec![name.to_owned()],
            Some(cell) => {
                upper = if cell.is_empty() { upper } else { cell };
                vec![upper.to_owned(), name.to_owned()]
            }
        }
    };
    passed_over.iter().enumerate().map(heading).collect()
}
