//! What the rest of the program calls.

use std::path::Path;

use anyhow::{Result, ensure};

use super::offers;
use super::pipeline::Pipeline;
use super::reading::Reading;
use crate::input::bytes::Origin;
use crate::input::options::Options;
use crate::input::report::Report;
use crate::input::side::{self, PermissionStyle, RoleGrants};

/// Reads all inputs as one.
pub(crate) fn read(options: &Options) -> Result<Reading> {
    read_described(options, &[])
}

/// As [`read`], with columns that describe the users: from the table of users, or else from the inputs.
pub(crate) fn read_described(options: &Options, attributes: &[String]) -> Result<Reading> {
    ensure!(
        options.attributes_from.is_none() || !attributes.is_empty() || options.conditions().next().is_some(),
        "--attributes-from needs an --attribute, --where or --match that names one of its columns"
    );
    let pipeline = Pipeline::open(options, attributes)?;
    pipeline.run(options).map_err(|error| offers::explain(error, options, &pipeline))
}

/// Reads existing roles from the content of a file. Their permissions are written as those of the input.
pub(crate) fn read_roles(
    path: &Path,
    bytes: Vec<u8>,
    reading: &mut Reading,
    options: &Options,
) -> Result<Vec<RoleGrants>> {
    let style = PermissionStyle {
        columns: reading.permission_columns(),
        separator: options.split.as_ref(),
        known: options.lookup(&reading.access.permissions),
    };
    let mut report = Report::on(path.display().to_string());
    let roles = side::read_roles(&Origin::Held(bytes), &mut report, &style)?;
    reading.warnings.extend(report.all_warnings());
    Ok(roles)
}
