//! Compares a policy's record of approved changes with the changes that the input was read with.
//!
//! Anybody who can edit a policy can edit its record, so the record never excuses a difference in access.
//! It must be true all the same, since the report and the exports repeat it.

use foldhash::{HashMap, HashSet};
use rolemin_solver::{Permission, User};

use super::settings::list;
use crate::access::{Access, ApprovedChanges, Change};
use crate::wording::{count, quoted};

/// The recorded changes that the access does not show, and the applied ones that are not recorded.
///
/// A recorded change that a later export has already is no fault.
pub(super) fn faults(access: &Access, recorded: &ApprovedChanges, listed: usize) -> Vec<String> {
    let mut faults = Vec::new();
    let unapproved = not_in_effect(access, recorded);
    if !unapproved.is_empty() {
        faults.push(format!(
            "The policy records {} that this input does not show: {}.\n  A policy's own record is no approval. \
             Pass the table that was approved with --changes.",
            count(unapproved.len(), "change"),
            spelled_out(&unapproved, listed)
        ));
    }
    let known: HashSet<_> = recorded.iter().collect();
    let unrecorded: Vec<_> = access.changes.iter().filter(|change| !known.contains(change)).collect();
    if !unrecorded.is_empty() {
        faults.push(format!(
            "The policy does not record {} of --changes: {}.\n  Pass the table that it was mined with, or mine \
             again with this one.",
            count(unrecorded.len(), "change"),
            spelled_out(&unrecorded, listed)
        ));
    }
    faults
}

fn not_in_effect<'a>(access: &Access, recorded: &'a ApprovedChanges) -> Vec<(Change, &'a str, &'a str)> {
    if recorded.is_empty() {
        return Vec::new();
    }
    let [users, permissions] = [&access.users, &access.permissions]
        .map(|names| names.iter().map(String::as_str).zip(0..).collect::<HashMap<_, u32>>());
    let holds = |user: &str, permission: &str| match (users.get(user), permissions.get(permission)) {
        // Access that is made from a policy alone can have names past the matrix's last row.
        (Some(&user), Some(&permission)) if (user as usize) < access.matrix.user_count() => {
            access.matrix.permissions_of(User(user)).binary_search(&Permission(permission)).is_ok()
        }
        _ => false,
    };
    recorded
        .iter()
        .filter(|&(change, user, permission)| holds(user, permission) != (change == Change::Grant))
        .collect()
}

fn spelled_out(changes: &[(Change, &str, &str)], listed: usize) -> String {
    let words = |&(change, user, permission): &(Change, &str, &str)| {
        format!("{} {} {} {}", change.word(), quoted(permission), change.preposition(), quoted(user))
    };
    list(changes.iter().map(words), listed)
}
