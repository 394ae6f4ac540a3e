//! All stages in order, from the inputs to the access. They can be run again under other options.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::changes;
use super::file::Inputs;
use super::narrow::{self, Narrowing};
use super::reading::Reading;
use crate::access::ApprovedChanges;
use crate::input::assignments::{
    Assignments, Attribute, Descriptions, drop_emptied_groups, expand_groups, warning_of_groups,
};
use crate::input::bytes::{Origin, is_standard_input};
use crate::input::options::Options;
use crate::input::report::Report;
use crate::input::side::{ChangeTable, People};
use crate::wording::{escaped, listed};

/// The inputs, the table of users, and that of approved changes.
pub(super) struct Pipeline<'a> {
    origins: Vec<(PathBuf, Origin)>,
    people: Option<People>,
    changes: Option<ChangeTable>,
    /// The columns that describe the users.
    attributes: &'a [String],
}

fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "standard input".to_owned() } else { path.display().to_string() }
}

fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", escaped(&name_of(path)))
}

fn cannot_apply(report: &Report) -> String {
    format!("cannot apply the changes in {}", report.place())
}

fn read_changes(path: &Path) -> Result<ChangeTable> {
    ensure!(!is_standard_input(path), "--changes takes a file, not standard input");
    let report = Report::on(name_of(path));
    let context = cannot_apply(&report);
    Origin::new(path).and_then(|origin| ChangeTable::read(&origin, report)).context(context)
}

impl<'a> Pipeline<'a> {
    pub(super) fn open(options: &Options, attributes: &'a [String]) -> Result<Self> {
        let standard_inputs = options.paths.iter().filter(|path| is_standard_input(path)).count();
        ensure!(standard_inputs <= 1, "standard input can be read only once; give - once");
        let people = |path: &Path| {
            ensure!(!is_standard_input(path), "--attributes-from takes a file, not standard input");
            let report = Report::on(name_of(path));
            let context = narrow::cannot_read_people(&report);
            Origin::new(path)
                .and_then(|origin| People::read(&origin, report, attributes, options))
                .context(context)
        };
        let people = options.attributes_from.as_deref().map(people).transpose()?;
        let changes = options.changes.as_deref().map(read_changes).transpose()?;
        let origin =
            |path: &PathBuf| Ok((path.clone(), Origin::new(path).with_context(|| cannot_read(path))?));
        Ok(Self {
            origins: options.paths.iter().map(origin).collect::<Result<_>>()?,
            people,
            changes,
            attributes,
        })
    }

    pub(super) fn can_run_again(&self) -> bool {
        self.origins.iter().all(|(_, origin)| origin.can_reopen())
    }

    /// Whether a condition needs the table of users.
    pub(super) fn tests_people(&self, options: &Options) -> bool {
        self.people.as_ref().is_some_and(|people| options.conditions().any(|condition| people.has(condition)))
    }

    /// Reads those of the inputs that the options name.
    pub(super) fn run(&self, options: &Options) -> Result<Reading> {
        let people = self.people.as_ref();
        let options = &narrow::with_waiting_conditions(options, people);
        ensure!(
            !(options.format.is_columnless() && options.expects_table()),
            "--format {} has no columns, so --user, --permission, --split and --where do not apply",
            options.format.name()
        );
        let mut inputs = Inputs::default();
        inputs.collector.descriptions =
            Descriptions::new(if people.is_some() { &[] } else { self.attributes });
        for (path, origin) in self.origins.iter().filter(|(path, _)| options.paths.contains(path)) {
            inputs.read(origin, name_of(path), options).with_context(|| cannot_read(path))?;
        }
        let (mut collector, reports) = inputs.finish(options)?;
        let places = || listed(reports.iter().map(Report::place));
        let has_sheet = reports.iter().any(|report| report.sheet.is_some());
        ensure!(
            options.sheet.is_empty() || has_sheet,
            "--sheet applies to .xlsx workbooks, not to {}",
            places()
        );

        let mut warnings: Vec<_> = reports.iter().flat_map(Report::all_warnings).collect();
        let descriptions = std::mem::take(&mut collector.descriptions);
        let groups = std::mem::take(&mut collector.groups);
        let mut assignments = collector.finish(options, &mut warnings);
        drop_emptied_groups(&mut assignments, &groups, options.ignore_case);
        let emptied = || format!("--where leaves no assignments in {}; check its values", places());
        ensure!(!assignments.pairs.is_empty(), emptied());
        settle_groups(&mut assignments, options, &mut warnings)
            .with_context(|| format!("cannot expand {}", places()))?;
        let narrowing = Narrowing::new(options, &reports, people, &assignments)?;
        narrowing.apply(&mut assignments, &mut warnings)?;
        ensure!(!assignments.pairs.is_empty(), emptied());
        let changes = match &self.changes {
            Some(table) => changes::apply(table, &mut assignments, options, &mut warnings)
                .with_context(|| cannot_apply(&table.report))?,
            None => ApprovedChanges::default(),
        };

        let attributes = self.describe(&assignments, descriptions, &narrowing, options, &mut warnings)?;
        ensure!(
            attributes.is_empty() == self.attributes.is_empty(),
            "there are no columns for --attribute in {}; pass a table of users with --attributes-from",
            places()
        );
        let pairs = assignments.pairs.len();
        let access = assignments.into_access(changes)?;
        Ok(Reading {
            repeats: pairs - access.matrix.assignment_count(),
            access,
            attributes,
            reports,
            warnings,
        })
    }

    /// The users' attributes: from the table of users if there is one, and else those that the inputs gave.
    fn describe(
        &self,
        assignments: &Assignments,
        mut descriptions: Descriptions,
        narrowing: &Narrowing<'_>,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Attribute>> {
        if let Some((people, user)) = &narrowing.people {
            descriptions = Descriptions::new(self.attributes);
            people.describe(user, &mut descriptions)?;
            warnings.extend(people.report.all_warnings());
        }
        Ok(descriptions.finish(&assignments.users, options.ignore_case, warnings))
    }
}

/// Expands nested groups on request, and otherwise warns of them.
fn settle_groups(assignments: &mut Assignments, options: &Options, warnings: &mut Vec<String>) -> Result<()> {
    if !options.expand_groups {
        warnings.extend(warning_of_groups(assignments, options.ignore_case));
    } else if expand_groups(assignments, options.ignore_case)? == 0 {
        warnings
            .push("--expand-groups changed nothing, since no member has the name of a permission".to_owned());
    }
    ensure!(!assignments.pairs.is_empty(), "every member is itself a group; drop --expand-groups");
    Ok(())
}
