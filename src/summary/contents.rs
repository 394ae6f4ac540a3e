//! Says what a checked policy is made of.

use crate::access::ApprovedChanges;
use crate::policy::{Coverage, Policy};
use crate::wording::{count, number};

/// The shares of the assignments, in percent, for which the trade-off is shown.
const SHARES: [u64; 5] = [80, 90, 95, 99, 100];

/// The parts of a policy whose access has been found exact, once the `applied` changes are made to the input.
pub(crate) fn contents(policy: &Policy<'_>, applied: &ApprovedChanges) -> String {
    let roles = count(policy.roles.len(), "role");
    let grants = match policy.direct_grants.len() {
        0 if policy.roles.len() == 1 => format!("{roles} gives"),
        0 => format!("{roles} give"),
        direct => format!("{roles} and {} give", count(direct, "direct grant")),
    };
    let user_links = policy.roles.iter().map(|role| role.users.len()).sum();
    let permission_links = policy.roles.iter().map(|role| role.permissions.len()).sum();
    let access = if applied.is_empty() {
        "exactly their access.".into()
    } else {
        let changes = applied.in_words();
        format!("their access after the approved changes.\nACCESS CHANGES: {changes}, and nothing else.")
    };
    let (inheritance, levels) = match policy.junior_links() {
        0 => Default::default(),
        links => {
            (format!(", {} role-role", number(links)), format!(", in {}", count(policy.depth(), "level")))
        }
    };
    format!(
        "{grants} everyone {access}\nLinks: {} user-role{inheritance} and {} role-permission{levels}.",
        number(user_links),
        number(permission_links)
    )
}

/// How many of the roles, taking those that add most first, cover each share of the assignments.
pub(crate) fn trade_off(coverage: &Coverage) -> String {
    let reached = |share| Some(format!("{} for {share}%", number(coverage.roles_for(share)?)));
    match SHARES.into_iter().map_while(reached).collect::<Vec<_>>() {
        all if all.len() == SHARES.len() => format!("Roles to cover the assignments: {}.", all.join(", ")),
        none if none.is_empty() => {
            let share = 100 * coverage.covered[coverage.ranking.len()] as u64 / coverage.total as u64;
            format!("The roles cover {share}% of the assignments; the rest is direct.")
        }
        some => format!("Roles to cover the assignments: {}; the rest is direct.", some.join(", ")),
    }
}
