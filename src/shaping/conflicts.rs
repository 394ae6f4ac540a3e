//! The conflicts of `--conflicts`, by name and in the input's indices.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use foldhash::HashMap;
use rolemin_solver::Permission;

use crate::input::{self, ConflictRow, Reading};
use crate::policy::ConflictSet;
use crate::wording::{count, escaped, quoted};

#[derive(Default)]
pub(crate) struct Conflicts {
    /// In the file's order, with each permission spelled as the input has it.
    pub(super) named: Vec<ConflictSet>,
    /// The permissions of each. One that has a permission that nobody holds is empty.
    pub(crate) sets: Vec<Vec<Permission>>,
}

impl Conflicts {
    /// There are none without a file.
    pub(crate) fn read(path: Option<&Path>, reading: &mut Reading, options: &input::Options) -> Result<Self> {
        let Some(path) = path else { return Ok(Self::default()) };
        let place = escaped(&path.display().to_string());
        let failure = || format!("cannot read the conflicts from {place}");
        let bytes = fs::read(path).with_context(failure)?;
        let rows = input::read_conflicts(path, bytes, reading, options).with_context(failure)?;
        let lookup = options.lookup(&reading.access.permissions);
        let find = |name: &str| lookup.find(name).map(Permission);
        let conflicts = Self::new(rows, &reading.access.permissions, &find).with_context(failure)?;
        let unheld = conflicts.named.iter().zip(&conflicts.sets).filter(|(_, set)| set.is_empty());
        if let Some((first, _)) = unheld.clone().next() {
            let name = first.permissions.iter().find(|name| find(name).is_none());
            let (name, first) = (name.map(|name| quoted(name)).unwrap_or_default(), quoted(&first.name));
            reading.warn(format!(
                "{place}: {} cannot come about, since nobody holds one of the permissions, such as {name} of {first}; \
                 check the spelling",
                count(unheld.count(), "conflict")
            ));
        }
        Ok(conflicts)
    }

    fn new(
        rows: Vec<ConflictRow>,
        known: &[String],
        find: &dyn Fn(&str) -> Option<Permission>,
    ) -> Result<Self> {
        let (mut named, mut places) = (Vec::<ConflictSet>::new(), HashMap::default());
        for ConflictRow { line, name, weight, permissions } in rows {
            ensure!(!permissions.is_empty(), "line {line} has no permission; fill it in, or delete the line");
            let place = *places.entry(name.clone()).or_insert(named.len());
            if place == named.len() {
                named.push(ConflictSet { name, weight, permissions: Vec::new() });
            }
            let conflict = &mut named[place];
            conflict.weight = conflict.weight.max(weight);
            for name in permissions {
                let name = find(&name).map_or(name, |held| known[held.index()].clone());
                if !conflict.permissions.contains(&name) {
                    conflict.permissions.push(name);
                }
            }
        }
        let mut all = named.iter().flat_map(|conflict| &conflict.permissions);
        ensure!(
            all.any(|name| find(name).is_some()),
            "the input has none of its permissions, such as {}; spell them as the input does, one in each cell",
            quoted(&named[0].permissions[0])
        );
        let set = |conflict: &ConflictSet| {
            let found = conflict.permissions.iter().map(|name| find(name));
            found.collect::<Option<_>>().unwrap_or_default()
        };
        Ok(Self { sets: named.iter().map(set).collect(), named })
    }
}
