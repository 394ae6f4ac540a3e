//! Reads access data as people export it.
//!
//! A misread becomes a wrong policy. So every reader gives the same result as it would from a clean file,
//! or a message that names the cause and the option that settles it.
//!
//! Each input is opened (`source`) and read as a `workbook` or as `text`, whose layout `detect` finds.
//! Rows of either go to `table`, and every reader hands its assignments to the `collector`.

mod attributes;
mod collector;
mod detect;
mod file;
pub(crate) mod key;
mod limits;
mod lookup;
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

use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::access::Access;
use crate::wording::{count, escaped};
pub(crate) use attributes::Attribute;
use attributes::Descriptions;
use file::Inputs;
pub(crate) use options::Options;
pub(crate) use report::Report;
use report::listed;
use source::{Source, is_standard_input};

/// The access that the inputs hold, and how they were read.
pub(crate) struct Reading {
    pub(crate) access: Access,
    /// The columns that were asked for to describe the users.
    pub(crate) attributes: Vec<Attribute>,
    /// One for each file or sheet, and at least one.
    pub(crate) reports: Vec<Report>,
    /// How many times an assignment came again.
    pub(crate) repeats: usize,
    warnings: Vec<String>,
}

/// Reads all inputs as one.
pub(crate) fn read(options: &Options) -> Result<Reading> {
    read_inputs(options, &[])
}

/// As [`read`], with columns that describe the users: from a table of users, or else from the inputs.
pub(crate) fn read_described(
    options: &Options,
    attributes: &[String],
    table: Option<&Path>,
) -> Result<Reading> {
    let Some(path) = table else { return read_inputs(options, attributes) };
    let context = || format!("cannot read the attributes from {}", escaped(&path.display().to_string()));
    ensure!(!is_standard_input(path), "--attributes-from takes a file, not standard input");
    let source = Source::open(path).with_context(context)?;
    let (mut reading, mut descriptions) = (read(options)?, Descriptions::new(attributes));
    let users = &reading.access.users;
    let mut report = report_on(path);
    table::read_people(
        source,
        &mut report,
        &options.lookup(users),
        reading.user_columns(),
        &mut descriptions,
    )
    .with_context(context)?;
    reading.warnings.extend(report.all_warnings());
    reading.attributes = descriptions.finish(users, options.ignore_case, &mut reading.warnings);
    Ok(reading)
}

/// Reads a table of roles from the content of a file: each one's name, and its permissions, which are written
/// as those of the input.
pub(crate) fn read_roles(
    path: &Path,
    bytes: &[u8],
    reading: &mut Reading,
    options: &Options,
) -> Result<Vec<(String, Vec<String>)>> {
    let (source, mut report) = (Source::new(Box::new(bytes))?, report_on(path));
    let roles =
        table::read_roles(source, &mut report, reading.permission_columns(), options.separator().as_deref())?;
    reading.warnings.extend(report.all_warnings());
    Ok(roles)
}

fn report_on(path: &Path) -> Report {
    Report { name: path.display().to_string(), ..Report::default() }
}

fn read_inputs(options: &Options, attributes: &[String]) -> Result<Reading> {
    ensure!(
        !(options.format.is_columnless() && options.expects_table()),
        "--format {} has no columns, so --user, --permission, --split and --where do not apply",
        options.format.name()
    );
    let standard_inputs = options.paths().iter().filter(|path| is_standard_input(path)).count();
    ensure!(standard_inputs <= 1, "standard input can be read only once; give - once");

    let mut inputs = Inputs::default();
    inputs.collector.descriptions = Descriptions::new(attributes);
    for path in options.paths() {
        let name =
            if is_standard_input(path) { "standard input".to_owned() } else { path.display().to_string() };
        let context = format!("cannot read {}", escaped(&name));
        Source::open(path).and_then(|source| inputs.read(source, name, options)).context(context)?;
    }
    Reading::new(inputs, options)
}

impl Reading {
    fn new(Inputs { mut collector, reports, .. }: Inputs, options: &Options) -> Result<Self> {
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
        let descriptions = std::mem::take(&mut collector.descriptions);
        let access = collector.finish(options.ignore_case, &mut warnings)?;
        let attributes = descriptions.finish(&access.users, options.ignore_case, &mut warnings);
        ensure!(
            attributes.is_empty() == descriptions.wanted().is_empty(),
            "there are no columns for --attribute in {}; pass a table of users with --attributes-from",
            places()
        );
        Ok(Self { repeats: read - access.matrix.assignment_count(), access, attributes, reports, warnings })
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

    /// Adds to the warnings.
    pub(crate) fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    /// What the user should know about the input, a sentence each.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
