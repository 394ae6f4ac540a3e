//! Nested groups: a member that has the name of a permission is that group.
//!
//! A group whose only member has its name is a Unix user's private group, and that member stays a user.

use std::cell::LazyCell;

use anyhow::{Result, ensure};
use foldhash::HashSet;
use rolemin_solver::{Permission, User};

use super::named::Assignments;
use crate::input::limits;
use crate::input::names::Lookup;
use crate::wording::{count, number, quoted};

/// For each member, the group that it is, if any. Only names that `counts` accepts are compared.
fn groups_among_members(
    assignments: &Assignments,
    ignore_case: bool,
    counts: fn(&str) -> bool,
) -> Vec<Option<Permission>> {
    let Assignments { users, permissions, pairs } = assignments;
    let mut groups = vec![None; users.len()];
    // Where users and permissions start differently, as `u1` and `p1` do, no name needs to be looked up.
    let initial = |name: &str| if ignore_case { 0 } else { usize::from(name.bytes().next().unwrap_or(0)) };
    let mut starts_a_user = [false; 256];
    users.iter().for_each(|user| starts_a_user[initial(user)] = true);
    let lookup = LazyCell::new(|| Lookup::new(users, ignore_case));
    for (name, group) in permissions.iter().zip(0..) {
        if starts_a_user[initial(name)]
            && counts(name)
            && let Some(member) = lookup.find(name)
        {
            groups[member as usize] = Some(Permission(group));
        }
    }
    if groups.iter().any(Option::is_some) {
        let mut has_others = vec![false; permissions.len()];
        for (member, group) in pairs.iter() {
            has_others[group.index()] |= groups[member.index()] != Some(group);
        }
        groups.iter_mut().for_each(|group| *group = group.filter(|group| has_others[group.index()]));
    }
    groups
}

/// The warning if some members are groups. Numbers are no sign of that, since both kinds count from 1.
pub(crate) fn warning_of_groups(assignments: &Assignments, ignore_case: bool) -> Option<String> {
    let is_word = |name: &str| !name.bytes().all(|byte| byte.is_ascii_digit());
    let groups = groups_among_members(assignments, ignore_case, is_word);
    let first = groups.iter().position(Option::is_some)?;
    Some(format!(
        "{} among the users, such as {}, also had members; if groups are nested, pass --expand-groups",
        count(groups.iter().flatten().count(), "name"),
        quoted(&assignments.users[first])
    ))
}

/// Drops the members that are among `groups`, but have lost all their own members to a condition.
pub(crate) fn drop_emptied_groups(
    assignments: &mut Assignments,
    groups: &HashSet<String>,
    ignore_case: bool,
) {
    if groups.is_empty() {
        return;
    }
    let [users, permissions] =
        [&assignments.users, &assignments.permissions].map(|names| Lookup::new(names, ignore_case));
    let emptied = groups.iter().filter(|group| permissions.find(group).is_none());
    let emptied: HashSet<_> = emptied.filter_map(|group| users.find(group)).collect();
    assignments.retain(|member, _| !emptied.contains(&member.0));
}

/// Gives each user every group above their own, and drops the members that are groups. Returns how many those were.
pub(crate) fn expand_groups(assignments: &mut Assignments, ignore_case: bool) -> Result<usize> {
    let groups = groups_among_members(assignments, ignore_case, |_| true);
    let mut pairs: Vec<_> = std::mem::take(&mut assignments.pairs).iter().collect();
    pairs.sort_unstable();
    pairs.dedup();
    let mut nesting = Nesting::new(assignments.permissions.len());
    for &(member, parent) in &pairs {
        if let Some(group) = groups[member.index()] {
            nesting.parents[group.index()].push(parent);
        }
    }
    pairs.retain(|(member, _)| groups[member.index()].is_none());
    let users = || pairs.chunk_by(|a, b| a.0 == b.0);

    // Counting first refuses an expansion that is too large before it fills the memory.
    let mut size = 0;
    for own in users() {
        size += nesting.all_groups(own)?.len();
        ensure!(
            size <= limits::EXPANDED,
            "the nested groups expand to more than the limit of {} assignments; leave some out with --match",
            number(limits::EXPANDED)
        );
    }
    nesting.steps = 0;
    for own in users() {
        nesting.all_groups(own)?.iter().for_each(|&group| assignments.pairs.push(own[0].0, group));
    }
    assignments.drop_unused_names();
    Ok(groups.iter().flatten().count())
}

/// Which groups each group is a member of, and the state of a walk up through them.
struct Nesting {
    parents: Vec<Vec<Permission>>,
    /// The groups that the latest walk reached, as a list and as flags. None is entered twice, so cycles end.
    reached: Vec<Permission>,
    is_reached: Vec<bool>,
    steps: usize,
}

impl Nesting {
    fn new(groups: usize) -> Self {
        Self {
            parents: vec![Vec::new(); groups],
            reached: Vec::new(),
            is_reached: vec![false; groups],
            steps: 0,
        }
    }

    /// The groups of one user's distinct pairs, and all above them.
    fn all_groups(&mut self, own: &[(User, Permission)]) -> Result<&[Permission]> {
        self.reached.drain(..).for_each(|group| self.is_reached[group.index()] = false);
        self.reached.extend(own.iter().map(|&(_, group)| group));
        self.reached.iter().for_each(|group| self.is_reached[group.index()] = true);
        let mut next = 0;
        while let Some(group) = self.reached.get(next) {
            let parents = &self.parents[group.index()];
            self.steps += parents.len();
            for &parent in parents {
                if !std::mem::replace(&mut self.is_reached[parent.index()], true) {
                    self.reached.push(parent);
                }
            }
            next += 1;
        }
        ensure!(
            self.steps <= limits::EXPANSION_STEPS,
            "expanding the groups follows more than the limit of {} memberships; export effective memberships",
            number(limits::EXPANSION_STEPS)
        );
        Ok(&self.reached)
    }
}
