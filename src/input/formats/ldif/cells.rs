//! What each column says of each entry.

use std::borrow::Cow;
use std::collections::HashMap;

use anyhow::{Result, bail, ensure};

use super::columns::DirectoryColumn;
use super::directory::{Directory, DirectoryEntry, EntryId, Membership};
use crate::input::options::Options;
use crate::wording::quoted;

/// What joins the values of an attribute that has several.
const BETWEEN_VALUES: &str = ";";

/// The name of each entry. A group has the same as a member and as a permission, so that nesting shows.
pub(super) fn entry_names<'a>(directory: &'a Directory, options: &Options) -> Result<Vec<Cow<'a, str>>> {
    let chosen = |columns: &[String]| {
        columns.iter().map(|column| DirectoryColumn::find(column)).collect::<Result<Vec<_>>>()
    };
    let (user, permission) = (chosen(&options.user)?, chosen(&options.permission)?);
    let ([DirectoryColumn::Member(of_users)], [DirectoryColumn::Group(of_groups)]) =
        (&user[..], &permission[..])
    else {
        bail!(
            "in LDIF, give one --user such as member or member.uid, and one --permission such as group or group.cn"
        );
    };
    let mut names = Vec::new();
    for (entry, id) in directory.entries.iter().zip(0..) {
        let attribute = if entry.is_group { of_groups } else { of_users };
        let first = attribute.as_ref().and_then(|attribute| directory.values(id, attribute).first().copied());
        names.push(first.unwrap_or(directory.name(id)).into());
    }
    for (attribute, column) in [(of_users, &options.user[0]), (of_groups, &options.permission[0])] {
        if let Some(attribute) = attribute {
            check_present(directory, attribute, column)?;
        }
    }
    if of_users.is_some() || of_groups.is_some() {
        check_distinct(directory, &names, options.expand_groups)?;
    }
    Ok(names)
}

/// Two members of one name would become one user. When groups are expanded, no user may have a group's name.
fn check_distinct(directory: &Directory, names: &[Cow<'_, str>], expands: bool) -> Result<()> {
    let mut bearers = HashMap::new();
    for &Membership { member, group, .. } in &directory.memberships {
        for (id, is_apart) in [(member, false), (group, !expands)] {
            let name = &names[id as usize];
            let first: EntryId = *bearers.entry((name, is_apart)).or_insert(id);
            ensure!(
                first == id,
                "{} and {} would both be called {}; leave out --user and --permission, to keep the \
                 distinguished names",
                quoted(directory.name(first)),
                quoted(directory.name(id)),
                quoted(name)
            );
        }
    }
    Ok(())
}

fn check_present(directory: &Directory, attribute: &str, column: &str) -> Result<()> {
    let is_present =
        (0..directory.entries.len() as EntryId).any(|id| !directory.values(id, attribute).is_empty());
    ensure!(is_present, "no entry has the attribute of {}; check its name, or export it too", quoted(column));
    Ok(())
}

/// What a column that names nobody says of each entry.
pub(super) fn texts<'a>(
    directory: &'a Directory,
    column: &DirectoryColumn,
    name: &str,
    warnings: &mut Vec<String>,
) -> Result<Vec<Cow<'a, str>>> {
    let entries = directory.entries.iter().zip(0..);
    if let Some(attribute) = column.attribute() {
        check_present(directory, attribute, name)?;
        if entries.clone().any(|(_, id)| directory.values(id, attribute).len() > 1) {
            warnings.push(format!(
                "some entries have several values for {}, which are joined by \"{BETWEEN_VALUES}\"; \
                 --match finds one among them",
                quoted(name)
            ));
        }
        return Ok(entries
            .map(|(_, id)| directory.values(id, attribute).join(BETWEEN_VALUES).into())
            .collect());
    }
    let text = |(entry, id): (&DirectoryEntry, EntryId)| match column {
        DirectoryColumn::Enabled if entry.is_disabled => "false",
        DirectoryColumn::Enabled => "true",
        DirectoryColumn::Listing => {
            entry.member_attributes.last().map_or("memberOf", |listing| listing.name())
        }
        DirectoryColumn::Member(_) | DirectoryColumn::Group(_) => directory.name(id),
    };
    Ok(entries.map(text).map(Cow::from).collect())
}
