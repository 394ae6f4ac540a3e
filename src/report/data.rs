//! Roles as the pages' scripts read them: each name once, and positions in place of names.
//!
//! Control characters, which would be invisible or reorder a line, are spelled out.

use rolemin_solver::{Permission, User};
use serde::Serialize;

use crate::policy::{ConflictSet, Coverage, Fit, Policy, Role, Violations, Violator};
use crate::wording::{count, escaped, number};

/// What the report on a policy reads.
#[derive(Serialize)]
pub(super) struct PolicyData {
    #[serde(flatten)]
    roles: RoleData,
    /// Each as its action, user and permission.
    changes: Vec<[String; 3]>,
    /// By rank. It is empty if no role inherits.
    hierarchy: Vec<InheritanceEntry>,
    /// Each as its name and its permissions.
    conflicts: Vec<(String, Vec<String>)>,
    /// The worst first.
    violators: Vec<ViolatorEntry>,
}

#[derive(Serialize)]
struct InheritanceEntry {
    /// Its own permissions.
    own: Vec<u32>,
    /// By rank.
    juniors: Vec<usize>,
    /// The roles in the longest chain that starts with it.
    height: usize,
}

#[derive(Serialize)]
struct ViolatorEntry {
    user: u32,
    weight: u64,
    /// Each conflict with the ranks of the roles that give it. `null` is a direct grant.
    violations: Vec<(usize, Vec<Option<usize>>)>,
}

impl PolicyData {
    pub(super) fn new(policy: &Policy<'_>, coverage: &Coverage, violations: &Violations) -> Self {
        let ranked = coverage.ranking.iter().map(|&position| &policy.roles[position]);
        let changes =
            policy.changes.iter().map(|(change, user, held)| [change.word(), user, held].map(escaped));
        let (mut ranks, heights) = (vec![0; policy.roles.len()], policy.heights());
        coverage.ranking.iter().enumerate().for_each(|(rank, &position)| ranks[position] = rank);
        let inheritance = |&position: &usize| InheritanceEntry {
            own: policy.roles[position].permissions.iter().map(|permission| permission.0).collect(),
            juniors: policy.roles[position].juniors.iter().map(|&junior| ranks[junior]).collect(),
            height: heights[position],
        };
        let inherits = policy.junior_links() > 0;
        let conflict = |set: &ConflictSet| {
            (escaped(&set.name), set.permissions.iter().map(|name| escaped(name)).collect())
        };
        let violation = |violator: &Violator, conflict: usize| {
            let sources = violations.through(violator, conflict).into_iter();
            (conflict, sources.map(|role| role.map(|role| ranks[role])).collect())
        };
        let violator = |violator: &Violator| ViolatorEntry {
            user: violator.user.0,
            weight: violator.weight,
            violations: violator.conflicts.iter().map(|&conflict| violation(violator, conflict)).collect(),
        };
        Self {
            hierarchy: coverage.ranking.iter().filter(|_| inherits).map(inheritance).collect(),
            conflicts: policy.rules.conflicts.iter().map(conflict).collect(),
            violators: violations.violators.iter().map(violator).collect(),
            roles: RoleData::new(&policy.users, &policy.permissions, ranked, &policy.direct_grants),
            changes: changes.collect(),
        }
    }
}

/// What the shared scripts read.
#[derive(Serialize)]
pub(super) struct RoleData {
    users: Vec<String>,
    permissions: Vec<String>,
    /// By rank.
    roles: Vec<RoleEntry>,
    /// The assignments that no role gives.
    direct: Vec<[u32; 2]>,
}

#[derive(Serialize)]
struct RoleEntry {
    name: String,
    users: Vec<u32>,
    /// What its members get, inherited or not.
    permissions: Vec<u32>,
    given: bool,
    /// Each attribute with the values that describe the members.
    traits: Vec<String>,
    /// How well they do.
    fit: Option<String>,
}

impl RoleData {
    pub(super) fn new<'a>(
        users: &[String],
        permissions: &[String],
        ranked: impl Iterator<Item = &'a Role>,
        direct: &[(User, Permission)],
    ) -> Self {
        let visible = |names: &[String]| names.iter().map(|name| escaped(name)).collect();
        let roles = ranked.map(|role| RoleEntry {
            name: escaped(&role.name),
            users: role.users.iter().map(|user| user.0).collect(),
            permissions: role.gives().iter().map(|permission| permission.0).collect(),
            given: role.is_given,
            traits: role.fit.as_ref().map(traits).unwrap_or_default(),
            fit: role.fit.as_ref().map(closeness),
        });
        Self {
            users: visible(users),
            permissions: visible(permissions),
            roles: roles.collect(),
            direct: direct.iter().map(|(user, permission)| [user.0, permission.0]).collect(),
        }
    }
}

fn traits(fit: &Fit) -> Vec<String> {
    let line = |(attribute, values): &(String, Vec<String>)| {
        escaped(&format!("{attribute}: {}", values.join(" or ")))
    };
    let mut lines: Vec<_> = fit.values.iter().map(line).collect();
    lines.sort();
    lines
}

fn closeness(fit: &Fit) -> String {
    let size = fit.holders;
    let members = format!("{} of {}", number(fit.members), count(size, "member"));
    match fit.others {
        0 if fit.members == size && fit.values.is_empty() => "Everybody".into(),
        0 if fit.members == size => "Exact fit".into(),
        0 => format!("Fits {members}"),
        others => format!("Fits {members}, and {}", count(others, "other user")),
    }
}
