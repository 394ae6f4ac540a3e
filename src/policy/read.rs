//! Reads the policy file. Unknown keys are ignored; a known key that stands twice is an error,
//! since two readers could then see two policies.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use encoding_rs::{Encoding, UTF_8};
use foldhash::{HashMap, HashSet};
use rolemin_solver::{Group, Matrix, Objective, Permission, User};
use serde::Deserialize;
use serde_json::{Number, Value};

use super::hierarchy::gather_inherited;
use super::model::{Certificate, FLAT_VERSION, FORMAT, Fit, KeyColumns, Policy, Role, Status, VERSION};
use super::rules::Rules;
use crate::access::ApprovedChanges;
use crate::wording::quoted;

const CURE: &str = "give a file that `rolemin mine -o` wrote";

/// The keys that every version has.
#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Header {
    format: Option<Value>,
    version: Option<Value>,
}

#[derive(Deserialize)]
struct Document<'a> {
    status: Status,
    lower_bound: usize,
    /// Only a remark, so a value that this version does not know is no error.
    objective: Option<Value>,
    #[serde(default)]
    rules: Rules,
    #[serde(default)]
    user_columns: Vec<String>,
    #[serde(default)]
    permission_columns: Vec<String>,
    #[serde(default)]
    approved_changes: ApprovedChanges,
    #[serde(borrow)]
    roles: Vec<RoleEntry<'a>>,
    #[serde(default)]
    given_roles: Vec<String>,
    #[serde(borrow, default)]
    direct_grants: Vec<(Name<'a>, Name<'a>)>,
    #[serde(borrow)]
    certificate: Option<CertificateEntry<'a>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a role with a name, users and permissions")]
struct RoleEntry<'a> {
    name: String,
    #[serde(borrow)]
    users: Vec<Name<'a>>,
    #[serde(borrow)]
    permissions: Vec<Name<'a>>,
    #[serde(default)]
    juniors: Vec<String>,
    fit: Option<Value>,
}

#[derive(Deserialize)]
struct FitEntry {
    values: BTreeMap<String, Vec<String>>,
    members: usize,
    others: usize,
    holders: Option<usize>,
}

/// A fit is only a remark, so one that makes no sense for a role of this size is dropped, not refused.
fn fit(entry: Value, size: usize) -> Option<Fit> {
    let FitEntry { values, members, others, holders } = serde_json::from_value(entry).ok()?;
    let holders = holders.unwrap_or(size);
    (members <= holders).then(|| Fit { values: values.into_iter().collect(), holders, members, others })
}

#[derive(Deserialize)]
#[serde(expecting = "a certificate with a capacity and weights")]
struct CertificateEntry<'a> {
    capacity: Number,
    #[serde(borrow)]
    weights: Vec<(Name<'a>, Name<'a>, Number)>,
    #[serde(borrow, default)]
    counted: Vec<(Name<'a>, Name<'a>)>,
    #[serde(borrow, default)]
    groups: Vec<GroupEntry<'a>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a group with a weight and assignments")]
struct GroupEntry<'a> {
    weight: Number,
    #[serde(borrow)]
    assignments: Vec<(Name<'a>, Name<'a>)>,
}

/// A string that is copied out of the file only if it has escapes.
#[derive(Deserialize)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

impl Policy<'static> {
    /// Reads a policy file; `-` is standard input. Names are numbered in order of first appearance.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let parsed = load(path).and_then(|bytes| Self::parse(&bytes));
        parsed.with_context(|| format!("cannot read the policy {}", path.display()))
    }

    /// Reads the content of a policy file.
    pub(crate) fn parse(bytes: &[u8]) -> Result<Self> {
        // Every name takes three bytes or more, so a file within this size fits the index types.
        ensure!(bytes.len() / 3 <= Matrix::LIMIT, "it is larger than 3 GiB");
        // Windows PowerShell turns redirected output into UTF-16.
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
        let text = (encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]))
            .with_context(|| format!("it is not {} text; {CURE}", encoding.name()))?;
        ensure!(!text.trim_start().is_empty(), "it is empty; {CURE}");
        ensure!(text.trim_start().starts_with('{'), "it is not a JSON object; {CURE}");
        let Header { format, version } = from_json(&text)?;
        ensure!(format.is_some_and(|format| format == FORMAT), "its \"format\" is not \"{FORMAT}\"; {CURE}");
        match version.as_ref().and_then(Value::as_u64) {
            Some(version @ 1..=VERSION) => from_json::<Document<'_>>(&text)?.into_policy(version),
            None | Some(0) => bail!("it is damaged: \"version\" must be a whole number from 1 up"),
            Some(later) => {
                bail!(
                    "it is of version {later}, and this rolemin reads up to version {VERSION}; upgrade rolemin"
                )
            }
        }
    }
}

fn load(path: &Path) -> Result<Vec<u8>> {
    if path != Path::new("-") {
        return Ok(fs::read(path)?);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn from_json<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        let state = if error.is_eof() { "cut short" } else { "damaged" };
        let error = error.to_string().replace("expected usize", "expected a whole number");
        anyhow!("it is {state}: {error}; restore it from a copy, or mine again")
    })
}

impl Document<'_> {
    fn into_policy(mut self, version: u64) -> Result<Policy<'static>> {
        // A reader of that version would pass over the juniors, and see other access.
        if let Some(role) = self.roles.iter().find(|role| version == FLAT_VERSION && !role.juniors.is_empty())
        {
            bail!(
                "the role {} has juniors, which need \"version\": {VERSION}; correct that",
                quoted(&role.name)
            );
        }
        for conflict in &mut self.rules.conflicts {
            let mut seen = HashSet::default();
            conflict.permissions.retain(|name| seen.insert(name.clone()));
        }
        let names: HashMap<_, _> = self.roles.iter().map(|role| role.name.clone()).zip(0..).collect();
        if let Some(name) = self.given_roles.iter().find(|name| !names.contains_key(*name)) {
            bail!(
                "\"given_roles\" has {}, but no role has that name; correct it there, or remove it",
                quoted(name)
            );
        }
        let given: HashSet<_> = self.given_roles.into_iter().collect();
        let (mut users, mut permissions) = (Numbering::default(), Numbering::default());
        let mut unknown_juniors = Vec::new();
        let mut find_juniors = |senior: usize, juniors: Vec<String>| {
            let (known, unknown): (Vec<_>, _) =
                juniors.into_iter().partition(|name| names.contains_key(name));
            unknown_juniors.extend(Vec::into_iter(unknown).map(|name| (senior, name)));
            Vec::from_iter(known.iter().map(|name| names[name]).collect::<BTreeSet<usize>>())
        };
        let mut roles: Vec<_> = (self.roles.into_iter().enumerate())
            .map(|(place, role)| Role {
                juniors: find_juniors(place, role.juniors),
                with_inherited: None,
                is_given: given.contains(&role.name),
                fit: role.fit.and_then(|entry| fit(entry, role.users.len())),
                name: role.name,
                users: users.distinct(role.users).map(User).collect(),
                permissions: permissions.distinct(role.permissions).map(Permission).collect(),
            })
            .collect();
        let mut pair = |u, p| (User(users.number(u)), Permission(permissions.number(p)));
        let direct_grants = self.direct_grants.into_iter().map(|(u, p)| pair(u, p)).collect();
        let certificate = self.certificate.map(|entry| Certificate {
            capacity: entry.capacity.as_u64().unwrap_or(0),
            weights: (entry.weights.into_iter())
                .map(|(user, permission, weight)| {
                    let (user, permission) = pair(user, permission);
                    (user, permission, weight.as_u64().unwrap_or(0))
                })
                .collect(),
            counted: entry.counted.into_iter().map(|(user, permission)| pair(user, permission)).collect(),
            groups: (entry.groups.into_iter())
                .map(|group| Group {
                    weight: group.weight.as_u64().unwrap_or(0),
                    assignments: group.assignments.into_iter().map(|(u, p)| pair(u, p)).collect(),
                })
                .collect(),
        });
        gather_inherited(&mut roles, permissions.names.len())?;
        let is_by_size = self.objective.is_some_and(|objective| objective == "size");
        Ok(Policy {
            users: users.names.into(),
            permissions: permissions.names.into(),
            key_columns: KeyColumns::new(&self.user_columns, &self.permission_columns),
            changes: self.approved_changes,
            objective: if is_by_size { Objective::Size } else { Objective::Roles },
            rules: self.rules,
            status: self.status,
            lower_bound: self.lower_bound,
            roles,
            unknown_juniors,
            direct_grants,
            certificate,
        })
    }
}

/// Numbers names as they come.
#[derive(Default)]
struct Numbering<'a> {
    names: Vec<String>,
    numbers: HashMap<Cow<'a, str>, u32>,
    /// For each name, the latest list that held it. Lists count from 1.
    last_list: Vec<usize>,
    lists: usize,
}

impl<'a> Numbering<'a> {
    fn number(&mut self, name: Name<'a>) -> u32 {
        *self.numbers.entry(name.0).or_insert_with_key(|name| {
            self.names.push(name.to_string());
            self.last_list.push(0);
            self.names.len() as u32 - 1
        })
    }

    /// The numbers of a list of names, in its order and without its repeats.
    fn distinct(&mut self, list: Vec<Name<'a>>) -> impl Iterator<Item = u32> {
        self.lists += 1;
        list.into_iter().filter_map(|name| {
            let number = self.number(name);
            let last = std::mem::replace(&mut self.last_list[number as usize], self.lists);
            (last != self.lists).then_some(number)
        })
    }
}
