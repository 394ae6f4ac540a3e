//! Reads access data as people export it.
//!
//! A misread becomes a wrong policy. So every reader gives the same result as it would from a clean file,
//! or a message that names the cause and the option that settles it.
//!
//! Each input is opened (`source`) and read as a `workbook` or as `text`, whose layout `detect` finds.
//! Rows of either go to `table`, and every reader hands its assignments to the `collector`.

mod collector;
mod detect;
mod file;
pub(crate) mod key;
mod limits;
mod names;
mod options;
mod order;
mod record;
mod report;
mod source;
mod spelling;
mod table;
mod text;
mod workbook;

use anyhow::{Context, Result, ensure};

use crate::access::Access;
use crate::wording::{count, escaped};
use file::Inputs;
pub(crate) use options::Options;
pub(crate) use report::Report;
use report::listed;
use source::{Source, is_standard_input};

/// The access that the inputs hold, and how they were read.
pub(crate) struct Reading {
    pub(crate) access: Access,
    /// One for each file or sheet, and at least one.
    pub(crate) reports: Vec<Report>,
    /// How many times an assignment came again.
    pub(crate) repeats: usize,
    warnings: Vec<String>,
}

/// Reads all inputs as one.
pub(crate) fn read(options: &Options) -> Result<Reading> {
    ensure!(
        !(options.format.is_columnless() && options.expects_table()),
        "--format {} has no columns, so --user, --permission, --split and --where do not apply",
        options.format.name()
    );
    let standard_inputs = options.paths().iter().filter(|path| is_standard_input(path)).count();
    ensure!(standard_inputs <= 1, "standard input can be read only once; give - once");

    let mut inputs = Inputs::default();
    for path in options.paths() {
        let name =
            if is_standard_input(path) { "standard input".to_owned() } else { path.display().to_string() };
        let context = format!("cannot read {}", escaped(&name));
        Source::open(path).and_then(|source| inputs.read(source, name, options)).context(context)?;
    }
    Reading::new(inputs, options)
}

impl Reading {
    fn new(Inputs { collector, reports, .. }: Inputs, options: &Options) -> Result<Self> {
        let places = || listed(reports.iter().map(Report::place));
        let has_sheet = reports.iter().any(|report| report.sheet.is_some());
        ensure!(
            options.sheet.is_empty() || has_sheet,
            "--sheet applies to .xlsx workbooks, not to {}",
            places()
        );
        ensure!(collector.len() > 0, "--where leaves no assignments in {}; check its values", places());

        let mut warnings: Vec<_> = reports.iter().flat_map(Report::all_warnings).collect();
        let read = collector.len();
        let access = collector.finish(options.ignore_case, &mut warnings)?;
        Ok(Self { repeats: read - access.matrix.assignment_count(), access, reports, warnings })
    }

    /// The columns that gave the users' names, if any did. Two or more mean that each name is a [`key`].
    pub(crate) fn user_columns(&self) -> &[String] {
        &self.reports[0].user_columns
    }

    /// The columns that gave the permissions' names, if any did. Two or more mean that each name is a [`key`].
    pub(crate) fn permission_columns(&self) -> &[String] {
        &self.reports[0].permission_columns
    }

    /// The numbers of users, permissions and assignments, in words.
    pub(crate) fn size(&self) -> String {
        let Access { users, permissions, matrix } = &self.access;
        let (users, permissions) = (count(users.len(), "user"), count(permissions.len(), "permission"));
        format!("{users}, {permissions} and {}", count(matrix.assignment_count(), "assignment"))
    }

    /// One line on what was read, and how.
    pub(crate) fn summary(&self) -> String {
        let mut how: Vec<_> = self.reports.iter().map(Report::layout).collect();
        how.sort();
        how.dedup();
        for (kind, columns) in [("users", self.user_columns()), ("permissions", self.permission_columns())] {
            if !columns.is_empty() {
                how.push(format!("{kind} from {}", self.reports[0].columns(columns)));
            }
        }
        let skipped: usize =
            self.reports.iter().flat_map(|report| report.skipped.values()).map(|skipped| skipped.rows).sum();
        if skipped > 0 {
            how.push(format!("{} skipped", count(skipped, "row")));
        }
        let from = match &self.reports[..] {
            [report] => report.place(),
            reports => count(reports.len(), "input"),
        };
        format!("Read {} from {from} ({})", self.size(), how.join("; "))
    }

    /// What the user should know about the input, a sentence each.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
