//! Gives a directory's memberships as rows.

use anyhow::{Result, ensure};

use super::cells::{entry_names, texts};
use super::columns::DirectoryColumn;
use super::directory::{Directory, Membership};
use super::{memberships, nesting};
use crate::input::assignments::{Collector, read_rows};
use crate::input::options::Options;
use crate::input::records::Record;
use crate::input::report::Report;

/// Reads the members as users, and their groups as permissions.
pub(crate) fn read_memberships(
    mut directory: Directory,
    options: &Options,
    collector: &mut Collector,
    report: &mut Report,
) -> Result<()> {
    memberships::complete(&mut directory, &mut report.warnings);
    ensure!(
        !directory.memberships.is_empty(),
        "no entry has a member, uniqueMember, memberUid or memberOf value; export the groups with those attributes"
    );
    let mut options = options.with(|options| {
        if options.user.is_empty() {
            options.user.push("member".into());
        }
        if options.permission.is_empty() {
            options.permission.push("group".into());
        }
        (options.no_split, options.no_split_users) = (true, true);
    });
    if options.expand_groups {
        nesting::prepare(&mut directory, &mut options, report)?;
    }
    let names = entry_names(&directory, &options)?;
    let is_disabled = |membership: &Membership| directory.entries[membership.member as usize].is_disabled;
    let watched = Vec::from_iter(directory.memberships.iter().any(is_disabled).then(|| "enabled".to_owned()));

    let mut warnings = Vec::new();
    read_rows(&options, &watched, collector, report, |columns, take| {
        let mut cells = Vec::new();
        for name in columns {
            let column = DirectoryColumn::find(name)?;
            let is_naming = options.user.contains(name) || options.permission.contains(name);
            let texts =
                if is_naming { names.clone() } else { texts(&directory, &column, name, &mut warnings)? };
            cells.push((column, texts));
        }
        let mut record = Record::default();
        for membership in &directory.memberships {
            record.start(membership.line.into());
            for (column, texts) in &cells {
                record.push(&texts[column.subject(membership) as usize]);
            }
            take(&record)?;
        }
        Ok(())
    })?;
    report.warnings.extend(warnings);
    Ok(())
}
