//! The roles of `--keep`, from an earlier policy or from a table.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use foldhash::HashSet;
use rolemin_solver::{Permission, Role, User};

use crate::input::{self, INHERITING, JUNIORS_TABLE, Reading};
use crate::policy::Policy;
use crate::verify;
use crate::wording::{escaped, quoted};

/// Stands for any permission that the input lacks. Nobody fits a role that has it.
const UNKNOWN: Permission = Permission(u32::MAX);

/// What is known of the roles to keep beside their permissions.
#[derive(Default)]
pub(crate) struct Kept {
    /// In the file's order.
    pub(super) names: Vec<String>,
    pub(super) flaws: Vec<Option<Flaw>>,
}

/// Why nobody can fit a role.
pub(super) enum Flaw {
    NoPermissions,
    /// Nobody holds this permission of it.
    Unheld(String),
}

/// A role as the file has it.
struct Named {
    name: String,
    users: Vec<String>,
    permissions: Vec<String>,
}

impl Kept {
    /// Reads the roles, and returns them also in the input's indices, with their earlier members.
    pub(crate) fn read(
        path: &Path,
        reading: &mut Reading,
        options: &input::Options,
    ) -> Result<(Self, Vec<Role>)> {
        let place = escaped(&path.display().to_string());
        let named = load(path, reading, options)
            .with_context(|| format!("cannot read the roles to keep from {place}"))?;
        let (users, permissions) =
            (options.lookup(&reading.access.users), options.lookup(&reading.access.permissions));
        let role = |role: &Named| Role {
            users: role.users.iter().filter_map(|name| users.find(name)).map(User).collect(),
            permissions: role
                .permissions
                .iter()
                .map(|name| permissions.find(name).map_or(UNKNOWN, Permission))
                .collect(),
        };
        let roles = named.iter().map(role).collect();
        let flaw = |role: &Named| match role.permissions.iter().find(|name| permissions.find(name).is_none())
        {
            Some(name) => Some(Flaw::Unheld(name.clone())),
            None => role.permissions.is_empty().then_some(Flaw::NoPermissions),
        };
        let flaws = named.iter().map(flaw).collect();
        if let Some(role) = named.iter().find(|role| users.find(&role.name).is_some()) {
            reading.warn(format!(
                "{place}: the role {} has the name of a user, which many systems refuse; rename it there",
                quoted(&role.name)
            ));
        }
        Ok((Self { names: named.into_iter().map(|role| role.name).collect(), flaws }, roles))
    }

    /// Whether the role at this place in the file is one that nobody can fit.
    pub(crate) fn is_flawed(&self, role: usize) -> bool {
        self.flaws[role].is_some()
    }
}

/// Whether a path is that of a regular file that starts as a policy does.
pub(super) fn is_policy_file(path: &Path) -> bool {
    let mut start = [0; 256];
    path.is_file() && File::open(path).and_then(|mut file| file.read(&mut start)).is_ok() && is_policy(&start)
}

/// A byte-order mark, and the zeros of UTF-16, may come before the brace.
fn is_policy(bytes: &[u8]) -> bool {
    bytes.iter().find(|byte| !b"\xef\xbb\xbf\xff\xfe\0 \t\r\n".contains(byte)) == Some(&b'{')
}

fn load(path: &Path, reading: &mut Reading, options: &input::Options) -> Result<Vec<Named>> {
    let bytes = fs::read(path)?;
    if !is_policy(&bytes) {
        let is_of_export = path.ends_with("role_permissions.csv");
        ensure!(!is_of_export || !path.with_file_name(format!("{JUNIORS_TABLE}.csv")).exists(), INHERITING);
        let roles = input::read_roles(path, bytes, reading, options)?;
        let named = |(name, permissions)| Named { name, users: Vec::new(), permissions };
        return Ok(roles.into_iter().map(named).collect());
    }
    let mut policy = Policy::parse(&bytes)?;
    if policy.junior_links() > 0 || !policy.unknown_juniors.is_empty() {
        let faults = verify::role_faults(&policy, verify::Settings::default().listed);
        ensure!(faults.is_empty(), "it is damaged; mend these faults:\n  {}", faults.join("\n  "));
    }
    policy.flatten();
    let (mut roles, mut names) = (Vec::new(), HashSet::default());
    for role in &policy.roles {
        ensure!(!role.name.is_empty(), "a role has no name; give it one");
        ensure!(names.insert(&role.name), "more than one role is named {}; rename one", quoted(&role.name));
        roles.push(Named {
            name: role.name.clone(),
            users: role.users.iter().map(|&user| policy.user(user).to_owned()).collect(),
            permissions: role.permissions.iter().map(|&held| policy.permission(held).to_owned()).collect(),
        });
    }
    Ok(roles)
}
