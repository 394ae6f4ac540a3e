//! Takes the records of LDIF files into a directory, and refuses a dump that says that it is incomplete.

use anyhow::{Result, bail, ensure};

use super::columns::DirectoryColumn;
use super::directory::{Directory, EntryId, MemberAttribute, Membership};
use super::ranges::Slices;
use super::statements::{self, Statement};
use crate::input::text::Lines;
use crate::wording::{number, quoted};

const GROUP_CLASSES: [&str; 6] =
    ["group", "groupOfNames", "groupOfUniqueNames", "groupOfMembers", "groupOfEntries", "posixGroup"];
/// What `ldapsearch` and `ldbsearch` write outside the entries, besides the result.
const ASIDES: [&str; 8] =
    ["version", "search", "ref", "control", "pagedresults", "matcheddn", "text", "sortresult"];
/// Active Directory's flags in `groupType` and in `userAccountControl`.
const SECURITY_ENABLED: i64 = 1 << 31;
const ACCOUNT_DISABLED: i64 = 2;

/// Reads any number of files as one directory.
#[derive(Default)]
pub(crate) struct DirectoryLoader {
    directory: Directory,
    slices: Slices,
    /// The entry whose record is open.
    current: Option<EntryId>,
    /// The first group whose members are a search.
    dynamic_group: Option<EntryId>,
}

impl DirectoryLoader {
    /// Keeps the values of the attributes that some columns name.
    pub(crate) fn for_columns<'a>(columns: impl Iterator<Item = &'a str>) -> Self {
        let mut loader = Self::default();
        loader.directory.kept = columns
            .filter_map(|column| DirectoryColumn::parse(column)?.attribute().map(str::to_owned))
            .collect();
        loader
    }

    /// Adds a file, and returns the warnings about it.
    pub(crate) fn load(&mut self, lines: &mut Lines) -> Result<Vec<String>> {
        statements::for_each(lines, |statement| match statement {
            Some(statement) => self.take(&statement),
            None => {
                self.current = None;
                Ok(())
            }
        })?;
        self.directory.find_listed()?;
        let mut warnings = Vec::new();
        if lines.ended_in_a_line() && self.current.is_some() {
            warnings.push("its last line has no end; if the file was cut short, export it again".to_owned());
        }
        warnings.extend(self.dynamic_group.take().map(|group| {
            let name = quoted(self.directory.name(group));
            format!("the memberURL of {name} is not followed; have the server list its members in the export")
        }));
        Ok(warnings)
    }

    /// The directory, unless a list of members lacks a part.
    pub(crate) fn finish(self) -> Result<Directory> {
        if let Some((entry, attribute, position)) = self.slices.first_gap() {
            bail!(
                "the {attribute} values of {} stop after {}; add a search for '{attribute};range={position}-*', or \
                 export with ldifde",
                quoted(self.directory.name(entry)),
                number(position as usize)
            );
        }
        Ok(self.directory)
    }

    fn take(&mut self, statement: &Statement<'_>) -> Result<()> {
        match (statement.attribute, self.current) {
            ("dn", _) => self.current = Some(self.directory.entry(&statement.value()?, true)?),
            (_, Some(entry)) => self.describe(entry, statement)?,
            ("result", None) => {
                let result = statement.value()?;
                ensure!(
                    result.split(' ').next() == Some("0"),
                    "the search ended with {}, so entries may be missing; repeat it with -E pr=1000/noprompt, or \
                     as a user without limits",
                    quoted(&result)
                );
            }
            (attribute, None) => ensure!(
                ASIDES.contains(&attribute),
                "the attribute {} belongs to no entry; remove the empty line before it, or add a dn line",
                quoted(attribute)
            ),
        }
        Ok(())
    }

    fn describe(&mut self, id: EntryId, statement: &Statement<'_>) -> Result<()> {
        let Statement { attribute, options, .. } = *statement;
        let (directory, line) = (&mut self.directory, statement.line.try_into().unwrap_or(u32::MAX));
        if let Some(position) = directory.kept.iter().position(|kept| kept == attribute) {
            directory.entries[id as usize].values.push((position, statement.value()?.into()));
        }
        match attribute {
            "changetype" => ensure!(
                statement.value()?.trim().eq_ignore_ascii_case("add"),
                "it changes an entry, and only whole entries say who has access; apply it, and export the directory"
            ),
            "objectclass" => {
                let class = statement.value()?;
                let is_group = GROUP_CLASSES.iter().any(|group| group.eq_ignore_ascii_case(class.trim()));
                directory.entries[id as usize].is_group |= is_group;
            }
            "grouptype" => {
                directory.entries[id as usize].is_mailing_list =
                    has_flag(statement, SECURITY_ENABLED)? == Some(false);
            }
            "useraccountcontrol" => {
                directory.entries[id as usize].is_disabled |=
                    has_flag(statement, ACCOUNT_DISABLED)? == Some(true);
            }
            "nsaccountlock" | "pwdaccountlockedtime" => {
                directory.entries[id as usize].is_disabled |=
                    !statement.value()?.eq_ignore_ascii_case("false");
            }
            "uid" => directory.login_owners.push((directory.logins.number(statement.value()?.trim()), id)),
            "memberurl" => self.dynamic_group = self.dynamic_group.or(Some(id)),
            "memberof" | "ismemberof" => {
                self.slices.note(id, attribute, options)?;
                let name = statement.value()?;
                if !name.trim().is_empty() {
                    let group = directory.entry(&name, false)?;
                    directory.memberships.push(Membership { member: id, group, line });
                }
            }
            _ => {
                let mut kinds = MemberAttribute::ALL.into_iter();
                if let Some(kind) = kinds.find(|kind| kind.name().eq_ignore_ascii_case(attribute)) {
                    self.slices.note(id, attribute, options)?;
                    add_member(directory, id, kind, &statement.value()?, line);
                }
            }
        }
        Ok(())
    }
}

/// Other servers have other values in attributes of these names.
fn has_flag(statement: &Statement<'_>, flag: i64) -> Result<Option<bool>> {
    Ok(statement.value()?.trim().parse::<i64>().ok().map(|flags| flags & flag != 0))
}

fn add_member(directory: &mut Directory, group: EntryId, kind: MemberAttribute, value: &str, line: u32) {
    let kinds = &mut directory.entries[group as usize].member_attributes;
    if let Err(position) = kinds.binary_search(&kind) {
        kinds.insert(position, kind);
    }
    if kind == MemberAttribute::MemberUid {
        let member = directory.logins.number(value.trim());
        directory.login_memberships.push(Membership { member, group, line });
        return;
    }
    let name = if kind == MemberAttribute::UniqueMember { without_identifier(value) } else { value };
    // A group that must have a member and has none lists the empty name.
    if !name.trim().is_empty() {
        directory.list(name, group, line);
    }
}

/// A `uniqueMember` may end in bits such as `#'0101'B`, which are no part of the name.
fn without_identifier(value: &str) -> &str {
    let name = value.strip_suffix("'B").and_then(|rest| rest.trim_end_matches(['0', '1']).strip_suffix("#'"));
    name.unwrap_or(value)
}
