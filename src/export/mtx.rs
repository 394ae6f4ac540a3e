//! The factors as MatrixMarket patterns: the access is the Boolean product of `UA` and `PA`, plus `direct`.
//!
//! The format knows only positions. The names go to a JSON file, which can hold any.

use std::collections::{BTreeSet, HashMap};

use anyhow::Result;

use super::folder::Entry;
use super::names::{Names, is_filled};
use super::tables::Table;
use crate::policy::Policy;

/// The names along one side of a matrix.
struct Axis<'a> {
    names: Vec<&'a str>,
    /// Counted from 1.
    positions: HashMap<&'a str, usize>,
}

impl<'a> Axis<'a> {
    fn new(names: Vec<&'a str>) -> Self {
        Self { positions: names.iter().copied().zip(1..).collect(), names }
    }

    /// Numbers go by their value, so that the rows and columns of an unlabelled matrix keep their order.
    fn sorted(names: BTreeSet<&'a str>) -> Self {
        let mut names = Vec::from_iter(names);
        names.sort_by_key(|name| name.parse::<u64>().ok());
        Self::new(names)
    }
}

pub(super) fn files(policy: &Policy<'_>) -> Result<Vec<Entry>> {
    let names = Names::of(policy);
    names.check("MatrixMarket", "Rename them in the input, and mine again.", |_, name| is_filled(name))?;
    let (users, permissions) = (Axis::sorted(names.users), Axis::sorted(names.permissions));
    let roles = Axis::new(policy.roles.iter().map(|role| role.name.as_str()).collect());

    let mut legend = String::from("{\"format\": \"rolemin-names\"");
    for (key, axis) in [("users", &users), ("roles", &roles), ("permissions", &permissions)] {
        legend += &format!(",\n \"{key}\": {}", serde_json::to_string(&axis.names)?);
    }
    Ok(vec![
        matrix("UA.mtx", &Table::user_roles(policy), &users, &roles),
        matrix("PA.mtx", &Table::role_permissions(policy), &roles, &permissions),
        matrix("direct.mtx", &Table::direct_grants(policy), &users, &permissions),
        Entry { name: "names.json".into(), content: (legend + "}\n").into_bytes() },
    ])
}

fn matrix(name: &str, table: &Table<'_>, rows: &Axis<'_>, columns: &Axis<'_>) -> Entry {
    let mut cells: Vec<_> =
        table.rows.iter().map(|[row, column]| (rows.positions[row], columns.positions[column])).collect();
    cells.sort_unstable();
    let [row_kind, column_kind] = table.header;
    let mut text = String::from("%%MatrixMarket matrix coordinate pattern general\n");
    text += &format!(
        "% Written by rolemin. Rows are {row_kind}s and columns {column_kind}s, as in names.json.\n"
    );
    text += &format!("{} {} {}\n", rows.names.len(), columns.names.len(), cells.len());
    text.extend(cells.iter().map(|(row, column)| format!("{row} {column}\n")));
    Entry { name: name.into(), content: text.into_bytes() }
}
