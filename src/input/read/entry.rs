//! What the rest of the program calls.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::offers;
use super::pipeline::Pipeline;
use super::reading::Reading;
use crate::input::bytes::Origin;
use crate::input::formats::ldif::{Directory, DirectoryLoader};
use crate::input::options::Options;
use crate::input::report::Report;
use crate::input::side::{self, ConflictRow, PermissionStyle, RoleGrants};
use crate::input::text::{Decoded, Lines};
use crate::wording::escaped;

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
    read_beside(path, bytes, reading, options, side::read_roles)
}

/// As [`read_roles`], for conflicts.
pub(crate) fn read_conflicts(
    path: &Path,
    bytes: Vec<u8>,
    reading: &mut Reading,
    options: &Options,
) -> Result<Vec<ConflictRow>> {
    read_beside(path, bytes, reading, options, side::read_conflicts)
}

fn read_beside<T>(
    path: &Path,
    bytes: Vec<u8>,
    reading: &mut Reading,
    options: &Options,
    read: fn(&Origin, &mut Report, &PermissionStyle<'_>) -> Result<T>,
) -> Result<T> {
    let style = PermissionStyle {
        columns: reading.permission_columns(),
        separator: options.split.as_ref(),
        known: options.lookup(&reading.access.permissions),
    };
    let mut report = Report::on(path.display().to_string());
    let content = read(&Origin::Held(bytes.into()), &mut report, &style)?;
    reading.warnings.extend(report.all_warnings());
    Ok(content)
}

/// Reads LDIF files for the entries that they have, rather than for access.
pub(crate) fn read_directory(paths: &[PathBuf]) -> Result<Directory> {
    let mut loader = DirectoryLoader::default();
    for path in paths {
        let load = |origin: Origin| loader.load(&mut Lines::new(Decoded::new(origin.open()?, None)?)?);
        let context = || format!("cannot read the dump {}", escaped(&path.display().to_string()));
        Origin::new(path).and_then(load).with_context(context)?;
    }
    loader.finish()
}
