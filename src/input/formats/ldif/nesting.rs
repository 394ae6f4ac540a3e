//! Prepares a directory for `--expand-groups`, which knows a group only by its having members.
//!
//! A directory knows more: which members are groups though they have none, and which groups pass nothing on.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};

use super::cells::texts;
use super::columns::DirectoryColumn;
use super::directory::{Directory, EntryId, Membership};
use crate::input::options::{Condition, Options};
use crate::input::report::{Report, Skip};
use crate::input::table::CellTest;
use crate::wording::{count, quoted};

/// Leaves the memberships that lead from a user to a group. The conditions that it has applied leave the options.
pub(super) fn prepare(directory: &mut Directory, options: &mut Options, report: &mut Report) -> Result<()> {
    let is_on_directory = |condition: &mut Condition| !condition.can_wait;
    let mut conditions: Vec<_> = options.values.extract_if(.., is_on_directory).collect();
    conditions.extend(options.patterns.extract_if(.., is_on_directory));
    filter(directory, &conditions, report)?;

    let entries = &directory.entries;
    let passes_nothing = |membership: &mut Membership| {
        entries[membership.member as usize].is_mailing_list
            && !entries[membership.group as usize].is_mailing_list
    };
    let dropped =
        directory.memberships.extract_if(.., passes_nothing).map(|membership| membership.member).collect();
    report.warnings.extend(some_of(directory, &dropped, "distribution group").map(|groups| {
        format!(
            "did not expand {groups} into security groups, since Active Directory passes no access that way"
        )
    }));

    let has_users = reached_from_users(directory);
    let is_idle = |membership: &mut Membership| !has_users[membership.member as usize];
    let dropped = directory.memberships.extract_if(.., is_idle).map(|membership| membership.member).collect();
    report.warnings.extend(some_of(directory, &dropped, "nested group").map(|groups| {
        format!(
            "left out {groups} in which no user was found; a primary group lists nobody, and a condition on \
             group acts before the expansion, where one on permission acts after it"
        )
    }));
    ensure!(
        !directory.memberships.is_empty(),
        "no user is left in any group; check --where and --expand-groups"
    );
    Ok(())
}

/// A condition on members chooses among the users. It lets nested groups pass, whose users are tested themselves.
fn filter(directory: &mut Directory, conditions: &[Condition], report: &mut Report) -> Result<()> {
    let mut by_column = BTreeMap::<_, Vec<_>>::new();
    for condition in conditions {
        by_column.entry(condition.column.to_lowercase()).or_default().push(condition);
    }
    for (name, conditions) in by_column {
        let column = DirectoryColumn::find(&name)?;
        let texts = texts(directory, &column, &name, &mut report.warnings)?;
        let test = CellTest::new(&conditions, texts.iter().map(|text| &**text));
        let mut kept = Vec::new();
        for membership in &directory.memberships {
            let subject = column.subject(membership) as usize;
            if (column.is_of_member() && directory.entries[subject].is_group)
                || test.accepts(&texts[subject])?
            {
                kept.push(*membership);
            } else {
                report.skip(Skip::Filtered, membership.line.into());
            }
        }
        directory.memberships = kept;
    }
    Ok(())
}

/// For each entry, whether it is a user or has one at some depth. The memberships are in order of their members.
fn reached_from_users(directory: &Directory) -> Vec<bool> {
    let mut reached: Vec<_> = directory.entries.iter().map(|entry| !entry.is_group).collect();
    let mut waiting: Vec<EntryId> =
        (0..).zip(&reached).filter(|(_, is_user)| **is_user).map(|(id, _)| id).collect();
    while let Some(member) = waiting.pop() {
        let first = directory.memberships.partition_point(|membership| membership.member < member);
        for own in directory.memberships[first..].iter().take_while(|membership| membership.member == member)
        {
            if !std::mem::replace(&mut reached[own.group as usize], true) {
                waiting.push(own.group);
            }
        }
    }
    reached
}

/// Some groups as a message counts them, unless there are none.
fn some_of(directory: &Directory, groups: &BTreeSet<EntryId>, noun: &str) -> Option<String> {
    let first = groups.iter().map(|&group| directory.name(group)).min()?;
    Some(format!("{}, such as {},", count(groups.len(), noun), quoted(first)))
}
